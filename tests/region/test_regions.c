// Dividing a design into regions, copying them out and joining them again.
#include "region/context.h"
#include "region/merger.h"
#include "region/parts.h"
#include "region/region.h"
#include "start/specification.h"
#include "support/files.h"
#include "support/mappings.h"

static Design random_gates(Scope *scope, Random *random) {
  Circuit *circuit =
      random_circuit(scope, random, TRUTH_VARIABLES, random_between(random, 40, 300));
  return design_arrange(scope, circuit, NULL, random_below(random, 4));
}

static Design random_mapped(Scope *scope, Random *random) {
  Mapping *mapping = random_mapping(scope, random, random_target(scope, random));
  assert_true(mapping->count > mapping->inputs + 1);
  return (Design){.mapping = mapping};
}

static Partition random_partition(Scope *scope, Random *random, Design design) {
  return partition_new(scope, design, random_between(random, 2, 30), one_in(random, 2));
}

static void divide_at_random(Scope *scope, Random *random) {
  Design design = one_in(random, 2) ? random_gates(scope, random) : random_mapped(scope, random);
  Network network = design_network(design);
  Node end = network_count(network), first = end - design_gates(design);
  uint32_t size = random_between(random, 1, 60);
  Partition partition = partition_new(scope, design, size, one_in(random, 2));
  const Node *bounds = partition.bounds.at;
  assert_int_equal(bounds[0], first);
  assert_int_equal(bounds[partition_regions(&partition)], end);

  bool *shared = NEW_ZEROED(scope, bool, end);
  for (uint32_t i = 0; i < network_outputs(network)->count; i++)
    shared[lit_node(network_outputs(network)->at[i])] = true;
  for (uint32_t region = 0; region < partition_regions(&partition); region++) {
    assert_in_range(bounds[region + 1] - bounds[region], 0, size);
    const Lit *last = network_fanins(network, bounds[region + 1]);
    for (const Lit *fanin = network_fanins(network, bounds[region]); fanin < last; fanin++)
      shared[lit_node(*fanin)] |= lit_node(*fanin) < bounds[region];
  }
  for (Node gate = first; gate < end; gate++)
    assert_int_equal(partition.shared[gate], shared[gate]);
}

static void regions_are_bounded_and_know_what_others_use(Scope *scope) {
  for_each_seed(scope, 60, divide_at_random);
}

static void shifting_moves_each_border_by_half_a_region(Scope *scope) {
  Circuit *chain = circuit_with_inputs(scope, 2);
  Lit top = lit_of(1);
  for (int i = 0; i < 100; i++)
    top = circuit_append(chain, lit_not(top), lit_of(2));
  vec_push(&chain->outputs, top);
  // Three regions would do, but two threads finish an even number together.
  Partition plain = partition_new(scope, (Design){.circuit = chain}, 40, false);
  Partition shifted = partition_new(scope, (Design){.circuit = chain}, 40, true);
  assert_int_equal(partition_regions(&plain), 4);
  assert_memory_equal(plain.bounds.at, ((Node[]){3, 28, 53, 78, 103}), 5 * sizeof(Node));
  assert_int_equal(partition_regions(&shifted), 5);
  assert_memory_equal(shifted.bounds.at, ((Node[]){3, 15, 40, 65, 90, 103}), 6 * sizeof(Node));
}

// The function of each node of the graph, if its inputs are these nodes of the netlist, less 1.
static Truth *graph_truths(Scope *scope, const Aig *aig, const Vec *keys, const Truth *netlist) {
  Truth *values = NEW_ZEROED(scope, Truth, aig->count);
  assert_int_equal(keys->count, aig->inputs);
  for (Node node = 1; node < aig->count; node++)
    values[node] = node <= aig->inputs
                       ? netlist[keys->at[node - 1] + 1]
                       : truth_and(truth_of_signal(values, aig_fanin(aig, node, 0)),
                                   truth_of_signal(values, aig_fanin(aig, node, 1)));
  return values;
}

static void assert_loaded(Scope *scope, const RegionLoader *loader, const Aig *aig,
                          const Partition *partition, uint32_t region, const Truth *netlist) {
  const Truth *values = graph_truths(scope, aig, &loader->keys, netlist);
  uint32_t outputs = 0;
  for (Node gate = partition->bounds.at[region]; gate < partition->bounds.at[region + 1]; gate++)
    if (partition->shared[gate])
      assert_true(truth_equal(truth_of_signal(values, aig->outputs.at[outputs++]), netlist[gate]));
  assert_int_equal(aig->outputs.count, outputs);
  // What another region is free to change must not become a divisor.
  for (Node node = 1; node < aig->first_gate; node++)
    assert_int_equal(aig_is_hidden(aig, node), !partition->shared[loader->outside.at[node]]);
}

