// The inside of a wiring, for the code that walks one.
#pragma once

#include "io/nets/wiring.h"

typedef enum { UNDRIVEN, DRIVEN, JOINED, GATE, RESOLVED } VertexKind;

typedef struct Vertex {
  Lit fanins[2];    // a driven net has its driver twice; once RESOLVED, the circuit's literal first
  uint32_t name_at; // a net's name, as an offset in the source
  uint8_t name_size; // cut to QUOTE_LIMIT
  uint8_t kind, visit;
  bool is_buffered; // its driver is a gate that comes to a plain connection
} Vertex;

static inline const Vertex *wiring_vertex(const Wiring *wiring, Lit lit) {
  return &wiring->vertices[lit_node(lit)];
}
static inline uint32_t vertex_fanin_count(const Vertex *vertex) {
  return vertex->kind == GATE ? 2 : vertex->kind == DRIVEN || vertex->kind == JOINED;
}
