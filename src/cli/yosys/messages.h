// Gets warnings and the reason for a failure to the user. Yosys puts into its log what comes down
// its pipe, but does not show that log under -q, and drops its end when it stops for an error.
#pragma once

#include <stdbool.h>

typedef struct Messages Messages;

// From here on, what goes to standard error is held until it is passed on, or the program ends. It
// then goes down Yosys's pipe. After a failure it also goes past Yosys: to standard error if
// `stderr_is_free`, because only standard output is the pipe, and otherwise to the terminal.
// Returns NULL, and changes nothing, if the system has no room for that.
Messages *messages_hold(bool stderr_is_free);
// Accepts NULL.
void messages_pass_on(Messages *messages);
