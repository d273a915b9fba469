#pragma once

#include "api/task.h"
#include "verify/verify.h"

// Compares two netlists under `run`, fills `report`, and makes the answer the call's verdict.
void task_compare(Task *task, Run *run, Comparison *comparison, Report report);
