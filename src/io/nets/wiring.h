// Logic as a text file gives it: in any order, with nets used before they are driven. A wiring has
// literals of its own, over nets and gates; wiring_resolve sorts it into a Circuit.
#pragma once

#include "aig/circuit.h"
#include "io/stream/source.h"
#include "io/stream/warnings.h"

typedef struct {
  const Source *source;
  struct Vertex *vertices;
  size_t count, capacity;
  Vec pins;    // lists of a length and so many nets
  Vec pins_of; // per vertex: where its list begins, or NOT_FOUND; may end early
} Wiring;

// Its memory belongs to the source's scope.
Wiring wiring_new(const Source *source);

// A net without a driver. `name` lies in the source, where messages will point.
Lit wiring_net(Wiring *wiring, Span name);
// A net of the reader's own, which it is sure to drive later.
Lit wiring_forward(Wiring *wiring);
// For messages, so it may be cut short. Empty unless the vertex is a net of the file.
Span wiring_name(const Wiring *wiring, Lit net);
// Whether it is a net with a name, and not negated.
bool wiring_is_net(const Wiring *wiring, Lit lit);
bool wiring_is_driven(const Wiring *wiring, Lit net);
// These three fail if the net has a driver. `at` is the statement's place in the source.
void wiring_drive(Wiring *wiring, Lit net, Lit value, const char *at);
// Unlike a plain connection, a gate does not pass on that `value` floats.
void wiring_drive_by_gate(Wiring *wiring, Lit net, Lit value, const char *at);
void wiring_drive_by_input(Wiring *wiring, Lit net, Lit circuit_input, const char *at);
// Notes the order in which the file lists the inputs of the table that drives the net.
void wiring_note_pins(Wiring *wiring, Lit net, const Vec *inputs);
// Takes away the net's driver.
void wiring_disconnect(Wiring *wiring, Lit net);
// Makes a module's port one net with the net outside: what drives either drives both.
void wiring_join(Wiring *wiring, Lit inner, Lit outer, const char *at);
// The outermost net that this one was joined to.
Lit wiring_root(const Wiring *wiring, Lit net);

// Adds a gate as it is.
Lit wiring_gate(Wiring *wiring, Lit a, Lit b);
// These fold constants.
Lit wiring_and(Wiring *wiring, Lit a, Lit b);
Lit wiring_add_gate(void *wiring, Lit a, Lit b); // as an AddGate
Lit wiring_mux(Wiring *wiring, Lit select, Lit then, Lit otherwise);

typedef enum { OPERATOR_AND, OPERATOR_OR, OPERATOR_XOR } Operator;

Lit wiring_apply(Wiring *wiring, Operator kind, Lit a, Lit b);
// A balanced tree over any number of operands, which it overwrites.
Lit wiring_reduce(Wiring *wiring, Operator kind, Lit *operands, size_t count);

typedef enum {
  RESOLVE_VERBATIM, // every gate stays, and an undriven net is an error
  RESOLVE_STRICT,   // gates are hashed, and logic that no output needs is left out
  RESOLVE_LENIENT,  // likewise, and undriven nets are 0, with a warning
} Resolution;

// Adds the gates to `circuit`, in the wiring's order where that is possible, and translates the
// circuit's outputs, which hold literals of the wiring. Fails on a combinational loop.
void wiring_resolve(Wiring *wiring, Circuit *circuit, Resolution resolution, Warnings *warnings);
