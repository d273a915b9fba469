// A batch's memory budget: how much there is, and how much a file is likely to need.
#pragma once

#include "cli/batch/plan.h"

// In bytes. `text` is the value of --memory, or NULL. Exits if it is not a size.
uint64_t memory_budget(const char *text);
uint64_t memory_estimate(const Job *job, unsigned threads);
