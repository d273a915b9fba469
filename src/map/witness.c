#include "map/witness.h"

// The search for a cut's cone gives up on a path of this length, and after this many nodes. The
// checker then has to find the rest.
enum { DEEPEST_CONE = 24, LARGEST_CONE = 400 };
enum { GATE_SIGNAL, GATE_FANINS, GATE_NEXT = GATE_FANINS + 2, GATE_WORDS };

Witness *witness_new(Ledger *ledger, Formulas *formulas) {
  Vec empty = vec_new(ledger->work);
  Witness *witness = NEW(ledger->work, Witness);
  *witness = (Witness){ledger, formulas, empty, empty, empty, empty, empty};
  vec_push(&witness->inputs, LIT_FALSE);
  return witness;
}

static Lit add_term(void *ledger, Lit a, Lit b) {
  return ledger_term(ledger, a, b);
}

Lit witness_function(Witness *witness, const LocalFunction *function, const Lit *signals) {
  Lit inputs[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < function->count; i++)
    inputs[i] = signals ? lit_map(signals, function->inputs[i]) : function->inputs[i];
  return formula_build(formula_of(witness->formulas, function->truth), inputs, function->count,
                       add_term, witness->ledger);
}

Lit witness_gate(Witness *witness, const Mapping *mapping, Node gate, const Lit *signals) {
  LocalFunction function = mapping_local_function(mapping, gate);
  return witness_function(witness, &function, signals);
}

static void start_from_inputs(const Witness *witness, Vec *signals) {
  vec_clear(signals);
  vec_append(signals, witness->inputs.at, witness->inputs.count);
}

const Lit *witness_mapping(Witness *witness, const Mapping *mapping) {
  Vec *terms = &witness->terms;
  for (start_from_inputs(witness, terms); terms->count < mapping->count;) {
    vec_push(terms, witness_gate(witness, mapping, terms->count, terms->at));
    vec_clear(&witness->ledger->hints);
  }
  return terms->at;
}

void witness_graph(Witness *witness, const Lit *fanins, Node count) {
  start_from_inputs(witness, &witness->ledger->names);
  record_new_terms(witness->ledger, fanins, count);
  vec_clear(&witness->ledger->hints);
}

void witness_enter(Witness *witness, Aig *aig) {
  witness_graph(witness, aig->fanins, aig->count);
  aig->ledger = witness->ledger;
}

void witness_leave(Aig *aig) {
  Vec outputs = record_outputs(aig);
  record_terms(aig->ledger, aig->fanins, aig->first_gate, &outputs);
  aig->ledger = NULL;
}

// All gates of a class are listed, also those that the choices have left out.
void witness_choices(Witness *witness, const Choices *choices, const Circuit *circuit) {
  vec_fill(&witness->choice_names, choices->count, LIT_FALSE);
  vec_fill(&witness->first_gates, choices->count, 0);
  vec_fill(&witness->gates, 1, 0);
  for (Node node = circuit->count; node-- > 0;) {
    Lit image = choices->images[node], name = witness->ledger->names.at[node];
    if (image == LIT_NONE)
      continue;
    witness->choice_names.at[lit_node(image)] = lit_not_if(name, lit_negated(image));
    if (lit_node(image) <= choices->inputs)
      continue;
    Lit a = choices->images[lit_node(circuit_fanin(circuit, node, 0))];
    Lit b = choices->images[lit_node(circuit_fanin(circuit, node, 1))];
    uint32_t *first = &witness->first_gates.at[lit_node(image)];
    if (a == LIT_NONE || b == LIT_NONE)
      continue;
    vec_append(&witness->gates, (uint32_t[]){name, lit_node(a), lit_node(b), *first}, GATE_WORDS);
    *first = witness->gates.count - GATE_WORDS;
  }
}

// Hints at every gate below `top` that leads down to the cut's leaves alone. The cut's table came
// about through some of them, and different ones may disagree where the leaves cannot go.
static void hint_cone(Witness *witness, Node top, const NodeCut *cut) {
  Ledger *ledger = witness->ledger;
  NodeSet *seen = &ledger->seen, *covered = &ledger->chosen;
  Node path[DEEPEST_CONE] = {top}, lowest = top;
  uint32_t cursors[DEEPEST_CONE] = {witness->first_gates.at[top]};
  node_set_reset(seen, witness->first_gates.count);
  node_set_reset(covered, witness->first_gates.count);
  node_set_add(covered, 0);
  for (uint32_t i = 0; i < cut->size; i++) {
    node_set_insert(covered, cut->leaves[i]);
    lowest = min_u32(lowest, cut->leaves[i]);
  }
  node_set_add(seen, top);
  for (uint32_t depth = 1; depth;) {
    uint32_t *cursor = &cursors[depth - 1];
    if (!*cursor) {
      depth--;
      continue;
    }
    const uint32_t *gate = &witness->gates.at[*cursor];
    Node open = gate[GATE_FANINS + node_set_has(covered, gate[GATE_FANINS])];
    if (node_set_has(covered, open)) {
      ledger_hint(ledger, gate[GATE_SIGNAL]);
      node_set_insert(covered, path[depth - 1]);
    } else if (open > lowest && depth < DEEPEST_CONE && seen->nodes.count < LARGEST_CONE &&
               node_set_insert(seen, open)) {
      path[depth] = open;
      cursors[depth++] = witness->first_gates.at[open];
      continue;
    }
    *cursor = gate[GATE_NEXT];
  }
}

// Gates are emitted in the order of their slots, so one beyond `*done` is this slot's own.
static void claim_slot(Witness *witness, const Cover *cover, const Mapping *mapping, Lit lit,
                       Lit signal, Node *done) {
  const Slot *slot = &cover->slots[cover_slot(cover, lit)];
  Node node = lit_node(lit);
  if (!slot->inverts)
    hint_cone(witness, node, cover_cut(cover, node, slot->cut));
  if (lit_node(signal) > *done)
    witness_gate(witness, mapping, *done = lit_node(signal), witness->terms.at);
  ledger_pair(witness->ledger, lit_map(witness->choice_names.at, lit),
              lit_map(witness->terms.at, signal));
  ledger_claim(witness->ledger);
}

void witness_cover(Witness *witness, const Cover *cover, const Mapping *mapping,
                   const Lit *signals) {
  const Choices *choices = cover->choices;
  const Lit *terms = witness_mapping(witness, mapping);
  Node done = mapping->inputs;
  for (Node node = 1; node < choices->count; node++)
    for (uint32_t phase = 0; phase < cover->target->phases; phase++) {
      Lit lit =
          lit_not_if(lit_of(node), cover->slots[cover_slot(cover, lit_of(node))].inverts != phase);
      const Slot *slot = &cover->slots[cover_slot(cover, lit)];
      if (slot->refs && (node > choices->inputs || slot->inverts))
        claim_slot(witness, cover, mapping, lit, signals[cover_slot(cover, lit)], &done);
    }
  // What is left are the tables that repeat another, complemented.
  for (uint32_t i = 0; i < choices->outputs.count; i++) {
    Lit output = choices->outputs.at[i], signal = mapping->outputs.at[i];
    Node other = lit_node(signals[cover_slot(cover, output)]);
    if (lit_node(signal) <= done)
      continue;
    if (mapping_is_gate(mapping, other))
      witness_gate(witness, mapping, other, terms);
    witness_gate(witness, mapping, lit_node(signal), terms);
    ledger_pair(witness->ledger, lit_map(witness->choice_names.at, output), lit_map(terms, signal));
    ledger_claim(witness->ledger);
  }
}
