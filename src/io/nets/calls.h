// The instances that a reader meets and does not flatten, with the nets on their pins. Those that
// are logic turn into gates when the whole file has been read; the others stay as boxes.
#pragma once

#include "io/nets/gates.h"

typedef enum {
  TYPE_BOX,     // its pins may share their nets with other drivers
  TYPE_STORAGE, // see netlist/storage.h
  TYPE_GATE,    // a FixedGate
  TYPE_CELL,    // logic of the library
} TypeKind;

typedef enum { CLAIM_NONE, CLAIM_MAYBE, CLAIM_SURE } Claim;

typedef struct {
  Wiring *wiring;
  Instances *instances; // the netlist's; their pins are all open so far
  Vec kinds;            // per type
  Vec places;           // per instance: where it is, as an offset in the source
  // Per pin: its net, or LIT_NONE. An output that is not a TYPE_BOX's has a stand-in instead, which
  // drives that net.
  Vec nets;
  Vec net_names; // per pin that may drive a box's net: its name in `names`
  NamePool names;
  Vec claims; // per vertex: whether a TYPE_BOX drives it; may end early
} Calls;

Calls calls_new(Scope *scope, Instances *instances);
// Whether the type has a meaning even if the file does not define it.
bool calls_know(const CellLibrary *library, Span type);
// The type's number. A reader declares its pins, if it can, before the first instance.
uint32_t calls_type(Calls *calls, Span name);

// `name` may be empty. `at` is the statement's place in the source.
Instance *calls_begin(Calls *calls, uint32_t type, Span name, const char *at);
// Goes on to a pin or bus of that instance, and returns its number. Fails if it was connected
// before, or if the type is no cell and has no such pin.
uint32_t calls_pin(Calls *calls, Span name);
// Whether calls_connect wants the net's name.
bool calls_want_name(const Calls *calls, uint32_t pin);
// Connects its next bit. `net` is LIT_NONE to leave it open.
void calls_connect(Calls *calls, uint32_t pin, int32_t index, Lit net, Span net_name);

// Whether logic drives the net, or a box with at least this claim.
bool calls_is_driven(const Calls *calls, Lit net, Claim least);
// Notes that a box drives the net, or may.
void calls_claim(Calls *calls, Lit net, Claim claim);
// wiring_join, for a net that boxes may have claimed already.
void calls_join(Calls *calls, Lit inner, Lit outer, const char *at);

static inline const char *calls_place(const Calls *calls, const Instance *instance) {
  return calls->wiring->source->content.at + calls->places.at[instance - calls->instances->at];
}
