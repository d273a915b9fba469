#include "region/region.h"

RegionLoader region_loader_new(Scope *scope) {
  RegionLoader loader = {.scope = scope};
  loader.outside = loader.keys = loader.found = vec_new(scope);
  loader.context = loader.gates = loader.table = vec_new(scope);
  return loader;
}

// Node 0 is never stored, so it marks the empty places, where its own literal stands too.
static uint32_t *place_of(const RegionLoader *loader, Node node) {
  uint32_t mask = loader->table.count - 1;
  for (uint32_t at = 2 * fanins_hash((Fanins){node, 0});; at += 2) {
    uint32_t *place = &loader->table.at[at & mask];
    if (place[0] == node || !place[0])
      return place;
  }
}

static void find_fanins(RegionLoader *loader, const Circuit *circuit, Node gate, Node begin) {
  for (int side = 0; side < 2; side++) {
    Node fanin = lit_node(circuit_fanin(circuit, gate, side));
    if (fanin && fanin < begin && !*place_of(loader, fanin)) {
      *place_of(loader, fanin) = fanin;
      vec_push(&loader->found, fanin);
    }
  }
}

// Breadth first, so that what is cut off is furthest away. Leaves the border in `outside`.
static void find_context(RegionLoader *loader, const Circuit *circuit, Node begin, Node end,
                         uint32_t most_context) {
  size_t most_found = 2 * ((size_t)end - begin + most_context), places = 2;
  while (places < most_found + most_found / 4 && places < 2 * (size_t)begin)
    places *= 2;
  vec_fill(&loader->table, 2 * places, 0);
  vec_clear(&loader->found);
  vec_clear(&loader->context);
  vec_fill(&loader->outside, 1, 0);
  for (Node gate = begin; gate < end; gate++)
    find_fanins(loader, circuit, gate, begin);
  for (uint32_t i = 0; i < loader->found.count; i++) {
    Node node = loader->found.at[i];
    bool expand = circuit_is_gate(circuit, node) && loader->context.count < most_context;
    vec_push(expand ? &loader->context : &loader->outside, node);
    if (expand)
      find_fanins(loader, circuit, node, begin);
  }
  vec_sort(&loader->context, &loader->found);
}

static Lit local_fanin(const RegionLoader *loader, const Circuit *circuit, Node gate, int side,
                       Node begin) {
  Lit lit = circuit_fanin(circuit, gate, side);
  Node node = lit_node(lit);
  return lit_not_if(node >= begin ? loader->gates.at[node - begin] : place_of(loader, node)[1],
                    lit_negated(lit));
}

static void add_outside(RegionLoader *loader, Aig *aig, const Partition *partition, Node begin) {
  const Circuit *circuit = partition->design.circuit;
  vec_clear(&loader->keys);
  for (uint32_t i = 1; i < loader->outside.count; i++) {
    Node node = loader->outside.at[i];
    place_of(loader, node)[1] =
        aig_add_input(aig, partition->levels[node], !partition->shared[node]);
    vec_push(&loader->keys, node - 1);
  }
  for (uint32_t i = 0; i < loader->context.count; i++) {
    Node gate = loader->context.at[i];
    Lit a = local_fanin(loader, circuit, gate, 0, begin);
    Lit b = local_fanin(loader, circuit, gate, 1, begin);
    place_of(loader, gate)[1] =
        aig_add_context(aig, a, b, partition->levels[gate], !partition->shared[gate]);
    vec_push(&loader->outside, gate);
  }
}

void region_load(RegionLoader *loader, Aig *aig, const Partition *partition, uint32_t region,
                 uint32_t most_context, bool timed) {
  const Circuit *circuit = partition->design.circuit;
  Node begin = partition->bounds.at[region], end = partition->bounds.at[region + 1];
  find_context(loader, circuit, begin, end, most_context);
  aig_reset(aig, (size_t)loader->outside.count + loader->context.count + end - begin);
  add_outside(loader, aig, partition, begin);
  vec_fill(&loader->gates, end - begin, LIT_NONE);
  for (Node gate = begin; gate < end; gate++) {
    Lit a = local_fanin(loader, circuit, gate, 0, begin);
    Lit b = local_fanin(loader, circuit, gate, 1, begin);
    Lit lit = loader->gates.at[gate - begin] = aig_and(aig, a, b);
    aig->todo[lit_node(lit)] = partition->design.todo[gate];
    if (partition->shared[gate])
      aig_add_output(aig, lit, timed ? partition->levels[gate] : NO_DEADLINE);
  }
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
