#include "aig/draft.h"

#include "aig/links.h"

Lit aig_draft_and(Aig *aig, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  Lit found = fanins_fold(fanins);
  if (found == LIT_NONE && !aig_is_draft(aig, lit_node(fanins.high)))
    found = aig_find_gate(aig, fanins);
  if (found != LIT_NONE)
    return found;
  if (aig->draft_end == aig->capacity)
    aig_grow(aig, (size_t)aig->draft_end + 1);
  Node draft = aig->draft_end++;
  aig->fanins[2 * (size_t)draft] = fanins.low;
  aig->fanins[2 * (size_t)draft + 1] = fanins.high;
  aig->level[draft] = aig_and_level(aig, a, b);
  aig->refs[draft] = 0;
  return lit_of(draft);
}

Lit aig_draft_or(Aig *aig, Lit a, Lit b) {
  return lit_not(aig_draft_and(aig, lit_not(a), lit_not(b)));
}

Lit aig_draft_xor(Aig *aig, Lit a, Lit b) {
  Lit only_a = aig_draft_and(aig, a, lit_not(b));
  Lit only_b = aig_draft_and(aig, lit_not(a), b);
  return aig_draft_or(aig, only_a, only_b);
}

// Real gates take the drafts' numbers, so the drafts are copied first: two literals each, or
// LIT_NONE for one that `top` does not need.
static void copy_needed_drafts(Aig *aig, Node top, Vec *copy) {
  Node first = aig->count;
  vec_fill(copy, 2 * (size_t)(top - first + 1), LIT_NONE);
  copy->at[2 * (size_t)(top - first)] = LIT_FALSE;
  for (Node draft = top + 1; draft-- > first;) {
    Lit *fanins = &copy->at[2 * (size_t)(draft - first)];
    if (fanins[0] == LIT_NONE)
      continue;
    for (int side = 0; side < 2; side++) {
      fanins[side] = aig_fanin(aig, draft, side);
      if (aig_is_draft(aig, lit_node(fanins[side])))
        copy->at[2 * (size_t)(lit_node(fanins[side]) - first)] = LIT_FALSE;
    }
  }
}

// Once a draft is built, the first of its two places in the copy holds its real literal.
static Lit real_lit(const Vec *copy, Node first, Lit lit) {
  if (lit_node(lit) < first)
    return lit;
  return lit_not_if(copy->at[2 * (size_t)(lit_node(lit) - first)], lit_negated(lit));
}

Lit aig_draft_realise(Aig *aig, Lit lit, Node forbidden) {
  Node first = aig->count;
  bool allowed = lit_node(lit) != forbidden;
  Vec *copy = &aig->scratch;
  if (aig_is_draft(aig, lit_node(lit))) {
    copy_needed_drafts(aig, lit_node(lit), copy);
    for (uint32_t i = 0; i < copy->count; i += 2)
      if (copy->at[i] != LIT_NONE) {
        Lit a = real_lit(copy, first, copy->at[i]), b = real_lit(copy, first, copy->at[i + 1]);
        copy->at[i] = aig_and(aig, a, b);
        // Drafts are not hashed, so two can turn out equal and fold into gates that exist.
        allowed &= lit_node(copy->at[i]) != forbidden;
      }
    lit = real_lit(copy, first, lit);
  }
  aig_draft_clear(aig);
  aig->refs[lit_node(lit)] += allowed;
  for (Node gate = aig->count; gate-- > first;)
    aig_delete_dangling(aig, gate);
  aig->refs[lit_node(lit)] -= allowed;
  return allowed ? lit : LIT_NONE;
}
