// The steps for a covering by tables or cells.
#include "certificate/write/log.h"

// The search for a cut's cone gives up on a path of this length, and after this many nodes. The
// checker then has to find the rest.
enum { DEEPEST_CONE = 24, LARGEST_CONE = 400 };
enum { GATE_SIGNAL, GATE_FANINS, GATE_NEXT = GATE_FANINS + 2, GATE_WORDS };

static Lit add_term(void *log, Lit a, Lit b) {
  return log_term(log, a, b);
}

Lit function_term(ProofLog *log, const LocalFunction *function, const Lit *signals) {
  Lit inputs[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < function->count; i++)
    inputs[i] = signals ? lit_map(signals, function->inputs[i]) : function->inputs[i];
  return formula_build(formula_of(log->formulas, function->truth), inputs, function->count,
                       add_term, log);
}

Lit gate_term(ProofLog *log, const Mapping *mapping, Node gate, const Lit *signals) {
  LocalFunction function = mapping_local_function(mapping, gate);
  return function_term(log, &function, signals);
}

static void start_from_inputs(const ProofLog *log, Vec *signals) {
  vec_clear(signals);
  vec_append(signals, log->inputs.at, log->inputs.count);
}

const Lit *mapping_terms(ProofLog *log, const Mapping *mapping) {
  Vec *terms = &log->node_terms;
  for (start_from_inputs(log, terms); terms->count < mapping->count;) {
    vec_push(terms, gate_term(log, mapping, terms->count, terms->at));
    vec_clear(&log->hints);
  }
  return terms->at;
}

static void name_graph(ProofLog *log, const Lit *fanins, Node count) {
  start_from_inputs(log, &log->names);
  record_new_terms(log, fanins, count);
  vec_clear(&log->hints);
}

void proof_enter_graph(ProofLog *log, Aig *aig) {
  if ((aig->proof = log))
    name_graph(log, aig->fanins, aig->count);
}

void proof_leave_graph(Aig *aig) {
  if (!aig->proof)
    return;
  Vec outputs = record_outputs(aig);
  record_terms(aig->proof, aig->fanins, aig->first_gate, &outputs);
  aig->proof = NULL;
}

void proof_structures(ProofLog *log, const Circuit *structures) {
  if (log)
    name_graph(log, structures->fanins, structures->count);
}

// All gates of a class are listed, also those that the choices have left out.
void proof_choices(ProofLog *log, const Circuit *structures, const Lit *images, Node count) {
  if (!log)
    return;
  vec_fill(&log->choice_names, count, LIT_FALSE);
  vec_fill(&log->first_gates, count, 0);
  vec_fill(&log->gates, 1, 0);
  for (Node node = structures->count; node-- > 0;) {
    Lit image = images[node], name = log->names.at[node];
    if (image == LIT_NONE)
      continue;
    log->choice_names.at[lit_node(image)] = lit_not_if(name, lit_negated(image));
    if (lit_node(image) <= structures->inputs.count)
      continue;
    Lit a = images[lit_node(circuit_fanin(structures, node, 0))];
    Lit b = images[lit_node(circuit_fanin(structures, node, 1))];
    uint32_t *first = &log->first_gates.at[lit_node(image)];
    if (a == LIT_NONE || b == LIT_NONE)
      continue;
    vec_append(&log->gates, (uint32_t[]){name, lit_node(a), lit_node(b), *first}, GATE_WORDS);
    *first = log->gates.count - GATE_WORDS;
  }
}

// Hints at every gate below `top` that leads down to the cut's leaves alone. The cut's table came
// about through some of them, and different ones may disagree where the leaves cannot go.
static void hint_cone(ProofLog *log, Node top, const Node *leaves, uint32_t size) {
  NodeSet *seen = &log->seen, *covered = &log->chosen;
  Node path[DEEPEST_CONE] = {top}, lowest = top;
  uint32_t cursors[DEEPEST_CONE] = {log->first_gates.at[top]};
  node_set_reset(seen, log->first_gates.count);
  node_set_reset(covered, log->first_gates.count);
  node_set_add(covered, 0);
  for (uint32_t i = 0; i < size; i++) {
    node_set_insert(covered, leaves[i]);
    lowest = min_u32(lowest, leaves[i]);
  }
  node_set_add(seen, top);
  for (uint32_t depth = 1; depth;) {
    uint32_t *cursor = &cursors[depth - 1];
    if (!*cursor) {
      depth--;
      continue;
    }
    const uint32_t *gate = &log->gates.at[*cursor];
    Node open = gate[GATE_FANINS + node_set_has(covered, gate[GATE_FANINS])];
    if (node_set_has(covered, open)) {
      log_hint(log, gate[GATE_SIGNAL]);
      node_set_insert(covered, path[depth - 1]);
    } else if (open > lowest && depth < DEEPEST_CONE && seen->nodes.count < LARGEST_CONE &&
               node_set_insert(seen, open)) {
      path[depth] = open;
      cursors[depth++] = log->first_gates.at[open];
      continue;
    }
    *cursor = gate[GATE_NEXT];
  }
}

void proof_begin_cover(ProofLog *log, const Mapping *mapping) {
  if (!log)
    return;
  mapping_terms(log, log->cover = mapping);
  log->covered = mapping->inputs;
}

static void claim_signal(ProofLog *log, Lit lit, Lit signal) {
  log_pair(log, lit_map(log->choice_names.at, lit), lit_map(log->node_terms.at, signal));
  log_claim(log);
}

// Gates are emitted in the order of their literals, so one beyond `covered` is this literal's own.
void proof_covered(ProofLog *log, Lit lit, Lit signal, const Node *leaves, uint32_t size) {
  if (!log)
    return;
  if (leaves)
    hint_cone(log, lit_node(lit), leaves, size);
  if (lit_node(signal) > log->covered)
    gate_term(log, log->cover, log->covered = lit_node(signal), log->node_terms.at);
  claim_signal(log, lit, signal);
}

// What is left are the tables that repeat another, complemented.
void proof_covered_output(ProofLog *log, Lit lit, Lit signal, Lit earlier) {
  if (!log || lit_node(signal) <= log->covered)
    return;
  if (mapping_is_gate(log->cover, lit_node(earlier)))
    gate_term(log, log->cover, lit_node(earlier), log->node_terms.at);
  gate_term(log, log->cover, lit_node(signal), log->node_terms.at);
  claim_signal(log, lit, signal);
}
