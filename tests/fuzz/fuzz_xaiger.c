// A netlist's tables must compute what its gates do, and a copy must have the same boxes.
#include "fuzz/harness.h"
#include "io/aiger/records.h"
#include "io/stream/text.h"
#include "netlist/mapping_logic.h"
#include "support/miters.h"

#include <stdlib.h>

enum { MOST_NODES = 5000 };

static void round_trip(Scope *scope, void *argument) {
  const Netlist *netlist = argument;
  Sink *sink = sink_to_memory(scope);
  netlist_write(sink, netlist, FORMAT_XAIGER, NULL);
  Netlist *copy = netlist_parse(scope, "copy", sink_content(sink), NULL, NULL);
  if ((netlist->mapping && !copy->mapping) || simulated_difference(scope, netlist, copy))
    abort();
  copy->logic = copy->mapping ? mapping_logic(scope, copy->mapping) : copy->logic;
  if (simulated_difference(scope, netlist, copy))
    abort();
}

void fuzz_one(Scope *scope, Span input) {
  if (!span_starts(input, "aig "))
    return;
  Netlist *netlist = netlist_parse(scope, "input", input, NULL, NULL);
  Error error;
  if (netlist_is_xaiger(netlist) &&
      netlist->logic->count + netlist->logic->outputs.count < MOST_NODES &&
      scope_try(scope, round_trip, netlist, &error) == STATUS_BAD_INPUT)
    abort();
}
