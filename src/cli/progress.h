// The progress bar on standard error, and Ctrl-C and SIGTERM during an operation.
#pragma once

#include "cli/command.h"

// Whether standard error is a terminal on which a bar can be drawn.
bool progress_possible(void);
void progress_draw(const char *label, double done, double seconds, const char *note);
// Clears the line that the bar is on.
void progress_erase(void);
// Seconds since some fixed moment.
double progress_clock(void);

typedef struct {
  bool draws;
  double start;
} Progress;

// Has the operation that uses `options` report to `progress`, and wind up on a signal. Another
// signal, a second or more after the first, ends the process.
void progress_watch(Progress *progress, simresub_options *options);
// The same for a command's operation, with a bar where one is wanted.
void progress_watch_command(Progress *progress, const Arguments *arguments);
