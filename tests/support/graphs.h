// Models as the engine's circuits and graphs, and truth tables to judge the engine by.
#pragma once

#include "aig/circuit.h"
#include "opt/editor.h"
#include "support/generate.h"

Circuit *circuit_of_model(Scope *scope, const Model *model);
// The circuit's inputs must come first.
Model model_of_circuit(Scope *scope, const Circuit *circuit);
// A mixture without trivial, repeated or dangling gates.
Circuit *random_circuit(Scope *scope, Random *random, uint32_t inputs, uint32_t gates);
// As models_agree.
bool circuits_agree(Scope *scope, const Circuit *a, const Circuit *b);

// An editor whose graph holds the model, with its signatures started. The first `context` gates
// are context, with levels that leave room as a region's do. If `timed`, each output must stay
// within a level or two of where it is.
Editor *editor_of_model(Scope *scope, Random *random, const Model *model, uint32_t context,
                        bool timed);
// A small mixture on up to 12 inputs, now and then with context or deadlines, simulated.
Editor *random_editor(Scope *scope, Random *random);

// A literal of any live node that gates may use.
Lit random_literal(Random *random, const Aig *aig);
// A live gate, or 0 if there is none.
Node random_gate(Random *random, const Aig *aig);
// Replaces a gate by whatever closes no cycle, so functions change and merges cascade.
void replace_at_random(Random *random, Editor *editor);

// The truth tables of the live nodes and drafts, as they were when it was made.
typedef struct {
  uint64_t *rows;
  size_t words;
} Exhaustive;

// `flipped`, unless 0, is a gate whose value is complemented.
Exhaustive exhaustive_of(Scope *scope, const Aig *aig, Node flipped);
static inline uint64_t exhaustive_word(Exhaustive truth, Lit lit, size_t word) {
  return truth.rows[lit_node(lit) * truth.words + word] ^ -(uint64_t)lit_negated(lit);
}
bool exhaustive_equal(Exhaustive a, Lit in_a, Exhaustive b, Lit in_b);

// Runs a test once for each seed from 0 up to `seeds`, each time in a scope of its own.
void for_each_seed(Scope *scope, uint32_t seeds, void (*test)(Scope *, Random *));
