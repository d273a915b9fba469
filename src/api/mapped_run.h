// Optimising for tables or cells, as a step of an operation.
#pragma once

#include "api/task.h"
#include "sim/patterns.h"

// The netlist's logic as the task's options ask for it, in `scope`. Its cells are those of the
// task's library that it may use, so that the writers too take no others.
Mapping *task_map(Task *task, Scope *scope, const Netlist *netlist, Format format,
                  const Patterns *given, Patterns **saved);
// Reports what the result costs in this format, which may be unknown, and what the input did if
// that was of the same kind. Warns if a bound on the delay is not met.
void task_report_mapping(Task *task, const Netlist *input, const Netlist *result, Format format);
