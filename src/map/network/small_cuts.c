#include "map/network/small_cuts.h"

#include "map/target/compose.h"

enum { MOST_PARTIAL = 2 * SMALL_CUTS_PER_NODE };

// The leaves of one cut of each fanin so far.
typedef struct {
  SmallCut cut;
  const SmallCut *parts[CELL_TABLE_INPUTS];
} Partial;

static bool add_leaves(SmallCut *cut, const SmallCut *more) {
  for (uint32_t i = 0; i < more->size; i++) {
    uint32_t at = 0;
    while (at < cut->size && cut->leaves[at] < more->leaves[i])
      at++;
    if (at < cut->size && cut->leaves[at] == more->leaves[i])
      continue;
    if (cut->size == SMALL_CUT_LEAVES)
      return false;
    for (uint32_t j = cut->size++; j > at; j--)
      cut->leaves[j] = cut->leaves[j - 1];
    cut->leaves[at] = more->leaves[i];
  }
  return true;
}

static uint32_t extend(const Partial *from, uint32_t count, const SmallCut *cuts, uint32_t input,
                       Partial *to) {
  uint32_t found = 0;
  for (const Partial *partial = from; partial < from + count; partial++)
    for (const SmallCut *cut = cuts; cut->size && found < MOST_PARTIAL; cut++) {
      SmallCut merged = partial->cut;
      bool is_new = add_leaves(&merged, cut);
      for (uint32_t i = 0; is_new && i < found; i++)
        is_new = !small_cuts_match(&to[i].cut, &merged);
      if (!is_new)
        continue;
      to[found] = *partial;
      to[found].cut = merged;
      to[found++].parts[input] = cut;
    }
  return found;
}

static uint8_t table_of(const Partial *partial, const LocalFunction *local) {
  uint64_t inputs[CELL_TABLE_INPUTS], leaves[SMALL_CUT_LEAVES];
  for (uint32_t input = 0; input < local->count; input++) {
    const SmallCut *part = partial->parts[input];
    for (uint32_t i = 0, at = 0; i < part->size; i++) {
      while (partial->cut.leaves[at] != part->leaves[i])
        at++;
      leaves[i] = cell_input_table(at);
    }
    inputs[input] = cell_compose(part->table, leaves, part->size);
  }
  return (uint8_t)cell_compose(local->truth.words[0], inputs, local->count);
}

// The constant has no cuts, so a gate with a constant fanin has only itself.
static uint32_t find_cuts(const SmallCuts *cuts, const LocalFunction *local, SmallCut *found) {
  Partial lists[2][MOST_PARTIAL];
  lists[0][0] = (Partial){0};
  uint32_t count = local->count > 0;
  for (uint32_t i = 0; i < local->count; i++)
    count = extend(lists[i % 2], count, small_cuts_of(cuts, lit_node(local->inputs[i])), i,
                   lists[(i + 1) % 2]);
  count = min_u32(count, SMALL_CUTS_PER_NODE);
  for (uint32_t i = 0; i < count; i++) {
    found[i] = lists[local->count % 2][i].cut;
    found[i].table = table_of(&lists[local->count % 2][i], local);
  }
  return count;
}

SmallCuts small_cuts_new(Scope *scope, const MappedNetwork *net) {
  SmallCuts cuts = {net->count, vec_new(scope), NULL};
  size_t count = 0, capacity = 0;
  for (Node node = 0; node < net->count; node++) {
    cuts.cuts = scope_reserve(scope, cuts.cuts, &capacity, count + SMALL_CUTS_PER_NODE + 2,
                              sizeof(SmallCut));
    vec_push(&cuts.firsts, (uint32_t)count);
    const LocalFunction *local = &net->gates[node].local;
    if (node && local->count != 1)
      cuts.cuts[count++] = (SmallCut){{node}, 1, (uint8_t)cell_input_table(0)};
    count += find_cuts(&cuts, local, &cuts.cuts[count]);
    cuts.cuts[count++] = (SmallCut){0};
  }
  return cuts;
}
