#include "map/trees.h"

// A larger tree is balanced in pieces, as sorting by insertion is quadratic.
enum { MOST_INPUTS = 256 };
// How a gate is used: only once and uncomplemented, or otherwise.
enum { UNUSED, INNER, ROOT };

typedef struct {
  Circuit *to;
  const Circuit *from;
  Lit *images;
  uint8_t *uses;
  Vec levels;        // of the nodes of `to` that were made here; 0 for older ones
  Vec inputs, stack; // of one tree; the inputs are sorted, the earliest last
} Balancer;

static void find_roots(Balancer *balancer, Scope *scope) {
  const Circuit *from = balancer->from;
  uint8_t *uses = balancer->uses;
  for (uint32_t i = 0; i < from->outputs.count; i++)
    uses[lit_node(from->outputs.at[i])] = ROOT;
  for (Node gate = from->count; gate-- > 1;)
    for (int side = 0; side < 2 && circuit_is_gate(from, gate) && uses[gate]; side++) {
      Lit fanin = circuit_fanin(from, gate, side);
      uses[lit_node(fanin)] = uses[lit_node(fanin)] || lit_negated(fanin) ? ROOT : INNER;
    }
  uint16_t *sizes = NEW_ZEROED(scope, uint16_t, from->count); // inputs, less 1
  for (Node gate = 1; gate < from->count; gate++) {
    if (circuit_is_gate(from, gate) && uses[gate] == INNER)
      sizes[gate] = (uint16_t)(1 + sizes[lit_node(circuit_fanin(from, gate, 0))] +
                               sizes[lit_node(circuit_fanin(from, gate, 1))]);
    if (!sizes[gate] || sizes[gate] >= MOST_INPUTS / 2) {
      uses[gate] = uses[gate] ? ROOT : UNUSED;
      sizes[gate] = 0;
    }
  }
}

static void add_input(Balancer *balancer, Lit lit) {
  Vec *inputs = &balancer->inputs;
  const uint32_t *levels = balancer->levels.at;
  uint32_t at = inputs->count;
  vec_push(inputs, lit);
  for (; at && levels[lit_node(inputs->at[at - 1])] <= levels[lit_node(lit)]; at--)
    inputs->at[at] = inputs->at[at - 1];
  inputs->at[at] = lit;
}

static Lit copy_tree(Balancer *balancer, Node root) {
  for (vec_push(&balancer->stack, lit_of(root)); balancer->stack.count;) {
    Lit lit = vec_pop(&balancer->stack);
    if (lit != lit_of(root) && balancer->uses[lit_node(lit)] != INNER)
      add_input(balancer, lit_map(balancer->images, lit));
    else
      vec_append(&balancer->stack, balancer->from->fanins + 2 * (size_t)lit_node(lit), 2);
  }
  while (balancer->inputs.count > 1) {
    Lit a = vec_pop(&balancer->inputs), b = vec_pop(&balancer->inputs);
    Lit gate = circuit_and(balancer->to, a, b);
    vec_extend(&balancer->levels, balancer->to->count, 0);
    uint32_t *levels = balancer->levels.at;
    if (gate != a && gate != b && gate != LIT_FALSE)
      levels[lit_node(gate)] = 1 + max_u32(levels[lit_node(a)], levels[lit_node(b)]);
    add_input(balancer, gate);
  }
  return vec_pop(&balancer->inputs);
}

void copy_balanced(Circuit *to, const Circuit *from, Lit *images) {
  Scope *scope = scope_child(to->scope);
  Balancer balancer = {to,
                       from,
                       images,
                       NEW_ZEROED(scope, uint8_t, from->count),
                       vec_new(scope),
                       vec_new(scope),
                       vec_new(scope)};
  find_roots(&balancer, scope);
  vec_fill(&balancer.levels, to->count, 0);
  images[0] = LIT_FALSE;
  for (Node gate = 1; gate < from->count; gate++)
    if (circuit_is_gate(from, gate))
      images[gate] = balancer.uses[gate] == ROOT ? copy_tree(&balancer, gate) : LIT_NONE;
  scope_release(scope);
}
