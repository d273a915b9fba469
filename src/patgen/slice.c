#include "patgen/slice.h"

static void copy_hashed(Subject *subject, const Circuit *original) {
  Circuit *circuit = subject->circuit;
  Lit *images = subject->images;
  circuit_reserve(circuit, original->count);
  circuit_reserve_table(circuit, circuit_gate_count(original));
  for (uint32_t i = 0; i < original->inputs.count; i++)
    images[original->inputs.at[i]] = circuit_add_input(circuit);
  circuit_copy_gates(circuit, original, images);
  for (uint32_t i = 0; i < original->outputs.count; i++)
    vec_push(&circuit->outputs, lit_map(images, original->outputs.at[i]));
}

static void find_fanouts(Scope *scope, Subject *subject) {
  const Circuit *circuit = subject->circuit;
  uint32_t *first = subject->first_fanout = NEW_ZEROED(scope, uint32_t, circuit->count + 1);
  for (Node gate = circuit->count; gate-- > circuit->inputs.count + 1;)
    for (int side = 0; side < 2 && (first[gate] || subject->is_output[gate]); side++)
      first[lit_node(circuit_fanin(circuit, gate, side))]++;
  for (Node node = 1; node < circuit->count; node++) {
    if (circuit_is_gate(circuit, node) && (first[node] || subject->is_output[node]))
      vec_push(&subject->gates, node);
    first[node] += first[node - 1];
  }
  first[circuit->count] = 2 * subject->gates.count;
  subject->fanouts = NEW_ARRAY(scope, Node, first[circuit->count]);
  for (uint32_t i = 0; i < subject->gates.count; i++)
    for (int side = 0; side < 2; side++)
      subject->fanouts[--first[lit_node(circuit_fanin(circuit, subject->gates.at[i], side))]] =
          subject->gates.at[i];
}

Subject subject_new(Scope *scope, const Circuit *original) {
  Subject subject = {.circuit = circuit_new(scope),
                     .images = NEW_ARRAY(scope, Lit, original->count),
                     .gates = vec_new(scope)};
  copy_hashed(&subject, original);
  subject.is_output = NEW_ZEROED(scope, bool, subject.circuit->count);
  for (uint32_t i = 0; i < subject.circuit->outputs.count; i++)
    subject.is_output[lit_node(subject.circuit->outputs.at[i])] = true;
  find_fanouts(scope, &subject);
  return subject;
}

Slice slice_new(Scope *scope, const Subject *subject) {
  Slice slice = {.subject = subject, .members = node_set_new(scope)};
  slice.sorted = slice.spare = slice.lits = slice.inputs = vec_new(scope);
  return slice;
}

static void add_tfo(Slice *slice, uint32_t depth) {
  const Subject *subject = slice->subject;
  const Vec *members = &slice->members.nodes;
  for (uint32_t i = 0; depth-- && i < members->count;)
    for (uint32_t end = members->count; i < end; i++) {
      Node node = members->at[i];
      if (subject->is_output[node])
        continue;
      for (uint32_t at = subject->first_fanout[node]; at < subject->first_fanout[node + 1]; at++)
        node_set_insert(&slice->members, subject->fanouts[at]);
    }
}

static void add_tfi(Slice *slice) {
  const Circuit *circuit = slice->subject->circuit;
  const Vec *members = &slice->members.nodes;
  for (uint32_t i = 0; i < members->count; i++)
    for (int side = 0; side < 2 && circuit_is_gate(circuit, members->at[i]); side++)
      node_set_insert(&slice->members, lit_node(circuit_fanin(circuit, members->at[i], side)));
}

static void build(Slice *slice, Aig *aig) {
  const Circuit *circuit = slice->subject->circuit;
  const Vec *sorted = &slice->sorted;
  aig_reset(aig, (size_t)sorted->count + 1);
  vec_fill(&slice->lits, sorted->count, LIT_NONE);
  vec_clear(&slice->inputs);
  for (uint32_t i = 0; i < sorted->count; i++) {
    Node node = sorted->at[i];
    Lit *lit = &slice->lits.at[node_set_position(&slice->members, node)];
    if (circuit_is_gate(circuit, node)) {
      *lit = aig_and(aig, slice_lit(slice, circuit_fanin(circuit, node, 0)),
                     slice_lit(slice, circuit_fanin(circuit, node, 1)));
    } else {
      *lit = aig_add_input(aig, 0, false);
      vec_push(&slice->inputs, circuit_input_index(circuit, node));
    }
  }
  // A gate whose fanouts all stayed behind is at the full depth, where it is observed anyway.
  for (uint32_t i = slice->inputs.count; i < sorted->count; i++) {
    Lit lit = slice_lit(slice, lit_of(sorted->at[i]));
    if (slice->subject->is_output[sorted->at[i]] || !aig->refs[lit_node(lit)])
      aig_add_output(aig, lit, NO_DEADLINE);
  }
  aig_finish(aig);
}

void slice_load(Slice *slice, Aig *aig, const Node *gates, uint32_t count, uint32_t depth,
                bool all_inputs) {
  const Circuit *circuit = slice->subject->circuit;
  node_set_reset(&slice->members, circuit->count);
  for (uint32_t i = 0; i < count; i++)
    node_set_add(&slice->members, gates[i]);
  add_tfo(slice, depth);
  add_tfi(slice);
  for (Node input = 1; all_inputs && input <= circuit->inputs.count; input++)
    node_set_insert(&slice->members, input);
  vec_clear(&slice->sorted);
  vec_append(&slice->sorted, slice->members.nodes.at, slice->members.nodes.count);
  vec_sort(&slice->sorted, &slice->spare);
  build(slice, aig);
}
