#include "opt/rewrite.h"

#include "opt/cuts.h"
#include "opt/library.h"

enum { LIBRARY_NODES = LIBRARY_FIRST_GATE + LIBRARY_MAX_GATES, OUTPUT_NEGATION = 4 };
// The cost of a library gate that turns out to be the root, which rules its circuits out.
enum { FORBIDDEN = 1000 };
enum { MOST_SHARED = 4 }; // gates of one circuit that are counted before it is tried

// What a node of the library's class comes to over the current cut.
typedef struct {
  Lit lit; // LIT_NONE if the graph lacks it
  uint32_t level, cost;
  uint64_t cut; // the cut that this was worked out for
} Image;

typedef struct {
  const SmallCut *cut;
  const LibraryCircuit *circuit;
  int gain;
  uint32_t rank; // among equal gains the lowest wins
} Choice;

struct Rewriter {
  Editor *editor;
  const RewriteOptions *options;
  Cuts cuts;
  uint64_t cut_number;
  Image images[LIBRARY_NODES];
};

Rewriter *rewriter_new(Scope *scope, Editor *editor) {
  Rewriter *rewriter = NEW(scope, Rewriter);
  rewriter->editor = editor;
  rewriter->cuts = cuts_new(scope, editor->aig, editor->signatures->kernels);
  return rewriter;
}

static void place_leaves(Rewriter *rewriter, const SmallCut *cut, LibraryMatch match) {
  for (unsigned variable = 0; variable < LIBRARY_VARIABLES; variable++) {
    unsigned source = match.sources >> 2 * variable & 3;
    Node leaf = source < cut->size ? cut->leaves[source] : 0;
    rewriter->images[1 + variable] =
        (Image){lit_not_if(lit_of(leaf), match.negations >> variable & 1),
                rewriter->editor->aig->level[leaf], 0, 0};
  }
  rewriter->cut_number++;
}

static Lit image_lit(const Rewriter *rewriter, Lit library_lit) {
  return candidate_not_if(rewriter->images[lit_node(library_lit)].lit, lit_negated(library_lit));
}

static Image look_up(const Rewriter *rewriter, LibraryGate gate, Node root) {
  const Aig *aig = rewriter->editor->aig;
  Lit a = image_lit(rewriter, gate.a), b = image_lit(rewriter, gate.b);
  Lit lit = a == LIT_NONE || b == LIT_NONE ? LIT_NONE : aig_find(aig, a, b);
  uint32_t level = 1 + max_u32(rewriter->images[lit_node(gate.a)].level,
                               rewriter->images[lit_node(gate.b)].level);
  if (lit != LIT_NONE && !aig_is_editable(aig, lit_node(lit)))
    level = max_u32(level, aig_lit_level(aig, lit));
  uint32_t cost = lit == LIT_NONE         ? 1
                  : lit_node(lit) == root ? FORBIDDEN
                                          : !aig->refs[lit_node(lit)];
  return (Image){lit, level, cost, rewriter->cut_number};
}

// The gates of the class that the graph has outside the MFFC, which are all that can make a circuit
// cheaper than its size. They are found from the leaves up, so most gates are never looked at.
typedef struct {
  LibraryGateSet fed, ready;         // gates of which one fanin has been found, and both
  uint64_t sharing[MOST_SHARED + 1]; // the circuits that have at least so many found gates
} Shared;

