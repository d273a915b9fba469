// Progress on standard error, as a bar or a line for each stage, and Ctrl-C and SIGTERM.
#pragma once

#include "cli/command.h"

// Seconds since some fixed moment.
double progress_clock(void);

enum { STAGE_SIZE = 32 };

typedef struct {
  bool draws;
  double start;
  const char *name; // that starts each line of --verbose; NULL without it
  // As of the last such line.
  char stage[STAGE_SIZE];
  double logged_at, size;
} Progress;

// Has the operation on one file of a batch report to `progress`, and wind up on a signal. Another
// signal, a second or more after the first, ends the process.
void progress_watch_file(Progress *progress, const Arguments *arguments, const char *input);
// The same for a command's operation, with a bar where one is wanted.
void progress_watch_command(Progress *progress, const Arguments *arguments);
