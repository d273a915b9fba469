// Cuts of up to six leaves, priced as balanced sums of products. A gate keeps its earliest few.
#pragma once

#include "opt/sums.h"

enum { MOST_TIMED_CUTS = 16 };

typedef struct {
  Word table;
  Node leaves[SUM_VARIABLES]; // rising
  uint32_t summary;           // a bit per leaf, to rule out merges quickly
  uint32_t size;
  Sum sums[2]; // as sums_of gives them; not for the cut of the two fanins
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
} TimedCuts;

// The graph must be compact.
TimedCuts timed_cuts_new(Scope *scope, const Aig *aig, Sums *sums);
// To be called for each gate in order. Its first cut is its two fanins, and up to `more` others
// follow. It takes its earliest form.
void timed_cuts_find(TimedCuts *cuts, Node gate, uint32_t more);
// The gate's forms on one cut, given the present forms of the leaves.
void timed_cuts_forms(TimedCuts *cuts, Node gate, uint32_t index, Form forms[2]);

static inline uint32_t timed_cuts_count(const TimedCuts *cuts, Node node) {
  return cuts->first[node + 1] - cuts->first[node];
}
static inline const TimedCut *timed_cut(const TimedCuts *cuts, Node gate, uint32_t index) {
  return &cuts->cuts[cuts->first[gate] + index];
}
