#include "support/graphs.h"

#include "start/specification.h"

Circuit *circuit_of_model(Scope *scope, const Model *model) {
  Circuit *circuit = circuit_new(scope);
  for (uint32_t i = 0; i < model->sources; i++)
    circuit_add_input(circuit);
  for (uint32_t i = 0; i < model->fanins.count; i += 2)
    circuit_append(circuit, model->fanins.at[i], model->fanins.at[i + 1]);
  vec_append(&circuit->outputs, model->sinks.at, model->sinks.count);
  return circuit;
}

Model model_of_circuit(Scope *scope, const Circuit *circuit) {
  Model model = model_new(scope, circuit->inputs.count);
  vec_append(&model.fanins, &circuit->fanins[2 * ((size_t)model.sources + 1)],
             2 * (size_t)circuit_gate_count(circuit));
  vec_append(&model.sinks, circuit->outputs.at, circuit->outputs.count);
  return model;
}

Circuit *random_circuit(Scope *scope, Random *random, uint32_t inputs, uint32_t gates) {
  Model model = generate_mixture(scope, random, inputs, gates);
  return circuit_tidied(scope, circuit_of_model(scope, &model));
}

bool circuits_agree(Scope *scope, const Circuit *a, const Circuit *b) {
  Model first = model_of_circuit(scope, a), second = model_of_circuit(scope, b);
  return models_agree(scope, &first, &second);
}

static void load(Scope *scope, Random *random, Aig *aig, const Model *model, uint32_t context,
                 bool timed) {
  Lit *lits = NEW_ZEROED(scope, Lit, model_nodes(model));
  bool *shared = NEW_ZEROED(scope, bool, model_nodes(model));
  for (uint32_t i = 2 * context; i < model->fanins.count; i++)
    shared[model->fanins.at[i] / 2] = true;
  for (uint32_t i = 0; i < model->sinks.count; i++)
    shared[model->sinks.at[i] / 2] = true;
  aig_reset(aig, model_nodes(model));
  for (uint32_t node = 1; node <= model->sources; node++)
    lits[node] = aig_add_input(aig, 0, false);
  for (uint32_t node = model->sources + 1; node < model_nodes(model); node++) {
    Lit a = lit_map(lits, model_fanins(model, node)[0]);
    Lit b = lit_map(lits, model_fanins(model, node)[1]);
    if (node > model->sources + context) {
      lits[node] = aig_and(aig, a, b);
      continue;
    }
    uint32_t level = aig_and_level(aig, a, b) + random_below(random, 3);
    lits[node] = aig_add_context(aig, a, b, level, !shared[node] && one_in(random, 2));
  }
  for (uint32_t i = 0; i < model->sinks.count; i++) {
    Lit lit = lit_map(lits, model->sinks.at[i]);
    aig_add_output(aig, lit,
                   timed ? aig_lit_level(aig, lit) + random_below(random, 2) : NO_DEADLINE);
  }
  aig_finish(aig);
}

Editor *editor_of_model(Scope *scope, Random *random, const Model *model, uint32_t context,
                        bool timed) {
  Control *control = NEW(scope, Control);
  control_init(control, 0, NULL, NULL);
  Stats *stats = NEW(scope, Stats);
  Editor *editor = editor_new(scope, simd_kernels(SIMD_AUTO), stats, control);
  load(scope, random, editor->aig, model, context, timed);
  uint32_t *keys = NEW_ARRAY(scope, uint32_t, model->sources);
  for (uint32_t i = 0; i < model->sources; i++)
    keys[i] = i;
  uint32_t count = random_between(random, 1, 2 * WORD_BITS);
  PatternSources sources = {.given = patterns_new(scope, model->sources, count, random->state),
                            .least_words = 2 * SIMD_BLOCK_WORDS};
  sources.random_room = one_in(random, 2);
  signatures_start(editor->signatures, &sources, keys);
  editor->random.state = random_next(random);
  editor_begin_pass(editor, stats->phases, (Walk){0}, &(Effort){0});
  return editor;
}

Editor *random_editor(Scope *scope, Random *random) {
  uint32_t sources = random_between(random, 3, 12);
  Model model = generate_mixture(scope, random, sources, random_between(random, 10, 120));
  uint32_t context = one_in(random, 2) ? random_below(random, model_gates(&model) / 2) : 0;
  return editor_of_model(scope, random, &model, context, one_in(random, 2));
}

Lit random_literal(Random *random, const Aig *aig) {
  for (;;) {
    Lit lit = random_below(random, lit_of(aig->count));
    if (!aig_is_dead(aig, lit_node(lit)) && !aig_is_hidden(aig, lit_node(lit)))
      return lit;
  }
}

Node random_gate(Random *random, const Aig *aig) {
  while (aig->gates) {
    Node node = lit_node(random_literal(random, aig));
    if (aig_is_editable(aig, node))
      return node;
  }
  return 0;
}

// Nothing that is no higher than a gate lies in its TFO.
static Lit literal_below(Random *random, const Aig *aig, Node gate) {
  for (;;) {
    Lit lit = random_literal(random, aig);
    if (lit_node(lit) != gate && aig_lit_level(aig, lit) <= aig->level[gate])
      return lit;
  }
}

void replace_at_random(Random *random, Editor *editor) {
  Aig *aig = editor->aig;
  Node gate = random_gate(random, aig);
  if (!gate)
    return;
  Lit lit = one_in(random, 2) ? aig_fanin(aig, gate, one_in(random, 2))
                              : literal_below(random, aig, gate);
  while (one_in(random, 2) && lit_node(lit) != gate)
    lit = aig_draft_or(aig, lit, literal_below(random, aig, gate));
  editor_commit(editor, gate, lit, &(ProofHints){0});
}

Exhaustive exhaustive_of(Scope *scope, const Aig *aig, Node flipped) {
  Exhaustive truth = {.words = ((size_t)1 << aig->inputs) / WORD_BITS + (aig->inputs < 6)};
  truth.rows = NEW_ZEROED(scope, uint64_t, truth.words * aig->draft_end);
  bool *known = NEW_ZEROED(scope, bool, aig->draft_end);
  known[0] = true;
  for (bool progress = true; progress;) {
    progress = false;
    for (Node node = 1; node < aig->draft_end; node++) {
      Lit a = aig_fanin(aig, node, 0), b = aig_fanin(aig, node, 1);
      if (known[node] || (!aig_is_draft(aig, node) && aig_is_dead(aig, node)) ||
          !known[lit_node(a)] || !known[lit_node(b)])
        continue;
      for (size_t word = 0; word < truth.words; word++)
        truth.rows[node * truth.words + word] =
            aig_has_fanins(aig, node)
                ? (exhaustive_word(truth, a, word) & exhaustive_word(truth, b, word)) ^
                      -(uint64_t)(node == flipped)
                : source_word(node - 1, word);
      known[node] = progress = true;
    }
  }
  return truth;
}

bool exhaustive_equal(Exhaustive a, Lit in_a, Exhaustive b, Lit in_b) {
  for (size_t word = 0; word < a.words; word++)
    if (exhaustive_word(a, in_a, word) != exhaustive_word(b, in_b, word))
      return false;
  return true;
}

void for_each_seed(Scope *scope, uint32_t seeds, void (*test)(Scope *, Random *)) {
  for (uint32_t seed = 0; seed < seeds; seed++) {
    Scope *own = scope_child(scope);
    test(own, &(Random){random_mix(seed)});
    scope_release(own);
  }
}
