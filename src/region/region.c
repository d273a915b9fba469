#include "region/region.h"

RegionLoader region_loader_new(Scope *scope) {
  RegionLoader loader = {.scope = scope};
  loader.outside = loader.keys = loader.found = loader.crossings = vec_new(scope);
  loader.context = loader.gates = loader.table = loader.fanins = vec_new(scope);
  return loader;
}

// Node 0 is the first to be found, and its number marks the empty places too.
static uint32_t *place_of(const RegionLoader *loader, Node node) {
  uint32_t mask = loader->table.count - 1;
  for (uint32_t at = fanins_hash((Fanins){node, 0});; at++) {
    uint32_t *place = &loader->table.at[at & mask];
    if ((loader->found.at[*place] == node) | !*place)
      return place;
  }
}

// The table keeps its size from region to region.
static void grow_table(RegionLoader *loader) {
  enum { LEAST_PLACES = 1 << 10 };
  vec_fill(&loader->table, max_u32(2 * loader->table.count, LEAST_PLACES), 0);
  for (uint32_t i = 1; i < loader->found.count; i++)
    *place_of(loader, loader->found.at[i]) = i;
}

// Returns the node's place in `found`.
static inline uint32_t find(RegionLoader *loader, Node node) {
  enum { PLACES_PER_NODE = 3 };
  if (loader->found.count > loader->table.count / PLACES_PER_NODE)
    grow_table(loader);
  uint32_t *place = place_of(loader, node);
  if (!*place && node) {
    *place = loader->found.count;
    vec_push(&loader->found, node);
  }
  return *place;
}

// Numbers the fanins of the region's gates: its own gates from 0, and then the nodes found.
static void number_fanins(RegionLoader *loader, const Circuit *circuit, Node begin, Node end) {
  uint32_t count = 2 * (end - begin);
  vec_reserve(&loader->fanins, count);
  vec_reserve(&loader->crossings, (size_t)count + 1);
  const Lit *old = circuit->fanins + 2 * (size_t)begin;
  uint32_t *fanins = loader->fanins.at, *last = loader->crossings.at;
  for (uint32_t i = 0; i < count; i++) {
    fanins[i] = old[i] - lit_of(begin);
    *last = i;
    last += lit_node(old[i]) < begin;
  }
  for (const uint32_t *i = loader->crossings.at; i < last; i++)
    fanins[*i] = lit_not_if(count + lit_of(find(loader, lit_node(old[*i]))), lit_negated(old[*i]));
}

// Breadth first, so that what is cut off is furthest away. Leaves the border in `outside`, and its
// literals at the end of `gates`.
static void find_context(RegionLoader *loader, const Circuit *circuit, uint32_t most_context) {
  vec_clear(&loader->context);
  vec_fill(&loader->outside, 1, 0);
  vec_push(&loader->gates, LIT_FALSE);
  for (uint32_t i = 1; i < loader->found.count; i++) {
    Node node = loader->found.at[i];
    bool expand = loader->context.count < most_context && circuit_is_gate(circuit, node);
    vec_push(&loader->gates, lit_of(loader->outside.count));
    vec_push(expand ? &loader->context : &loader->outside, node);
    for (int side = 0; expand && side < 2; side++)
      find(loader, lit_node(circuit_fanin(circuit, node, side)));
  }
  vec_sort(&loader->context, &loader->crossings);
}

static Lit context_fanin(const RegionLoader *loader, const Lit *images, Lit lit) {
  return lit_not_if(images[*place_of(loader, lit_node(lit))], lit_negated(lit));
}

// `images` are those of the nodes found.
static void add_outside(RegionLoader *loader, Aig *aig, const Partition *partition, Lit *images) {
  const Circuit *circuit = partition->design.circuit;
  vec_clear(&loader->keys);
  for (uint32_t i = 1; i < loader->outside.count; i++) {
    Node node = loader->outside.at[i];
    aig_add_input(aig, partition->levels[node], !partition->shared[node]);
    vec_push(&loader->keys, node - 1);
  }
  for (uint32_t i = 0; i < loader->context.count; i++) {
    Node gate = loader->context.at[i];
    Lit a = context_fanin(loader, images, circuit_fanin(circuit, gate, 0));
    Lit b = context_fanin(loader, images, circuit_fanin(circuit, gate, 1));
    images[*place_of(loader, gate)] =
        aig_add_context(aig, a, b, partition->levels[gate], !partition->shared[gate]);
    vec_push(&loader->outside, gate);
  }
}

void region_load(RegionLoader *loader, Aig *aig, const Partition *partition, uint32_t region,
                 uint32_t most_context, bool timed) {
  const Circuit *circuit = partition->design.circuit;
  Node begin = partition->bounds.at[region], end = partition->bounds.at[region + 1];
  vec_fill(&loader->table, loader->table.count, 0);
  vec_fill(&loader->found, 1, 0);
  vec_fill(&loader->gates, end - begin, LIT_NONE);
  number_fanins(loader, circuit, begin, end);
  find_context(loader, circuit, most_context);
  aig_reset(aig, (size_t)loader->outside.count + loader->context.count + end - begin);
  Lit *images = loader->gates.at;
  add_outside(loader, aig, partition, images + (end - begin));
  const Lit *fanin = loader->fanins.at;
  for (Node gate = begin; gate < end; gate++, fanin += 2) {
    Lit lit = aig_and(aig, lit_map(images, fanin[0]), lit_map(images, fanin[1]));
    images[gate - begin] = lit;
    aig->todo[lit_node(lit)] = partition->design.todo[gate];
    if (partition->shared[gate])
      aig_add_output(aig, lit, timed ? partition->levels[gate] : NO_DEADLINE);
  }
  loader->gates.count = end - begin;
  aig_finish(aig);
}

static void to_netlist_numbers(const RegionLoader *loader, Vec *lits, Node begin) {
  Node first_gate = loader->outside.count;
  for (uint32_t i = 0; i < lits->count; i++) {
    Node node = lit_node(lits->at[i]);
    node = node < first_gate ? loader->outside.at[node] : node - first_gate + begin;
    lits->at[i] = lit_not_if(lit_of(node), lit_negated(lits->at[i]));
  }
}

void region_save(const RegionLoader *loader, Aig *aig, const Partition *partition, uint32_t region,
                 Snapshot *result) {
  aig_save(aig, result);
  result->first_gate = partition->bounds.at[region];
  to_netlist_numbers(loader, &result->fanins, result->first_gate);
  to_netlist_numbers(loader, &result->outputs, result->first_gate);
}

void region_copy(const Partition *partition, uint32_t region, Snapshot *result) {
  Node begin = partition->bounds.at[region], end = partition->bounds.at[region + 1];
  result->first_gate = begin;
  vec_append(&result->fanins, partition->design.circuit->fanins + 2 * (size_t)begin,
             2 * (size_t)(end - begin));
  for (Node gate = begin; gate < end; gate++) {
    vec_push(&result->todo, partition->design.todo[gate]);
    if (partition->shared[gate])
      vec_push(&result->outputs, lit_of(gate));
  }
}
