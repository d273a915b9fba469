// Two netlists over shared inputs, with their ports and their boxes' pins paired.
#pragma once

#include "io/stream/warnings.h"
#include "verify/boxes.h"

typedef struct {
  Circuit *circuit; // its inputs are those of the first netlist's logic
  Partners partners;
  PinPairs pins;
  Lit *images[2]; // per netlist and node of its logic: the literal in `circuit`
  // Per pair of outputs: its position in the first netlist's logic. The pairs of `pins` come after
  // those, and have no entry.
  Vec pairs;
} Miter;

// The first netlist's don't-cares count, if it has any.
// Fails if the two have different numbers of ports or boxes. If the boxes differ, that is noted,
// and the circuit has no outputs.
Miter miter_new(Scope *scope, const Netlist *a, const Netlist *b, Difference *difference,
                Warnings *warnings);

// `input`, or the view of it that has the ports of `output`, if that was read from a format that
// cannot hold its properties.
const Netlist *netlist_as_written(Scope *scope, const Netlist *input, const Netlist *output);

// Whether one is triggered by the rising edge or the high level, and the other by its opposite.
bool latches_are_opposite(const Latch *a, const Latch *b);
// The literal in the circuit for the clock of a latch that has one.
Lit miter_clock(const Miter *miter, int side, const Latch *latch);
