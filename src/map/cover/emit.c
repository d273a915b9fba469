#include "map/cover/emit.h"

#include "certificate/write/proof.h"

static Lit add_cell(Mapping *mapping, const Target *target, const Placement *placement,
                    const Lit *leaves) {
  if (placement->function >= PLAIN_WIRE)
    return placement->leaves ? leaves[0] : lit_not_if(LIT_FALSE, placement->function == PLAIN_TRUE);
  Lit fanins[CELL_TABLE_INPUTS];
  placement_fanins(target, placement, leaves, fanins);
  return mapping_add_cell(mapping, placement->function, fanins);
}

// `signals` has one per slot.
static void emit_cells(Mapping *mapping, const Cover *cover, Lit *signals) {
  for (Node node = 1; node < cover->choices->count; node++) {
    bool first = cover->slots[lit_of(node)].inverts;
    for (int i = 0; i < 2; i++) {
      uint32_t index = lit_not_if(lit_of(node), first != i), leaves[TABLE_MOST_INPUTS];
      const Slot *slot = &cover->slots[index];
      if (!slot->refs || (!slot->match && !slot->inverts))
        continue;
      for (uint32_t leaf = cover_fanins(cover, index, leaves); leaf-- > 0;)
        leaves[leaf] = signals[leaves[leaf]];
      signals[index] =
          add_cell(mapping, cover->target,
                   slot->match ? slot->match->placement : cover->target->inverter, leaves);
    }
  }
  for (uint32_t i = 0; i < cover->choices->outputs.count; i++)
    vec_push(&mapping->outputs, signals[cover->choices->outputs.at[i]]);
}

// A second table beside the first is no later than it, as an inverter would be.
static Lit add_complement(Mapping *mapping, Node node) {
  LocalFunction function = mapping_is_gate(mapping, node)
                               ? mapping_local_function(mapping, node)
                               : (LocalFunction){truth_variable(0), {lit_of(node)}, 1};
  return mapping_add_table(mapping, function.inputs, function.count,
                           truth_not(function.truth).words);
}

// `signals` has one per node, and here they may be complemented.
static void emit_tables(Mapping *mapping, const Cover *cover, Lit *signals, Scope *work) {
  enum { PLAIN = 1, COMPLEMENTED = 2 };
  const Vec *outputs = &cover->choices->outputs;
  uint8_t *wanted = NEW_ZEROED(work, uint8_t, cover->choices->count);
  for (uint32_t i = 0; i < outputs->count; i++)
    wanted[lit_node(outputs->at[i])] |= lit_negated(outputs->at[i]) ? COMPLEMENTED : PLAIN;
  for (Node node = mapping->inputs + 1; node < cover->choices->count; node++) {
    if (!cover->slots[node].refs)
      continue;
    const NodeCut *cut = cover_cut(cover, node, cover->slots[node].cut);
    LocalFunction function = {.truth = truth_of_table(cut_table(cover, cut), cover->words),
                              .count = cut->size};
    for (uint32_t i = 0; i < cut->size; i++)
      function.inputs[i] = signals[cut->leaves[i]];
    function_simplify(&function);
    bool negate = function.count > 1 ? wanted[node] == COMPLEMENTED : function.truth.words[0] & 1;
    function.truth = truth_not_if(function.truth, negate);
    signals[node] =
        lit_not_if(function.count > 1 ? mapping_add_table(mapping, function.inputs, function.count,
                                                          function.truth.words)
                                      : function_as_signal(&function),
                   negate);
  }
  Lit *complements = NEW_ZEROED(work, Lit, mapping->count);
  complements[0] = LIT_TRUE;
  for (uint32_t i = 0; i < outputs->count; i++) {
    Lit signal = lit_map(signals, outputs->at[i]);
    if (lit_negated(signal) && !complements[lit_node(signal)])
      complements[lit_node(signal)] = add_complement(mapping, lit_node(signal));
    vec_push(&mapping->outputs, lit_negated(signal) ? complements[lit_node(signal)] : signal);
  }
}

static void log_cover(ProofLog *proof, const Cover *cover, const Mapping *mapping,
                      const Lit *signals) {
  const Choices *choices = cover->choices;
  proof_begin_cover(proof, mapping);
  for (Node node = 1; node < choices->count; node++)
    for (uint32_t phase = 0; phase < cover->target->phases; phase++) {
      Lit lit =
          lit_not_if(lit_of(node), cover->slots[cover_slot(cover, lit_of(node))].inverts != phase);
      const Slot *slot = &cover->slots[cover_slot(cover, lit)];
      const NodeCut *cut = slot->match ? cover_cut(cover, node, slot->cut) : NULL;
      if (slot->refs && (cut || slot->inverts))
        proof_covered(proof, lit, signals[cover_slot(cover, lit)], cut ? cut->leaves : NULL,
                      cut ? cut->size : 0);
    }
  for (uint32_t i = 0; i < choices->outputs.count; i++)
    proof_covered_output(proof, choices->outputs.at[i], mapping->outputs.at[i],
                         signals[cover_slot(cover, choices->outputs.at[i])]);
}

Mapping *emit_mapping(Scope *parent, const Cover *cover) {
  const Choices *choices = cover->choices;
  Mapping *mapping = mapping_new(parent, cover->target->library, choices->inputs);
  Scope *work = scope_child(mapping->scope);
  Lit *signals = NEW_ARRAY(work, Lit, (size_t)choices->count * cover->target->phases);
  signals[cover_slot(cover, LIT_TRUE)] = LIT_TRUE;
  for (Node input = 0; input <= choices->inputs; input++)
    signals[cover_slot(cover, lit_of(input))] = lit_of(input);
  if (mapping->library)
    emit_cells(mapping, cover, signals);
  else
    emit_tables(mapping, cover, signals, work);
  if (choices->proof)
    log_cover(choices->proof, cover, mapping, signals);
  scope_release(work);
  return mapping;
}