static void start_from_leaves(const Rewriter *rewriter, const LibraryClass *class, Shared *shared) {
  const Aig *aig = rewriter->editor->aig;
  uint32_t partners[LIBRARY_VARIABLES], bits[LIBRARY_VARIABLES];
  *shared = (Shared){.sharing = {~(uint64_t)0}};
#pragma GCC unroll 4
  for (unsigned j = 0; j < LIBRARY_VARIABLES; j++) {
    Node leaf = lit_node(rewriter->images[1 + j].lit);
    uint64_t is_shared = -(uint64_t)(aig->refs[leaf] > 1); // The MFFC holds one reference.
    partners[j] = aig->partners[leaf] & (uint32_t)is_shared;
    bits[j] = partner_bit(leaf);
    uint64_t joined[2] = {0};
#pragma GCC unroll 4
    for (unsigned i = 0; i < j; i++) {
      uint64_t joins = -(uint64_t)(((partners[i] & bits[j]) != 0) & ((partners[j] & bits[i]) != 0));
      for (int w = 0; w < 2; w++)
        joined[w] |= class->fanouts[i].words[w] & joins;
    }
    for (int w = 0; w < 2; w++) {
      shared->ready.words[w] |= class->fanouts[j].words[w] & joined[w];
      shared->fed.words[w] |= class->fanouts[j].words[w] & is_shared;
    }
  }
}

static void find_shared(Rewriter *rewriter, const LibraryClass *class, Shared *shared) {
  const Aig *aig = rewriter->editor->aig;
  Image *images = rewriter->images;
  start_from_leaves(rewriter, class, shared);
  for (unsigned w = 0; w < 2; w++)
    while (shared->ready.words[w]) {
      unsigned index = w * WORD_BITS + (unsigned)__builtin_ctzll(shared->ready.words[w]);
      shared->ready.words[w] &= shared->ready.words[w] - 1;
      LibraryGate gate = library_gates[class->first_gate + index];
      Lit lit = aig_find_gate(
          aig, fanins_of(lit_not_if(images[lit_node(gate.a)].lit, lit_negated(gate.a)),
                         lit_not_if(images[lit_node(gate.b)].lit, lit_negated(gate.b))));
      if (lit == LIT_NONE || !aig->refs[lit_node(lit)])
        continue;
      images[LIBRARY_FIRST_GATE + index].lit = lit;
      const LibraryUses *uses = &library_uses[class->first_gate + index];
      for (int v = 0; v < 2; v++) {
        shared->ready.words[v] |= shared->fed.words[v] & uses->fanouts.words[v];
        shared->fed.words[v] |= uses->fanouts.words[v];
      }
      for (int count = MOST_SHARED; count > 0; count--)
        shared->sharing[count] |= shared->sharing[count - 1] & uses->circuits;
    }
}

// The circuits that may cost at most `cost` gates.
static uint64_t affordable(const LibraryClass *class, const Shared *shared, uint32_t cost) {
  uint64_t circuits = shared->sharing[MOST_SHARED];
  for (uint32_t count = 0; count < MOST_SHARED; count++)
    circuits |= shared->sharing[count] &
                (((uint64_t)1 << class->up_to_size[min_u32(cost + count, LIBRARY_MAX_SIZE)]) - 1);
  return circuits;
}

static void try_circuit(Rewriter *rewriter, const LibraryGate *gates, Choice choice, Choice *best) {
  Node root = rewriter->editor->mffc.root;
  for (unsigned i = 0; i < choice.circuit->size; i++) {
    unsigned node = choice.circuit->gates[i];
    Image *image = &rewriter->images[node];
    if (image->cut != rewriter->cut_number)
      *image = look_up(rewriter, gates[node - LIBRARY_FIRST_GATE], root);
    choice.gain -= (int)image->cost;
    if (choice.gain < best->gain)
      return;
  }
  uint32_t level = rewriter->images[lit_node(choice.circuit->output)].level;
  choice.rank = rewriter->options->wander ? choice.rank : level;
  if (level <= aig_deadline(rewriter->editor->aig, root) &&
      (choice.gain > best->gain || choice.rank < best->rank))
    *best = choice;
}

