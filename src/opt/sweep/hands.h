// The threads of a sweep, and what each of them keeps from one job to the next.
#pragma once

#include "base/workers.h"
#include "prove/ladder.h"

typedef struct {
  Scope *scope; // a child of the worker's
  unsigned worker;
  Stats stats;
  Trace trace;
} Hand;

typedef struct {
  Workers *workers;
  bool tracing;
  unsigned count; // no worker from here on has run a job
  Hand *hands[WORKERS_MAX];
} Hands;

typedef void (*HandJob)(Hand *hand, size_t job, void *argument);

void hands_run(Hands *hands, const char *name, size_t jobs, HandJob job, void *argument);
// Hands in the statistics, with the time of all threads but the caller's, and frees the memory.
void hands_release(Hands *hands, Stats *stats, Trace *trace);
