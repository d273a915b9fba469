// The work on one file of a batch, in the process that was forked for it.
#pragma once

#include "cli/batch/pool.h"

// Lies in memory that the parent shares.
typedef struct {
  bool complete; // false if the process died on the way
  FileStatus status;
  Record record;
  char error[SIMRESUB_ERROR_SIZE];
} FileResult;

// Skips the file if the journal has it, and otherwise optimises it and adds it to the journal.
void file_run(const Batch *batch, const Job *job, unsigned threads, FileResult *result);
