// Turns what Yosys asks for into options of `optimize`, and runs that.
#pragma once

#include "cli/yosys/script.h"

// `extra` has the user's own options, which take precedence. Returns the exit status.
int request_serve(const Request *request, const Words *extra);
