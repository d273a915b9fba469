#include "opt/sweep/hands.h"

typedef struct {
  Hands *hands;
  const char *name;
  HandJob job;
  void *argument;
} Errand;

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  const Errand *errand = argument;
  Hand *hand = errand->hands->hands[worker];
  if (!hand) {
    Scope *own = scope_child(scope);
    hand = errand->hands->hands[worker] = NEW(own, Hand);
    *hand =
        (Hand){.scope = own, .worker = worker, .trace.scope = errand->hands->tracing ? own : NULL};
  }
  uint64_t start = clock_nanoseconds();
  errand->job(hand, job, errand->argument);
  uint64_t end = clock_nanoseconds();
  hand->stats.phases[PHASE_SWEEP].nanoseconds += worker ? end - start : 0;
  trace_add(&hand->trace, (TraceSpan){errand->name, start, end, worker, 0});
}

void hands_run(Hands *hands, const char *name, size_t jobs, HandJob job, void *argument) {
  workers_run(hands->workers, jobs, run_job, &(Errand){hands, name, job, argument});
  hands->count = workers_used(hands->workers);
}

void hands_release(Hands *hands, Stats *stats, Trace *trace) {
  for (unsigned worker = 0; worker < hands->count; worker++) {
    Hand *hand = hands->hands[worker];
    if (!hand)
      continue;
    stats_add(stats, &hand->stats);
    if (hands->tracing)
      trace_take(trace, &hand->trace);
    scope_release(hand->scope);
  }
}
