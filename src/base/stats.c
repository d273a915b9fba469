#include "base/stats.h"

#define NAME(id, name) name,

const char *phase_name(Phase phase) {
  static const char *const names[] = {PHASES(NAME)};
  return names[phase];
}

const char *rung_name(Rung rung) {
  static const char *const names[] = {RUNGS(NAME)};
  return names[rung];
}

void stats_add(Stats *sum, const Stats *part) {
  for (int i = 0; i < PHASE_COUNT; i++) {
    sum->phases[i].nanoseconds += part->phases[i].nanoseconds;
    sum->phases[i].runs += part->phases[i].runs;
    sum->phases[i].roots += part->phases[i].roots;
    sum->phases[i].replacements += part->phases[i].replacements;
    sum->phases[i].removed += part->phases[i].removed;
  }
  for (int i = 0; i < RUNG_COUNT; i++) {
    sum->rungs[i].nanoseconds += part->rungs[i].nanoseconds;
    sum->rungs[i].calls += part->rungs[i].calls;
    sum->rungs[i].proved += part->rungs[i].proved;
    sum->rungs[i].refuted += part->rungs[i].refuted;
  }
  sum->counterexamples += part->counterexamples;
  sum->regions += part->regions;
}

uint64_t book_phase(Stats *stats, Trace *trace, Phase phase, TraceSpan span) {
  span.name = phase_name(phase);
  span.end = clock_nanoseconds();
  stats->phases[phase].nanoseconds += span.end - span.start;
  stats->phases[phase].runs++;
  trace_add(trace, span);
  return span.end;
}
