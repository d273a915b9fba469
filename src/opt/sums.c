#include "opt/sums.h"

#include "aig/draft.h"
#include "base/random.h"
#include "netlist/cubes.h"

enum { SLOTS = 1 << 14 };
// An input that is earlier than the latest by more than this many levels counts as that early.
enum { LEVEL_RANGE = 16 };

typedef struct {
  Word table;
  Sum sums[2]; // both empty in an unused slot
} Slot;

struct Sums {
  Slot slots[SLOTS];
};

Sums *sums_new(Scope *scope) {
  return NEW(scope, Sums);
}

static Sum sum_of(Word table) {
  Truth on = truth_of_table(&table, 1);
  Cubes cubes;
  cubes_cover(&cubes, on, truth_not(on), SUM_VARIABLES);
  Sum sum = {.count = (uint8_t)cubes.count, .gates = (uint8_t)(max_u32(cubes.literals, 1) - 1)};
  for (uint32_t i = 0; i < min_u32(cubes.count, SUM_MOST_CUBES); i++)
    sum.cubes[i] = cubes.cubes[i];
  return sum;
}

const Sum *sums_of(Sums *sums, Word table) {
  Slot *slot = &sums->slots[random_mix(table) % SLOTS];
  if (slot->table != table || !(slot->sums[0].count | slot->sums[1].count))
    *slot = (Slot){table, {sum_of(table), sum_of(~table)}};
  return slot->sums;
}

static uint32_t log_rounded_up(uint32_t weight) {
  return weight > 1 ? 32 - (uint32_t)__builtin_clz(weight - 1) : 0;
}

// By Kraft's inequality, inputs of levels l fit a tree of level L if the 2^l add up to at most 2^L.
// The weights are relative to the level that is returned.
static uint32_t weigh(const uint32_t *levels, uint32_t size, uint32_t weights[SUM_VARIABLES]) {
  uint32_t latest = LEVEL_RANGE;
  for (uint32_t i = 0; i < size; i++)
    latest = max_u32(latest, levels[i]);
  uint32_t base = latest - LEVEL_RANGE;
  for (uint32_t i = 0; i < size; i++)
    weights[i] = 1U << (max_u32(levels[i], base) - base);
  return base;
}

uint32_t product_level(const uint32_t *levels, uint32_t size) {
  uint32_t weights[SUM_VARIABLES], base = weigh(levels, size, weights), total = 0;
  for (uint32_t i = 0; i < size; i++)
    total += weights[i];
  return base + log_rounded_up(total);
}

uint32_t sum_level(const Sum *sum, const uint32_t *levels, uint32_t size) {
  if (sum->count > SUM_MOST_CUBES)
    return NO_DEADLINE;
  uint32_t weights[SUM_VARIABLES], base = weigh(levels, size, weights), total = 0;
  for (uint32_t i = 0; i < sum->count; i++) {
    uint32_t weight = 0;
    for (unsigned left = sum->cubes[i]; left; left &= left - 1)
      weight += weights[__builtin_ctz(left) / 2];
    total += 1U << log_rounded_up(weight);
  }
  return base + log_rounded_up(total);
}

// Ties go by number, so that different trees tend to join the same pairs.
static Lit take_earliest(const Aig *aig, Lit *lits, uint32_t *count) {
  uint32_t best = 0;
  for (uint32_t i = 1; i < *count; i++) {
    uint32_t level = aig_lit_level(aig, lits[i]), least = aig_lit_level(aig, lits[best]);
    if (level < least || (level == least && lits[i] < lits[best]))
      best = i;
  }
  Lit lit = lits[best];
  lits[best] = lits[--*count];
  return lit;
}

static Lit draft_tree(Aig *aig, Lit *lits, uint32_t count) {
  while (count > 1) {
    Lit a = take_earliest(aig, lits, &count), b = take_earliest(aig, lits, &count);
    Lit lit = lits[count++] = aig_draft_and(aig, a, b);
    if (aig_is_editable(aig, lit_node(lit)))
      aig_refresh_level(aig, lit_node(lit));
  }
  return count ? lits[0] : LIT_TRUE;
}

Lit sum_draft(const Sum *sum, Aig *aig, const Lit *variables) {
  Lit products[SUM_MOST_CUBES];
  for (uint32_t i = 0; i < sum->count; i++) {
    Lit factors[SUM_VARIABLES];
    uint32_t count = 0;
    for (unsigned left = sum->cubes[i]; left; left &= left - 1)
      factors[count++] = lit_map(variables, (Lit)__builtin_ctz(left));
    products[i] = lit_not(draft_tree(aig, factors, count));
  }
  return lit_not(draft_tree(aig, products, sum->count));
}
