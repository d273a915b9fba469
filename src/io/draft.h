// Logic as a text file gives it: in any order, with nets used before they are driven. A draft has
// literals of its own, over nets and gates; draft_resolve sorts it into a Circuit.
#pragma once

#include "aig/circuit.h"
#include "io/source.h"
#include "io/warnings.h"

typedef struct {
  const Source *source;
  struct Vertex *vertices;
  size_t count, capacity;
} Draft;

// Its memory belongs to the source's scope.
Draft draft_new(const Source *source);

// A net without a driver. `name` lies in the source, where messages will point.
Lit draft_net(Draft *draft, Span name);
// A net of the reader's own, which it is sure to drive later.
Lit draft_forward(Draft *draft);
bool draft_is_driven(const Draft *draft, Lit net);
// These two fail if the net has a driver. `at` is the statement's place in the source.
void draft_drive(Draft *draft, Lit net, Lit value, const char *at);
void draft_drive_by_input(Draft *draft, Lit net, Lit circuit_input, const char *at);

// Adds a gate as it is.
Lit draft_gate(Draft *draft, Lit a, Lit b);
// These fold constants.
Lit draft_and(Draft *draft, Lit a, Lit b);
Lit draft_or(Draft *draft, Lit a, Lit b);
Lit draft_xor(Draft *draft, Lit a, Lit b);
Lit draft_mux(Draft *draft, Lit select, Lit then, Lit otherwise);

typedef enum { OPERATOR_AND, OPERATOR_OR, OPERATOR_XOR } Operator;

Lit draft_apply(Draft *draft, Operator kind, Lit a, Lit b);
// A balanced tree over any number of operands, which it overwrites.
Lit draft_reduce(Draft *draft, Operator kind, Lit *operands, size_t count);

typedef enum {
  RESOLVE_VERBATIM, // every gate stays, and an undriven net is an error
  RESOLVE_STRICT,   // gates are hashed, and logic that no output needs is left out
  RESOLVE_LENIENT,  // likewise, and undriven nets are 0, with a warning
} Resolution;

// Adds the gates to `circuit`, in the draft's order where that is possible, and translates the
// circuit's outputs, which hold literals of the draft. Fails on a combinational loop.
void draft_resolve(Draft *draft, Circuit *circuit, Resolution resolution, Warnings *warnings);
