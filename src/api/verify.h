#pragma once

#include "api/task.h"

// Compares two netlists under `run`, fills `report`, and makes the answer the call's verdict.
void task_compare(Task *task, Run *run, const Netlist *a, const Netlist *b, Report report);
