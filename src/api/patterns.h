// The pattern files that an operation's options name.
#pragma once

#include "api/task.h"
#include "sim/patterns.h"

// The patterns of the option "patterns", over the netlist's inputs, or NULL if it is not set.
const Patterns *task_given_patterns(Task *task, const Netlist *netlist);
// Writes and commits the file of the option "save-patterns", if it is set.
void task_save_patterns(Task *task, const Patterns *patterns, const Netlist *netlist);
