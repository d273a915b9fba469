// A netlist as the tests see it, with a simulator that shares no code with the optimiser.
//
// Numbers are AIGER's: node 0 is false, then come the sources (inputs, then latches), then the
// gates, each after its fanins. A literal is twice a node, plus 1 for its complement. Gates may be
// trivial, repeated or dangling.
#pragma once

#include "base/vec.h"

enum { MOST_EXHAUSTIVE_SOURCES = 20 };

typedef struct {
  uint32_t sources, latches;
  Vec fanins; // two per gate
  Vec sinks;  // the latches' next states, then the outputs
} Model;

Model model_new(Scope *scope, uint32_t sources);
uint32_t model_and(Model *model, uint32_t a, uint32_t b);

static inline uint32_t model_gates(const Model *model) {
  return model->fanins.count / 2;
}
static inline uint32_t model_nodes(const Model *model) {
  return 1 + model->sources + model_gates(model);
}
static inline uint32_t *model_fanins(const Model *model, uint32_t gate) {
  return &model->fanins.at[2 * (size_t)(gate - model->sources - 1)];
}
// Translates through a table that holds a literal for each node.
static inline uint32_t model_map(const uint32_t *map, uint32_t literal) {
  return map[literal / 2] ^ literal % 2;
}

// One of the 64-bit words of a source's truth table.
uint64_t source_word(uint32_t source, uint64_t word);
// These borrow memory from `scope`.
uint32_t model_depth(Scope *scope, const Model *model);
// Whether the sinks agree under every assignment of the sources.
bool models_agree(Scope *scope, const Model *a, const Model *b);
bool models_identical(const Model *a, const Model *b);
// The binary AIGER file, which belongs to `scope`.
const char *model_aiger(Scope *scope, const Model *model, size_t *size);
