#include "io/nets/floating.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"
#include "netlist/supplies.h"

// A vertex is reached over plain connections alone, or through logic.
enum { REACHED_PLAINLY = 1, REACHED_THROUGH_LOGIC = 2, MAY_FLOAT = 4 };

// Flip-flops and cells make an unknown value of a floating input either way.
static void list_pins(const Calls *calls, const Instance *instance, Vec *sources, Vec *sinks) {
  const Instances *instances = calls->instances;
  const BoxType *type = instance_type(instances, instance);
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++) {
    if (calls->nets.at[at] == LIT_NONE)
      continue;
    if (pin_may_float(instances, instance, &instances->pins[at]))
      vec_push(sources, calls->nets.at[at]);
    else if (!type->cell)
      vec_push(sinks, calls->nets.at[at]);
  }
}

// On the stack, a negated literal stands for a vertex that is reached through logic.
static Lit find_through_logic(const Wiring *wiring, uint8_t *marks, Vec *stack) {
  while (stack->count) {
    Lit lit = vec_pop(stack);
    uint8_t *mark = &marks[lit_node(lit)];
    uint8_t way = lit_negated(lit) ? REACHED_THROUGH_LOGIC : REACHED_PLAINLY;
    if (*mark & MAY_FLOAT && lit_negated(lit))
      return lit;
    if (*mark & way)
      continue;
    *mark |= way;
    const Vertex *vertex = wiring_vertex(wiring, lit);
    bool is_logic = lit_negated(lit) || !vertex->name_size || vertex->is_buffered;
    for (uint32_t i = 0; i < vertex_fanin_count(vertex); i++)
      vec_push(stack, is_logic ? lit_not(lit_regular(vertex->fanins[i])) : vertex->fanins[i]);
  }
  return LIT_NONE;
}

void floating_warn(const Builder *builder, const bool *stays, Warnings *warnings) {
  const Calls *calls = &builder->calls;
  const Instances *instances = calls->instances;
  const Wiring *wiring = &builder->wiring;
  Scope *scope = scope_child(builder->source->scope);
  Vec sources = vec_new(scope), sinks = sources;
  vec_append(&sources, builder->inouts.at, builder->inouts.count);
  for (uint32_t i = 0; i < instances->count; i++)
    if (stays[i] && calls->kinds.at[instances->at[i].type] == TYPE_BOX)
      list_pins(calls, &instances->at[i], &sources, &sinks);
  if (sources.count) {
    uint8_t *marks = NEW_ZEROED(scope, uint8_t, wiring->count);
    for (uint32_t i = 0; i < sources.count; i++) {
      Lit net = wiring_root(wiring, sources.at[i]);
      if (wiring_is_net(wiring, net) && !vertex_fanin_count(wiring_vertex(wiring, net)) &&
          !name_is_supply(instances->library, wiring_name(wiring, net)))
        marks[lit_node(net)] = MAY_FLOAT;
    }
    vec_append(&sinks, builder->outputs.at, builder->outputs.count);
    Lit net = find_through_logic(wiring, marks, &sinks);
    if (net != LIT_NONE)
      warnings_add_at(warnings, builder->source, wiring_name(wiring, net).at,
                      "logic reads '%.*s', which may float, as if it were 0 or 1: while it "
                      "floats, the result may behave differently",
                      QUOTED(wiring_name(wiring, net)));
  }
  scope_release(scope);
}
