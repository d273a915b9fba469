#include "fuzz/harness.h"

#include "io/libraries.h"
#include "netlist/expand.h"
#include "support/compare.h"
#include "support/miters.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

// A few bytes can declare millions of ports, and writing those would only slow the search.
enum { LARGEST_ROUND_TRIP = 5000 };

// Larger blocks are denied, which keeps runs short and tries the paths for lack of memory.
enum { LARGEST_BLOCK = 1 << 20 };

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
int __real_posix_memalign(void **block, size_t alignment, size_t size);
int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
  return size > LARGEST_BLOCK ? ENOMEM : __real_posix_memalign(block, alignment, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
  const Netlist *netlist;
  Format format;
} Trip;

static void round_trip(Scope *scope, void *argument) {
  const Trip *trip = argument;
  Warnings warnings = warnings_new(scope);
  Sink *sink = sink_to_memory(scope);
  netlist_write(sink, trip->netlist, trip->format, &warnings);
  Format found;
  ReadOptions options = {.library = trip->netlist->instances.library};
  Netlist *copy =
      netlist_parse_with(scope, "copy", sink_content(sink), &options, &found, &warnings);
  bool has_boxes = trip->netlist->instances.count || copy->instances.count;
  const char *difference =
      (has_boxes ? simulated_difference : function_difference)(scope, trip->netlist, copy);
  if (difference || found != trip->format)
    scope_fail(scope, STATUS_BAD_INPUT, "they differ in %s", difference ? difference : "format");
}

void check_round_trips(Scope *scope, const Netlist *netlist) {
  if (netlist->logic->count + netlist->logic->outputs.count + netlist->instances.pin_count >
      LARGEST_ROUND_TRIP)
    return;
  netlist_expand(scope, netlist); // It refuses loops among the cells that drive clocks.
  for (Trip trip = {netlist, FORMAT_AIGER}; trip.format <= FORMAT_VERILOG; trip.format++) {
    Error error;
    if (scope_try(scope, round_trip, &trip, &error) == STATUS_BAD_INPUT) {
      fprintf(stderr, "round trip through %s: %s\n", format_name(trip.format), error.message);
      abort();
    }
  }
}

#define CELL(name, inputs, rest) "cell(" name "){area:1;pin(" inputs "){direction:input}" rest "}"
#define OUTPUT(name, function) "pin(" name "){direction:output;function:" function "}"

// The seeds have instances of these, but for the last, which overrides a fixed gate.
static const char *const CELLS[] = {
    CELL("probe", "i", OUTPUT("o", "!i")),
    CELL("INV", "A", OUTPUT("Y", "!A")),
    CELL("NAND2", "A,B", OUTPUT("Y", "!(A B)")),
    CELL("TBUF", "A,EN", OUTPUT("Y", "A;three_state:!EN")),
    CELL("DFFR", "CK,D,RN", "ff(I,N){clocked_on:CK;next_state:D;clear:!RN}" OUTPUT("Q", "I")),
    CELL("$_AND_", "A,B", OUTPUT("Y", "A*B") OUTPUT("S", "A+B"))};

static const CellLibrary *cells(Scope *scope) {
  Sink *text = sink_to_memory(scope);
  sink_text(text, "library(cells){");
  for (size_t i = 0; i < sizeof CELLS / sizeof *CELLS; i++)
    sink_text(text, CELLS[i]);
  sink_text(text, "}");
  return library_from_memory(scope, "cells", sink_content(text), NULL);
}

void fuzz_text_reader(Scope *scope, Span input,
                      void (*read)(const Source *, const ReadOptions *, Netlist *, Warnings *)) {
  Source source = {scope, "input", .content = input};
  Warnings warnings = warnings_new(scope);
  source_decode_text(&source);
  source_unify_spaces(&source, true);
  Netlist *netlist = netlist_new(scope);
  ReadOptions options = {.keep_tables = input.size % 3 == 1};
  if (input.size % 3 == 2)
    options.library = cells(scope);
  read(&source, &options, netlist, &warnings);
  check_round_trips(scope, netlist);
}

static void run(Scope *scope, void *input) {
  fuzz_one(scope, *(Span *)input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Scope *scope = scope_new();
  Error error;
  if (scope)
    scope_try(scope, run, &(Span){size ? (const char *)data : "", size}, &error);
  scope_release(scope);
  return 0;
}
