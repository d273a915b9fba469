// A small circuit that is being rewired, with the value of each node under a sample of minterms.
// With few inputs, the sample is all of them.
//
// Nodes keep their numbers, and `order` says which are alive. Rows from `room` on hold what the
// nodes would be if the root were complemented; the specification's rows come after those.
#pragma once

#include "base/random.h"
#include "start/specification.h"

enum { MOST_DRAFTS = 16 };

typedef struct {
  const Specification *wanted;
  const Kernels *kernels;
  uint32_t next_column; // that a counter-example takes
  Matrix matrix;
  Node room;
  Lit *fanins;    // two per row of a node
  uint32_t *refs; // per node; 1 more than its fanouts for the constant and the inputs
  Lit *order;     // the inputs, then the live gates, each after its fanins
  uint32_t count;
  Lit *outputs;
  Vec spare; // unused nodes

  // The root is order[place]. Its TFO follows it, and all other nodes come before it.
  uint32_t place;
  Lit *flipped;  // per node: its literal under a complemented root
  Word *sets[2]; // where the root must be 1, and where 0
  uint32_t *list, *levels;
} Sample;

// There is room for `gates` gates and the drafts of one move. `words` is the width of a row.
Sample *sample_new(Scope *scope, const Specification *wanted, uint32_t gates, size_t words,
                   Random *random);
void sample_load(Sample *sample, const Circuit *circuit);
// Overwrites the gates and outputs of a circuit that has the inputs already.
void sample_save(Sample *sample, Circuit *circuit);
// Takes effect at the next sample_load.
void sample_add(Sample *sample, uint32_t minterm);

static inline uint32_t sample_gates(const Sample *sample) {
  return sample->count - sample->wanted->inputs;
}

// Makes order[place] the root, and works out its sets with all of its don't-cares.
void sample_focus(Sample *sample, uint32_t place);
// Takes (+1) or drops (-1) a reference. Returns the number of gates that come to life or die.
uint32_t sample_refer(Sample *sample, Lit lit, int change);
// Whether the circuit would meet its deadlines after sample_replace.
bool sample_stays_in_time(Sample *sample, Lit lit, const Node *drafts, uint32_t count);
// The root's fanins must have been dropped. Drafts are spare nodes with fanins, each after those;
// the ones that `lit` does not need become spare again.
void sample_replace(Sample *sample, Lit lit, const Node *drafts, uint32_t count);