static void load_and_merge_at_random(Scope *scope, Random *random) {
  Design design = random_gates(scope, random);
  const Truth *netlist = circuit_truths(scope, design.circuit, 0);
  Partition partition = random_partition(scope, random, design);
  partition.levels = circuit_levels(scope, design.circuit);
  RegionLoader loader = region_loader_new(scope);
  Aig *aig = aig_new(scope);
  Merger *merger = merger_new(scope, &partition);
  for (uint32_t region = 0; region < partition_regions(&partition); region++) {
    bool is_whole = one_in(random, 2);
    uint32_t context = is_whole ? design.circuit->count : random_below(random, 10);
    region_load(&loader, aig, &partition, region, context, false);
    assert_in_range(aig->first_gate - aig->inputs - 1, 0, context);
    for (uint32_t i = 0; is_whole && i < loader.keys.count; i++)
      assert_true(loader.keys.at[i] < design.circuit->inputs.count);
    assert_loaded(scope, &loader, aig, &partition, region, netlist);
    Snapshot result = snapshot_new(scope);
    if (one_in(random, 3))
      region_copy(&partition, region, &result);
    else
      region_save(&loader, aig, &partition, region, &result);
    merger_add(merger, &result);
  }
  const Circuit *merged = merger_finish(merger).circuit;
  assert_true(circuits_agree(scope, design.circuit, merged));
  assert_int_equal(merged->count, design.circuit->count);
}

static void gates_come_back_as_they_were_loaded(Scope *scope) {
  for_each_seed(scope, 30, load_and_merge_at_random);
}

static void a_gate_that_two_regions_have_is_merged(Scope *scope) {
  Circuit *circuit = circuit_with_inputs(scope, 2);
  for (int i = 0; i < 2; i++)
    vec_push(&circuit->outputs, circuit_append(circuit, lit_of(1), lit_of(2)));
  Design design = {circuit, NEW_ZEROED(scope, uint8_t, circuit->count), .depth = 0};
  Partition partition = partition_new(scope, design, 1, false);
  Merger *merger = merger_new(scope, &partition);
  for (uint32_t region = 0; region < 2; region++) {
    Snapshot result = snapshot_new(scope);
    region_copy(&partition, region, &result);
    merger_add(merger, &result);
  }
  design = merger_finish(merger);
  design_prune(&design);
  const Circuit *merged = design.circuit;
  assert_int_equal(circuit_gate_count(merged), 1);
  assert_int_equal(merged->outputs.at[0], merged->outputs.at[1]);
}

static void adopting_leaves_the_input_as_it_is(Scope *scope) {
  for (int dangles = 0; dangles < 2; dangles++) {
    Circuit *circuit = circuit_with_inputs(scope, 2);
    Lit top = circuit_append(circuit, lit_of(1), lit_of(2));
    if (dangles)
      circuit_append(circuit, top, lit_of(1));
    while (circuit->count < 12)
      top = circuit_append(circuit, lit_not(top), lit_of(2));
    vec_push(&circuit->outputs, top);
    const Lit *before = COPY_ARRAY(scope, circuit->fanins, 2 * (size_t)circuit->count);
    Design design = design_adopt(scope, circuit);
    assert_int_equal(design.is_borrowed, !dangles);
    design_own(&design);
    assert_ptr_not_equal(design.circuit->fanins, circuit->fanins);
    assert_int_equal(design_gates(design), circuit_gate_count(circuit) - (uint32_t)dangles);
    assert_memory_equal(circuit->fanins, before, 2 * (size_t)circuit->count * sizeof(Lit));
    assert_int_equal(circuit->outputs.at[0], top);
  }
}

static void extract_and_merge_at_random(Scope *scope, Random *random) {
  Design design = random_mapped(scope, random);
  const Mapping *mapping = design.mapping;
  const Truth *netlist = mapping_truths(scope, mapping, 0);
  Partition partition = random_partition(scope, random, design);
  NodeSet nodes = node_set_new(scope);
  Aig *aig = aig_new(scope);
  Formulas *formulas = formulas_new(scope);
  Mapping *whole = mapping_new(scope, mapping->library, mapping->inputs);
  Lit *images = NEW_ZEROED(scope, Lit, mapping->count);
  for (Node input = 1; input <= mapping->inputs; input++)
    images[input] = lit_of(input);
  for (uint32_t region = 0; region < partition_regions(&partition); region++) {
    Part part = part_extract(scope, &partition, region, &nodes);
    Context context = part_load_context(scope, aig, &partition, &part, random_below(random, 20),
                                        &nodes, formulas, NULL);
    const Truth *values = graph_truths(scope, aig, &context.keys, netlist);
    for (uint32_t i = 0; i < part.keys.count; i++)
      assert_true(
          truth_equal(truth_of_signal(values, context.lits.at[i]), netlist[part.keys.at[i] + 1]));
    part_merge(whole, images, &partition, region, &part);
  }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    vec_push(&whole->outputs, lit_map(images, mapping->outputs.at[i]));
  assert_same_outputs(scope, mapping, whole);
  assert_int_equal(whole->count, mapping->count);
}

static void tables_and_cells_come_back_as_they_were_extracted(Scope *scope) {
  for_each_seed(scope, 30, extract_and_merge_at_random);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(regions_are_bounded_and_know_what_others_use),
      SCOPED_TEST(shifting_moves_each_border_by_half_a_region),
      SCOPED_TEST(gates_come_back_as_they_were_loaded),
      SCOPED_TEST(a_gate_that_two_regions_have_is_merged),
      SCOPED_TEST(adopting_leaves_the_input_as_it_is),
      SCOPED_TEST(tables_and_cells_come_back_as_they_were_extracted),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
