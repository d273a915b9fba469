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

static void cover(Word table, Cubes *cubes) {
  Truth on = truth_of_table(&table, 1);
  cubes_cover(cubes, on, truth_not(on), SUM_VARIABLES);
}

static Sum sum_of(Word table) {
  Cubes cubes;
  cover(table, &cubes);
  Sum sum = {.count = (uint8_t)cubes.count, .gates = (uint8_t)(max_u32(cubes.literals, 1) - 1)};
  for (uint32_t i = 0; i < min_u32(cubes.count, SUM_MOST_CUBES); i++)
    for (uint32_t variable = 0; variable < SUM_VARIABLES; variable++)
      sum.supports[i] |= (uint8_t)(((cubes.cubes[i] >> 2 * variable & 3) != 0) << variable);
  return sum;
}

// Complementing a variable leaves the supports as they are, so many functions can share a slot.
static Word lower_by_flips(Word table) {
  for (uint32_t variable = SUM_VARIABLES; variable-- > 0;) {
    Word flipped = table_flipped(&table, variable, 0);
    table = flipped < table ? flipped : table;
  }
  return table;
}

void sums_of(Sums *sums, Word table, Sum found[2]) {
  Word plain = lower_by_flips(table), complement = lower_by_flips(~table);
  bool negated = complement < plain;
  table = negated ? complement : plain;
  Slot *slot = &sums->slots[random_mix(table) % SLOTS];
  if (slot->table != table || !(slot->sums[0].count | slot->sums[1].count))
    *slot = (Slot){table, {sum_of(table), sum_of(~table)}};
  found[0] = slot->sums[negated];
  found[1] = slot->sums[!negated];
}

static uint32_t weight_of(uint32_t level, uint32_t base) {
  return 1U << (max_u32(level, base) - base);
}

void weights_of(const uint32_t levels[SUM_VARIABLES], Weights *weights) {
  uint32_t latest = LEVEL_RANGE;
  for (uint32_t i = 0; i < SUM_VARIABLES; i++)
    latest = max_u32(latest, levels[i]);
  uint32_t base = weights->base = latest - LEVEL_RANGE;
  for (size_t half = 0; half < 2; half++, levels += 3) {
    uint32_t a = weight_of(levels[0], base), b = weight_of(levels[1], base),
             c = weight_of(levels[2], base), *sums = weights->halves[half];
    sums[0] = 0;
    sums[1] = a;
    sums[2] = b;
    sums[3] = a + b;
    sums[4] = c;
    sums[5] = a + c;
    sums[6] = b + c;
    sums[7] = a + b + c;
  }
}

static uint32_t log_rounded_up(uint32_t weight) {
  return 31 - (uint32_t)__builtin_clz(2 * max_u32(weight, 1) - 1);
}

static uint32_t height_of(uint32_t support, const Weights *weights) {
  return log_rounded_up(weights->halves[0][support % 8] + weights->halves[1][support / 8]);
}

uint32_t product_level(uint32_t variables, const Weights *weights) {
  return weights->base + height_of((1U << variables) - 1, weights);
}

uint32_t sum_level(const Sum *sum, const Weights *weights) {
  if (sum->count > SUM_MOST_CUBES)
    return NO_DEADLINE;
  uint32_t total = 0;
  for (uint32_t i = 0; i < sum->count; i++)
    total += 1U << height_of(sum->supports[i], weights);
  return weights->base + log_rounded_up(total);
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

Lit sum_draft(Word table, Aig *aig, const Lit *variables) {
  Cubes sum;
  cover(table, &sum);
  assert(sum.count <= SUM_MOST_CUBES);
  Lit products[SUM_MOST_CUBES];
  for (uint32_t i = 0; i < sum.count; i++) {
    Lit factors[SUM_VARIABLES];
    uint32_t count = 0;
    for (unsigned left = sum.cubes[i]; left; left &= left - 1)
      factors[count++] = lit_map(variables, (Lit)__builtin_ctz(left));
    products[i] = lit_not(draft_tree(aig, factors, count));
  }
  return lit_not(draft_tree(aig, products, sum.count));
}
