// A batch's pattern files. In a folder, those of the netlist NAME are NAME.srp.
#pragma once

#include "cli/batch/journal.h"
#include "cli/batch/plan.h"

// Exits if --patterns or --save-patterns cannot serve any file.
void batch_patterns_check(const simresub_options *options);
// Narrows the two options to one job's files. A netlist that has none in the folder starts afresh.
void batch_patterns_choose(simresub_options *options, const Job *job);
// Adds the content of the file that one of the two options names, if it is set.
Stamp batch_patterns_stamp(Stamp stamp, const simresub_options *options, const char *name);
