// Cuts of up to six leaves, priced as balanced sums of products. A gate keeps its earliest few.
// Unlike the mapper's cuts, each has its sums, and needs its table before it can be ranked.
#pragma once

#include "opt/sums.h"

enum { MOST_TIMED_CUTS = 16 };

typedef struct {
  Word table;
  Node leaves[SUM_VARIABLES]; // rising; then the constant, which arrives at 0
  uint32_t size;
  // Not for the cut of the two fanins:
  uint32_t earliest; // arrival, when the leaves have their earliest forms
  Sum sums[2];       // as sums_of gives them
} TimedCut;

// One way to build a gate.
typedef struct {
  uint32_t arrival;
  uint8_t cut, gates;
  bool negated; // whether the sum is that of the complement
} Form;

typedef struct {
  Scope *scope;
  const Aig *aig;
  Sums *sums;
  TimedCut *cuts;
  size_t count, capacity;
  uint32_t *first; // per node, and one more
  Form *forms;     // per node
  uint8_t *places; // per node: 0 between calls
} TimedCuts;

// The graph must be compact.
TimedCuts timed_cuts_new(Scope *scope, const Aig *aig, Sums *sums);
// To be called for each gate in order. Its first cut is its two fanins, and up to `more` others
// follow. It takes its earliest form.
void timed_cuts_find(TimedCuts *cuts, Node gate, uint32_t more);
// The gate's form on its fanins, and its two on a later cut, given the present forms of the leaves.
Form timed_cuts_plain_form(const TimedCuts *cuts, Node gate);
void timed_cuts_forms(const TimedCuts *cuts, Node gate, uint32_t index, Form forms[2]);

static inline uint32_t timed_cuts_count(const TimedCuts *cuts, Node node) {
  return cuts->first[node + 1] - cuts->first[node];
}
static inline const TimedCut *timed_cut(const TimedCuts *cuts, Node gate, uint32_t index) {
  return &cuts->cuts[cuts->first[gate] + index];
}
