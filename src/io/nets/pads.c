#include "io/nets/pads.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"

enum { IS_READ = 1, IS_PAD = 2, IS_INPUT = 4 };

static void mark(const Wiring *wiring, uint8_t *roles, const Lit *lits, size_t count,
                 uint8_t role) {
  for (size_t i = 0; i < count; i++)
    if (lits[i] != LIT_NONE)
      roles[lit_node(wiring_root(wiring, lit_regular(lits[i])))] |= role;
}

static void mark_read(const Builder *builder, uint8_t *roles) {
  const Wiring *wiring = &builder->wiring;
  for (const Vertex *at = wiring->vertices; at < wiring->vertices + wiring->count; at++)
    mark(wiring, roles, at->fanins, at->kind == JOINED ? 0 : vertex_fanin_count(at), IS_READ);
  mark(wiring, roles, builder->calls.nets.at, builder->calls.nets.count, IS_READ);
  for (size_t i = 0; i < builder->latch_count; i++)
    mark(wiring, roles, (Lit[]){builder->latches[i].next, builder->latches[i].clock}, 2, IS_READ);
}

static bool repeats_net(const Wiring *wiring, Lit net) {
  const Vertex *vertex = wiring_vertex(wiring, net);
  return vertex_fanin_count(vertex) == 1 && wiring_is_net(wiring, vertex->fanins[0]);
}

// The net at the start of the plain connections that drive this one; LIT_NONE if they are a loop.
// Shortens the way for the next call, as many pads may hang on one long chain.
static Lit origin_of(Wiring *wiring, Lit net) {
  Lit origin = net;
  for (size_t steps = 0; repeats_net(wiring, origin); steps++) {
    if (steps == wiring->count)
      return LIT_NONE;
    origin = wiring_vertex(wiring, origin)->fanins[0];
  }
  while (net != origin) {
    Vertex *vertex = &wiring->vertices[lit_node(net)];
    net = vertex->fanins[0];
    if (vertex->kind == DRIVEN)
      vertex->fanins[0] = vertex->fanins[1] = origin;
  }
  return origin;
}

static void absorb(Builder *builder, Lit pad, Lit origin) {
  wiring_disconnect(&builder->wiring, pad);
  wiring_join(&builder->wiring, origin, pad, NULL);
  calls_claim(builder_calls(builder), pad, CLAIM_MAYBE);
}

static void warn_of_second_pad(const Wiring *wiring, Lit pad, Warnings *warnings) {
  const Vertex *vertex = wiring_vertex(wiring, pad);
  const char *name = wiring->source->content.at + vertex->name_at;
  warnings_add_at(warnings, wiring->source, name,
                  "inout '%.*s' repeats another, and what reads it gets that one",
                  vertex->name_size, name);
}

void pads_open(Builder *builder, const Vec *pads, const Vec *inputs, Warnings *warnings) {
  Wiring *wiring = &builder->wiring;
  uint32_t first = 0;
  while (first < pads->count && !repeats_net(wiring, pads->at[first]))
    first++;
  if (first == pads->count)
    return;
  uint8_t *roles = NEW_ZEROED(wiring->source->scope, uint8_t, wiring->count);
  mark_read(builder, roles);
  mark(wiring, roles, pads->at, pads->count, IS_PAD);
  mark(wiring, roles, inputs->at, inputs->count, IS_INPUT);
  bool warned = false;
  for (const Lit *pad = pads->at + first; pad < pads->at + pads->count; pad++) {
    Lit origin = origin_of(wiring, *pad);
    if (origin == LIT_NONE) // Resolving the wiring refuses it.
      break;
    if (origin == *pad || wiring_is_driven(wiring, origin) || roles[lit_node(origin)] & IS_INPUT)
      continue;
    bool is_read = roles[lit_node(*pad)] & IS_READ, is_second = roles[lit_node(origin)] & IS_PAD;
    if (is_second && is_read && !warned)
      warn_of_second_pad(wiring, *pad, warnings);
    warned |= is_second && is_read;
    if (!is_second && (is_read || !calls_is_driven(builder_calls(builder), origin, CLAIM_MAYBE)))
      absorb(builder, *pad, origin);
  }
  scope_free(roles);
}
