#include "io/nets/wiring.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"

typedef enum { UNNEEDED, NEEDED, ON_PATH } Visit;

static Lit add_vertex(Wiring *wiring, Vertex vertex) {
  if (wiring->count == wiring->capacity) {
    if (wiring->count >= NODE_LIMIT)
      source_fail(wiring->source, 0, "more than %d nets and gates", NODE_LIMIT);
    wiring->vertices = scope_reserve(wiring->source->scope, wiring->vertices, &wiring->capacity,
                                     wiring->count + 1, sizeof(Vertex));
  }
  wiring->vertices[wiring->count] = vertex;
  return lit_of((Node)wiring->count++);
}

Wiring wiring_new(const Source *source) {
  Wiring wiring = {source, .pins = vec_new(source->scope), .pins_of = vec_new(source->scope)};
  add_vertex(&wiring, (Vertex){.fanins = {LIT_FALSE}, .kind = RESOLVED});
  return wiring;
}

Lit wiring_net(Wiring *wiring, Span name) {
  return add_vertex(wiring,
                    (Vertex){.name_at = (uint32_t)(name.at - wiring->source->content.at),
                             .name_size = (uint8_t)min_u32((uint32_t)name.size, QUOTE_LIMIT),
                             .kind = UNDRIVEN});
}

Lit wiring_forward(Wiring *wiring) {
  return add_vertex(wiring, (Vertex){.kind = UNDRIVEN});
}

static Span name_of(const Wiring *wiring, const Vertex *net) {
  return (Span){wiring->source->content.at + net->name_at, net->name_size};
}

Span wiring_name(const Wiring *wiring, Lit net) {
  return name_of(wiring, wiring_vertex(wiring, net));
}

bool wiring_is_net(const Wiring *wiring, Lit lit) {
  return !lit_negated(lit) && wiring_vertex(wiring, lit)->name_size;
}

Lit wiring_root(const Wiring *wiring, Lit net) {
  while (!lit_negated(net) && wiring_vertex(wiring, net)->kind == JOINED)
    net = wiring_vertex(wiring, net)->fanins[0];
  return net;
}

bool wiring_is_driven(const Wiring *wiring, Lit net) {
  return wiring_vertex(wiring, wiring_root(wiring, net))->kind != UNDRIVEN;
}

void wiring_drive(Wiring *wiring, Lit net, Lit value, const char *at) {
  Vertex *vertex = &wiring->vertices[lit_node(wiring_root(wiring, net))];
  if (vertex->kind != UNDRIVEN)
    source_fail_at(wiring->source, at, "'%.*s' has more than one driver",
                   QUOTED(name_of(wiring, vertex)));
  vertex->kind = DRIVEN;
  vertex->fanins[0] = vertex->fanins[1] = value;
}

void wiring_drive_by_gate(Wiring *wiring, Lit net, Lit value, const char *at) {
  wiring_drive(wiring, net, value, at);
  wiring->vertices[lit_node(wiring_root(wiring, net))].is_buffered = true;
}

void wiring_drive_by_input(Wiring *wiring, Lit net, Lit circuit_input, const char *at) {
  wiring_drive(wiring, net, circuit_input, at);
  wiring->vertices[lit_node(wiring_root(wiring, net))].kind = RESOLVED;
}

void wiring_join(Wiring *wiring, Lit inner, Lit outer, const char *at) {
  if (wiring_is_driven(wiring, inner)) {
    wiring_drive(wiring, outer, inner, at);
    return;
  }
  wiring_drive(wiring, inner, wiring_root(wiring, outer), at);
  wiring->vertices[lit_node(inner)].kind = JOINED;
}

void wiring_note_pins(Wiring *wiring, Lit net, const Vec *inputs) {
  vec_extend(&wiring->pins_of, (size_t)lit_node(net) + 1, NOT_FOUND);
  wiring->pins_of.at[lit_node(net)] = wiring->pins.count;
  vec_push(&wiring->pins, inputs->count);
  vec_append(&wiring->pins, inputs->at, inputs->count);
}

void wiring_disconnect(Wiring *wiring, Lit net) {
  wiring->vertices[lit_node(net)].kind = UNDRIVEN;
  wiring->vertices[lit_node(net)].is_buffered = false;
}

Lit wiring_gate(Wiring *wiring, Lit a, Lit b) {
  return add_vertex(wiring, (Vertex){.fanins = {a, b}, .kind = GATE});
}

Lit wiring_and(Wiring *wiring, Lit a, Lit b) {
  Lit folded = fanins_fold(fanins_of(a, b));
  return folded != LIT_NONE ? folded : wiring_gate(wiring, a, b);
}

Lit wiring_add_gate(void *wiring, Lit a, Lit b) {
  return wiring_and(wiring, a, b);
}

static Lit wiring_or(Wiring *wiring, Lit a, Lit b) {
  return lit_not(wiring_and(wiring, lit_not(a), lit_not(b)));
}

Lit wiring_mux(Wiring *wiring, Lit select, Lit then, Lit otherwise) {
  if (then == otherwise)
    return then;
  Lit chosen = wiring_and(wiring, select, then);
  return wiring_or(wiring, chosen, wiring_and(wiring, lit_not(select), otherwise));
}

static Lit wiring_xor(Wiring *wiring, Lit a, Lit b) {
  return wiring_mux(wiring, a, lit_not(b), b);
}

