#include "opt/reassociate.h"

#include <string.h>

enum { MOST_INPUTS = 24 }; // rebuilding is cubic in this
enum { CENSUS_SLOTS_PER_GATE = 8, ALREADY_THERE = UINT8_MAX };

typedef struct {
  Lit inputs[MOST_INPUTS];
  uint32_t count;
} Tree;

struct Reassociator {
  Scope *scope;
  Editor *editor;
  uint8_t *census; // by hash of a pair of inputs: roughly how many trees have both
  size_t census_size, census_capacity;
};

Reassociator *reassociator_new(Scope *scope, Editor *editor) {
  Reassociator *reassociator = NEW(scope, Reassociator);
  reassociator->scope = scope;
  reassociator->editor = editor;
  return reassociator;
}

static bool is_inner(const Aig *aig, Lit lit) {
  return !lit_negated(lit) && aig_is_editable(aig, lit_node(lit)) && aig->refs[lit_node(lit)] == 1;
}

// Returns false unless the gate tops a tree of three inputs or more.
static bool collect_tree(const Aig *aig, Node gate, Tree *tree) {
  if (aig->first_out[gate] && is_inner(aig, aig->fanins[aig->first_out[gate]]))
    return false;
  *tree = (Tree){{aig_fanin(aig, gate, 0), aig_fanin(aig, gate, 1)}, 2};
  for (uint32_t i = 0; i < tree->count && tree->count < MOST_INPUTS;) {
    if (!is_inner(aig, tree->inputs[i])) {
      i++;
      continue;
    }
    Node inner = lit_node(tree->inputs[i]);
    tree->inputs[i] = aig_fanin(aig, inner, 0);
    tree->inputs[tree->count++] = aig_fanin(aig, inner, 1);
  }
  return tree->count > 2;
}

static uint8_t *census_slot(const Reassociator *reassociator, Lit a, Lit b) {
  return &reassociator
              ->census[(uint64_t)fanins_hash(fanins_of(a, b)) * reassociator->census_size >> 32];
}

static void count_pairs(Reassociator *reassociator, const Tree *tree) {
  for (uint32_t j = 1; j < tree->count; j++)
    for (uint32_t i = 0; i < j; i++) {
      uint8_t *slot = census_slot(reassociator, tree->inputs[i], tree->inputs[j]);
      *slot = (uint8_t)min_u32(*slot + 1U, ALREADY_THERE - 1);
    }
}

static void take_census(Reassociator *reassociator) {
  const Aig *aig = reassociator->editor->aig;
  reassociator->census_size =
      min_u32(aig->gates + 1, NODE_LIMIT / 4) * (size_t)CENSUS_SLOTS_PER_GATE;
  reassociator->census =
      scope_reserve(reassociator->scope, reassociator->census, &reassociator->census_capacity,
                    reassociator->census_size, 1);
  memset(reassociator->census, 0, reassociator->census_size);
  Tree tree;
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    if (!aig_is_dead(aig, gate) && collect_tree(aig, gate, &tree))
      count_pairs(reassociator, &tree);
    else // The walk need not look again.
      aig->todo[gate] &= (uint8_t)~reassociator->editor->walk.todo;
}

// Higher for a pair that should be joined sooner.
static uint64_t priority(Reassociator *reassociator, Lit a, Lit b, bool share) {
  enum { RANDOM_BITS = 16, LEVEL_BITS = 32 };
  const Aig *aig = reassociator->editor->aig;
  uint64_t sharing = 0;
  if (share && !aig_is_draft(aig, lit_node(a)) && !aig_is_draft(aig, lit_node(b))) {
    Lit gate = aig_find(aig, a, b);
    if (gate != LIT_NONE && aig->refs[lit_node(gate)] &&
        lit_node(gate) != reassociator->editor->mffc.root)
      sharing = ALREADY_THERE;
    else
      sharing = max_u32(*census_slot(reassociator, a, b), 1) - 1;
  }
  return (sharing << LEVEL_BITS | ~aig_and_level(aig, a, b)) << RANDOM_BITS |
         random_below(&reassociator->editor->random, 1 << RANDOM_BITS);
}

static Lit rebuild(Reassociator *reassociator, Tree tree, bool share) {
  Lit *inputs = tree.inputs;
  uint64_t priorities[MOST_INPUTS][MOST_INPUTS];
  for (uint32_t j = 1; j < tree.count; j++)
    for (uint32_t i = 0; i < j; i++)
      priorities[i][j] = priorities[j][i] = priority(reassociator, inputs[i], inputs[j], share);
  while (tree.count > 1) {
    uint32_t first = 0, second = 1, last = --tree.count;
    for (uint32_t j = 2; j <= last; j++)
      for (uint32_t i = 0; i < j; i++)
        if (priorities[j][i] > priorities[second][first]) {
          first = i;
          second = j;
        }
    inputs[first] = candidate_and(&reassociator->editor->mffc, inputs[first], inputs[second]);
    if (inputs[first] == LIT_NONE)
      return LIT_NONE;
    inputs[second] = inputs[last];
    for (uint32_t i = 0; i < last; i++)
      if (i != second)
        priorities[i][second] = priorities[second][i] = priorities[last][i];
    for (uint32_t i = 0; i < last; i++)
      if (i != first)
        priorities[i][first] = priorities[first][i] =
            priority(reassociator, inputs[i], inputs[first], share);
  }
  return inputs[0];
}

static void reassociate(Reassociator *reassociator, Node root) {
  Editor *editor = reassociator->editor;
  const Aig *aig = editor->aig;
  Tree tree;
  if (!collect_tree(aig, root, &tree))
    return;
  Node leaves[MOST_INPUTS];
  for (uint32_t i = 0; i < tree.count; i++)
    leaves[i] = lit_node(tree.inputs[i]);
  mffc_detach(&editor->mffc, root, leaves, tree.count);
  Lit candidate = rebuild(reassociator, tree, true);
  if (candidate != LIT_NONE && aig_lit_level(aig, candidate) > aig_deadline(aig, root))
    candidate = rebuild(reassociator, tree, false);
  mffc_attach(&editor->mffc);
  if (candidate != LIT_NONE && aig_lit_level(aig, candidate) <= aig_deadline(aig, root))
    editor_commit(editor, root, candidate, &(ProofHints){leaves, .leaf_count = tree.count});
}

void reassociate_pass(Reassociator *reassociator) {
  take_census(reassociator);
  for (Node root; (root = editor_next_root(reassociator->editor));)
    reassociate(reassociator, root);
}
