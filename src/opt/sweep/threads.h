// The threads of a sweep, and what each of them keeps from one job to the next.
#pragma once

#include "base/workers.h"
#include "prove/ladder.h"

typedef struct {
  Scope *scope; // a child of the worker's
  unsigned worker;
  Stats stats;
  Trace trace;
} SweepThread;

typedef struct {
  Workers *workers;
  bool tracing;
  unsigned count; // no worker from here on has run a job
  SweepThread *threads[WORKERS_MAX];
} SweepThreads;

typedef void (*SweepJob)(SweepThread *thread, size_t job, void *argument);

void sweep_threads_run(SweepThreads *threads, const char *name, size_t jobs, SweepJob job,
                       void *argument);
// Hands in the statistics, with the time of all threads but the caller's, and frees the
// memory.
void sweep_threads_release(SweepThreads *threads, Stats *stats, Trace *trace);
