// Two netlists over shared inputs, with their ports paired by name, else by order.
#pragma once

#include "io/stream/warnings.h"
#include "netlist/netlist.h"

typedef struct {
  Circuit *circuit;               // its inputs are those of the first netlist's logic
  uint32_t *partners[PORT_CLOCK]; // per kind and port of the first netlist: the second's port
  Lit *images[2];                 // per netlist and node of its logic: the literal in `circuit`
  Vec pairs;                      // per pair of outputs: its position in the first netlist's logic
} Miter;

// Fails if the two have different numbers of ports.
Miter miter_new(Scope *scope, const Netlist *a, const Netlist *b, Warnings *warnings);