Lit wiring_apply(Wiring *wiring, Operator kind, Lit a, Lit b) {
  if (kind == OPERATOR_XOR)
    return wiring_xor(wiring, a, b);
  return kind == OPERATOR_AND ? wiring_and(wiring, a, b) : wiring_or(wiring, a, b);
}

Lit wiring_reduce(Wiring *wiring, Operator kind, Lit *operands, size_t count) {
  if (!count)
    return kind == OPERATOR_AND ? LIT_TRUE : LIT_FALSE;
  for (; count > 1; count = (count + 1) / 2)
    for (size_t i = 0; i < count; i += 2)
      operands[i / 2] =
          i + 1 < count ? wiring_apply(wiring, kind, operands[i], operands[i + 1]) : operands[i];
  return operands[0];
}

typedef struct {
  Wiring *wiring;
  Circuit *circuit;
  Resolution resolution;
  Vec path;
  uint32_t undriven_count;
  Span first_undriven;
} Resolver;

// Returns the number of gates that the outputs need.
static size_t mark_needed(Resolver *resolver) {
  Vec *waiting = &resolver->path;
  size_t gates = 0;
  vec_append(waiting, resolver->circuit->outputs.at, resolver->circuit->outputs.count);
  while (waiting->count) {
    Vertex *vertex = &resolver->wiring->vertices[lit_node(vec_pop(waiting))];
    if (vertex->visit == UNNEEDED && vertex_fanin_count(vertex)) {
      vertex->visit = NEEDED;
      gates += vertex->kind == GATE;
      vec_append(waiting, vertex->fanins, vertex_fanin_count(vertex));
    }
  }
  return gates;
}

// A gate only uses older vertices, so each loop has a net on it; those of the file have a name.
static _Noreturn void fail_on_loop(Resolver *resolver) {
  Span name;
  do
    name = name_of(resolver->wiring, &resolver->wiring->vertices[vec_pop(&resolver->path)]);
  while (!name.size && resolver->path.count);
  source_fail_at(resolver->wiring->source, name.at, "combinational loop through '%.*s'",
                 QUOTED(name));
}

static Lit resolved_lit(const Wiring *wiring, Lit lit) {
  return lit_not_if(wiring->vertices[lit_node(lit)].fanins[0], lit_negated(lit));
}

// The circuit's literal for a vertex whose fanins are resolved.
static Lit build(Resolver *resolver, const Vertex *vertex) {
  const Wiring *wiring = resolver->wiring;
  if (vertex->kind == UNDRIVEN) {
    Span name = name_of(wiring, vertex);
    if (resolver->resolution != RESOLVE_LENIENT)
      source_fail_at(wiring->source, name.at, "'%.*s' is used but never defined", QUOTED(name));
    if (!resolver->undriven_count++)
      resolver->first_undriven = name;
    return LIT_FALSE;
  }
  Lit a = resolved_lit(wiring, vertex->fanins[0]), b = resolved_lit(wiring, vertex->fanins[1]);
  if (vertex->kind != GATE)
    return a;
  return resolver->resolution == RESOLVE_VERBATIM ? circuit_append(resolver->circuit, a, b)
                                                  : circuit_and(resolver->circuit, a, b);
}

// A fanin that is not resolved yet, or node 0.
static Node waiting_fanin(const Vertex *vertices, const Vertex *vertex) {
  for (int side = 0; side < 2 && vertex->kind != UNDRIVEN; side++)
    if (vertices[lit_node(vertex->fanins[side])].kind != RESOLVED)
      return lit_node(vertex->fanins[side]);
  return 0;
}

static void resolve_cone(Resolver *resolver, Node root) {
  Vertex *vertices = resolver->wiring->vertices;
  if (vertices[root].kind != RESOLVED)
    vec_push(&resolver->path, root);
  while (resolver->path.count) {
    Vertex *vertex = &vertices[vec_top(&resolver->path)];
    vertex->visit = ON_PATH;
    Node fanin = waiting_fanin(vertices, vertex);
    if (!fanin) {
      vertex->fanins[0] = build(resolver, vertex);
      vertex->kind = RESOLVED;
      vec_pop(&resolver->path);
    } else if (vertices[fanin].visit == ON_PATH) {
      fail_on_loop(resolver);
    } else {
      vec_push(&resolver->path, fanin);
    }
  }
}

void wiring_resolve(Wiring *wiring, Circuit *circuit, Resolution resolution, Warnings *warnings) {
  const Source *source = wiring->source;
  Resolver resolver = {wiring, circuit, resolution, .path = vec_new(source->scope)};
  bool keep_all = resolution == RESOLVE_VERBATIM;
  if (!keep_all) {
    size_t gates = mark_needed(&resolver);
    circuit_reserve(circuit, circuit->count + gates);
    circuit_reserve_table(circuit, gates);
  }
  for (Node node = 0; node < wiring->count; node++)
    if (wiring->vertices[node].kind == GATE && (keep_all || wiring->vertices[node].visit == NEEDED))
      resolve_cone(&resolver, node);
  for (uint32_t i = 0; i < circuit->outputs.count; i++) {
    resolve_cone(&resolver, lit_node(circuit->outputs.at[i]));
    circuit->outputs.at[i] = resolved_lit(wiring, circuit->outputs.at[i]);
  }
  if (resolver.undriven_count)
    warnings_add_at(warnings, source, resolver.first_undriven.at,
                    "'%.*s' has no driver and is taken as 0 (%u in all), as logic cannot float",
                    QUOTED(resolver.first_undriven), resolver.undriven_count);
}
