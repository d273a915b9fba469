#include "opt/sweep/threads.h"

typedef struct {
  SweepThreads *threads;
  const char *name;
  SweepJob job;
  void *argument;
} Batch;

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  const Batch *batch = argument;
  SweepThread *thread = batch->threads->threads[worker];
  if (!thread) {
    Scope *own = scope_child(scope);
    thread = batch->threads->threads[worker] = NEW(own, SweepThread);
    *thread = (SweepThread){
        .scope = own, .worker = worker, .trace.scope = batch->threads->tracing ? own : NULL};
  }
  uint64_t start = clock_nanoseconds();
  batch->job(thread, job, batch->argument);
  uint64_t end = clock_nanoseconds();
  thread->stats.phases[PHASE_SWEEP].nanoseconds += worker ? end - start : 0;
  trace_add(&thread->trace, (TraceSpan){batch->name, start, end, worker, 0});
}

void sweep_threads_run(SweepThreads *threads, const char *name, size_t jobs, SweepJob job,
                       void *argument) {
  workers_run(threads->workers, jobs, run_job, &(Batch){threads, name, job, argument});
  threads->count = workers_used(threads->workers);
}

void sweep_threads_release(SweepThreads *threads, Stats *stats, Trace *trace) {
  for (unsigned worker = 0; worker < threads->count; worker++) {
    SweepThread *thread = threads->threads[worker];
    if (!thread)
      continue;
    stats_add(stats, &thread->stats);
    if (threads->tracing)
      trace_take(trace, &thread->trace);
    scope_release(thread->scope);
  }
}
