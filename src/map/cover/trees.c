#include "map/cover/trees.h"

// A larger tree is balanced in pieces, as sorting by insertion is quadratic.
enum { MOST_INPUTS = 256 };
// How a gate is used: once and uncomplemented, once and complemented, or otherwise.
enum { UNUSED, INNER, PRIVATE_ROOT, ROOT };

// Logic as a table would take it in: with so many inputs, in a table of this level.
typedef struct {
  Lit lit;
  uint32_t level, width;
} Bundle;

typedef struct {
  Circuit *to;
  const Circuit *from;
  Lit *images;
  uint8_t *uses;
  Vec levels;         // of the nodes of `to` that were made here; 0 for older ones
  Vec leaves, inputs; // of one tree, in `from` and in `to`; the latter sorted, the earliest last
  uint32_t table_size;
  Bundle *bundles; // per node of `from`, if trees are packed into tables
} Balancer;

static void find_roots(Balancer *balancer, Scope *scope) {
  const Circuit *from = balancer->from;
  uint8_t *uses = balancer->uses;
  uses[0] = ROOT; // A run that is stopped early leaves gates with a constant fanin.
  for (uint32_t i = 0; i < from->outputs.count; i++)
    uses[lit_node(from->outputs.at[i])] = ROOT;
  for (Node gate = from->count; gate-- > 1;)
    for (int side = 0; side < 2 && circuit_is_gate(from, gate) && uses[gate]; side++) {
      Lit fanin = circuit_fanin(from, gate, side);
      uses[lit_node(fanin)] = uses[lit_node(fanin)] ? ROOT
                              : lit_negated(fanin)  ? PRIVATE_ROOT
                                                    : INNER;
    }
  uint16_t *sizes = NEW_ZEROED(scope, uint16_t, from->count); // inputs, less 1
  for (Node gate = 1; gate < from->count; gate++) {
    if (circuit_is_gate(from, gate) && uses[gate] == INNER)
      sizes[gate] = (uint16_t)(1 + sizes[lit_node(circuit_fanin(from, gate, 0))] +
                               sizes[lit_node(circuit_fanin(from, gate, 1))]);
    if (!sizes[gate] || sizes[gate] >= MOST_INPUTS / 2) {
      uses[gate] = uses[gate] == INNER ? ROOT : uses[gate];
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

static void collect_tree(Balancer *balancer, Node root) {
  Vec *leaves = &balancer->leaves;
  vec_clear(leaves);
  vec_append(leaves, balancer->from->fanins + 2 * (size_t)root, 2);
  for (uint32_t i = 0; i < leaves->count; i++)
    while (balancer->uses[lit_node(leaves->at[i])] == INNER) {
      vec_push(leaves, circuit_fanin(balancer->from, lit_node(leaves->at[i]), 0));
      leaves->at[i] = circuit_fanin(balancer->from, lit_node(leaves->at[i]), 1);
    }
}

static Lit balance_tree(Balancer *balancer, Node root) {
  collect_tree(balancer, root);
  for (uint32_t i = 0; i < balancer->leaves.count; i++)
    add_input(balancer, lit_map(balancer->images, balancer->leaves.at[i]));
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

// Keeps the bundles sorted: the lowest last, and of those the widest.
static void insert_bundle(Bundle *bundles, uint32_t *count, Bundle bundle) {
  uint32_t at = (*count)++;
  for (; at && (bundles[at - 1].level != bundle.level ? bundles[at - 1].level < bundle.level
                                                      : bundles[at - 1].width > bundle.width);
       at--)
    bundles[at] = bundles[at - 1];
  bundles[at] = bundle;
}

// Takes the bundles of the lowest level, each into the first table that has room.
static uint32_t fill_tables(Balancer *balancer, const Bundle *bundles, uint32_t *count,
                            Bundle *tables) {
  uint32_t level = bundles[*count - 1].level, filled = 0;
  while (*count && bundles[*count - 1].level == level) {
    Bundle bundle = bundles[--*count], *table = tables;
    while (table < tables + filled && table->width + bundle.width > balancer->table_size)
      table++;
    if (table == tables + filled)
      tables[filled++] = bundle;
    else
      *table = (Bundle){circuit_and(balancer->to, table->lit, bundle.lit), level,
                        table->width + bundle.width};
  }
  return filled;
}

static Lit pack_tree(Balancer *balancer, Node root) {
  Bundle bundles[MOST_INPUTS + 1], tables[MOST_INPUTS + 1];
  uint32_t count = 0, size = balancer->table_size;
  collect_tree(balancer, root);
  for (uint32_t i = 0; i < balancer->leaves.count; i++) {
    Lit lit = balancer->leaves.at[i];
    Bundle bundle = balancer->bundles[lit_node(lit)];
    if (balancer->uses[lit_node(lit)] != PRIVATE_ROOT || !bundle.width)
      bundle = (Bundle){0, bundle.level + 1, 1};
    bundle.lit = lit_map(balancer->images, lit);
    insert_bundle(bundles, &count, bundle);
  }
  while (count) {
    uint32_t filled = fill_tables(balancer, bundles, &count, tables);
    if (filled == 1 && !count)
      return (balancer->bundles[root] = tables[0]).lit;
    uint32_t level = filled == 1 ? bundles[count - 1].level : tables[0].level + 1, width = filled;
    for (uint32_t i = count; i && bundles[i - 1].level == level; i--)
      width += bundles[i - 1].width;
    // The last table is the emptiest, and is spared if the next level has room for its inputs.
    uint32_t spare = (size - width % size) % size, last = tables[filled - 1].width;
    for (uint32_t i = 0; i < filled; i++)
      insert_bundle(
          bundles, &count,
          (Bundle){tables[i].lit, level, i + 1 == filled && last <= spare + 1 ? last : 1});
  }
  return LIT_TRUE;
}

void copy_balanced(Circuit *to, const Circuit *from, Lit *images, uint32_t table_size) {
  Scope *scope = scope_child(to->scope);
  Balancer balancer = {to,
                       from,
                       images,
                       NEW_ZEROED(scope, uint8_t, from->count),
                       vec_new(scope),
                       vec_new(scope),
                       vec_new(scope),
                       table_size,
                       NEW_ZEROED(scope, Bundle, table_size ? from->count : 0)};
  find_roots(&balancer, scope);
  vec_fill(&balancer.levels, table_size ? 0 : to->count, 0);
  images[0] = LIT_FALSE;
  for (Node gate = 1; gate < from->count; gate++)
    if (circuit_is_gate(from, gate))
      images[gate] = balancer.uses[gate] <= INNER ? LIT_NONE
                     : table_size                 ? pack_tree(&balancer, gate)
                                                  : balance_tree(&balancer, gate);
  scope_release(scope);
}