// A circuit that would lose the draw among equals is looked up only if it may be better.
static void try_circuits(Rewriter *rewriter, const LibraryClass *class, const Shared *shared,
                         Choice choice, Choice *best) {
  uint32_t cost = (uint32_t)(choice.gain - best->gain);
  uint64_t left = affordable(class, shared, cost);
  uint64_t better =
      left && cost && rewriter->options->wander ? affordable(class, shared, cost - 1) : 0;
  for (; left; left &= left - 1) {
    unsigned index = (unsigned)__builtin_ctzll(left);
    if (rewriter->options->wander) {
      choice.rank = random_below(&rewriter->editor->random, UINT32_MAX);
      if (choice.rank >= best->rank && !(better >> index & 1))
        continue;
    }
    choice.circuit = &library_circuits[class->first_circuit + index];
    try_circuit(rewriter, &library_gates[class->first_gate], choice, best);
  }
}

// A leaf that is lower than the root cannot have moved into its TFO since the cut was found.
static bool is_usable(const Aig *aig, const SmallCut *cut, Node root) {
  for (unsigned i = 0; i < cut->size; i++)
    if (aig_is_dead(aig, cut->leaves[i]) || aig->level[cut->leaves[i]] >= aig->level[root])
      return false;
  return true;
}

static void try_cut(Rewriter *rewriter, Node root, const SmallCut *cut, Choice *best) {
  Mffc *mffc = &rewriter->editor->mffc;
  int freed = (int)mffc_detach(mffc, root, cut->leaves, cut->size);
  if (freed >= best->gain) {
    LibraryMatch match = library_matches[cut->table];
    const LibraryClass *class = &library_classes[match.class_index];
    place_leaves(rewriter, cut, match);
    Shared shared;
    find_shared(rewriter, class, &shared);
    try_circuits(rewriter, class, &shared, (Choice){cut, NULL, freed, 0}, best);
  }
  mffc_attach(mffc);
}

static Lit draft_choice(Rewriter *rewriter, const Choice *choice) {
  LibraryMatch match = library_matches[choice->cut->table];
  const LibraryGate *gates = &library_gates[library_classes[match.class_index].first_gate];
  place_leaves(rewriter, choice->cut, match);
  for (unsigned i = 0; i < choice->circuit->size; i++) {
    unsigned node = choice->circuit->gates[i];
    LibraryGate gate = gates[node - LIBRARY_FIRST_GATE];
    rewriter->images[node].lit = candidate_and(&rewriter->editor->mffc, image_lit(rewriter, gate.a),
                                               image_lit(rewriter, gate.b));
  }
  return candidate_not_if(image_lit(rewriter, choice->circuit->output),
                          match.negations >> OUTPUT_NEGATION & 1);
}

static void rewrite(Rewriter *rewriter, Node root) {
  const Aig *aig = rewriter->editor->aig;
  Choice best = {.gain = rewriter->options->least_gain, .rank = UINT32_MAX};
  CutList list = cuts_of(&rewriter->cuts, root);
  SmallCut cuts[SIMD_MAX_CUTS];
  for (uint32_t i = 1; i < list.count; i++) // That table is too large for the first cache.
    __builtin_prefetch(&library_matches[cut_row(list, CUT_TABLE)[i]]);
  for (uint32_t i = 1; i < list.count; i++) {
    SmallCut *cut = &cuts[i];
    *cut = cut_at(list, i);
    bool is_root = cut->size == 2 && cut->leaves[0] == aig_fanin_node(aig, root, 0) &&
                   cut->leaves[1] == aig_fanin_node(aig, root, 1);
    if (!is_root && is_usable(aig, cut, root))
      try_cut(rewriter, root, cut, &best);
  }
  Lit candidate = best.cut ? draft_choice(rewriter, &best) : LIT_NONE;
  if (candidate != LIT_NONE)
    editor_commit(rewriter->editor, root, candidate,
                  &(ProofHints){best.cut->leaves, .leaf_count = best.cut->size});
}

void rewrite_pass(Rewriter *rewriter, const RewriteOptions *options) {
  rewriter->options = options;
  cuts_reset(&rewriter->cuts);
  for (Node root; (root = editor_next_root(rewriter->editor));)
    rewrite(rewriter, root);
}
