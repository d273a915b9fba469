#include "fuzz/pattern_harness.h"

#include "io/patterns/pattern_file.h"

#include <stdio.h>
#include <stdlib.h>

// A few bytes can declare a million random patterns, and writing those would only slow the search.
enum { MOST_WORDS = 2000 };

typedef struct {
  const PatternFile *file;
  const Netlist *netlist;
  bool as_text;
} Trip;

static void round_trip(Scope *scope, void *argument) {
  const Trip *trip = argument;
  const Patterns *patterns = trip->file->patterns;
  Sink *sink = sink_to_memory(scope);
  if (trip->as_text)
    pat_write(sink, patterns);
  else
    srp_write(sink, patterns, trip->netlist);
  PatternFile file = pattern_file_read(&(Source){scope, "copy", .content = sink_content(sink)});
  const Patterns *copy = pattern_file_match(scope, &file, trip->netlist).patterns;
  for (uint32_t input = 0; input < patterns->inputs; input++)
    for (uint32_t word = 0; word < patterns_words(patterns); word++) {
      Word before, after;
      patterns_values(patterns, input, word, 1, &before);
      patterns_values(copy, input, word, 1, &after);
      if (copy->count < patterns->count || (before ^ after) & patterns_used(patterns, word))
        scope_fail(scope, STATUS_BAD_INPUT, "input %u differs", input);
    }
}

void fuzz_pattern_file(Scope *scope, Span input) {
  PatternFile file = pattern_file_read(&(Source){scope, "input", .content = input});
  if ((uint64_t)file.patterns->inputs * (patterns_words(file.patterns) + 1) > MOST_WORDS)
    return;
  Netlist *netlist = netlist_new(scope);
  for (uint32_t i = 0; i < file.patterns->inputs; i++) {
    netlist_add_input(netlist);
    if (file.names.count && file.names.at[i])
      netlist_set_name(netlist, (Port){PORT_INPUT, i}, span_of(file.pool.bytes + file.names.at[i]));
  }
  for (int as_text = 0; as_text < 2; as_text++) {
    Error error;
    if (scope_try(scope, round_trip, &(Trip){&file, netlist, as_text}, &error) ==
        STATUS_BAD_INPUT) {
      fprintf(stderr, "round trip: %s\n", error.message);
      abort();
    }
  }
}
