#include "start/symmetry.h"

#include "start/adders.h"

enum { LEAST_GROUP = 3 };

typedef struct {
  Lit members[MOST_SPECIFIED_INPUTS];
  uint32_t count;
} Group;

// Whether exchanging input a with b, or with its complement, changes no output.
static bool are_symmetric(const Specification *wanted, uint32_t a, uint32_t b, bool complement) {
  for (uint32_t output = 0; output < wanted->outputs; output++) {
    const Word *table = specified_ones(wanted, output);
    for (size_t word = 0; word < wanted->sets.words; word++) {
      Word moved = table_variable(a, word) ^ table_variable(b, word) ^ -(Word)complement;
      if ((table_flipped(table, a, word) ^ table_flipped(table, b, word)) & ~moved)
        return false;
    }
  }
  return true;
}

static bool is_used(const Specification *wanted, uint32_t input) {
  for (uint32_t output = 0; output < wanted->outputs; output++)
    if (table_depends(specified_ones(wanted, output), wanted->sets.words, input))
      return true;
  return false;
}

static bool joins(const Specification *wanted, Group *group, uint32_t input) {
  for (int complement = 0; complement < 2; complement++)
    if (are_symmetric(wanted, lit_node(group->members[0]) - 1, input, complement)) {
      group->members[group->count++] = lit_not_if(lit_of(1 + input), complement);
      return true;
    }
  return false;
}

static uint32_t find_groups(const Specification *wanted, Group *groups) {
  uint32_t count = 0;
  for (uint32_t input = 0; input < wanted->inputs; input++) {
    if (!is_used(wanted, input))
      continue;
    uint32_t group = 0;
    while (group < count && !joins(wanted, &groups[group], input))
      group++;
    if (group == count)
      groups[count++] = (Group){{lit_of(1 + input)}, 1};
  }
  return count;
}

// With `spare_one`, a group of even size leaves a member out, which spares the half adders.
static void count_ones(StartPool *pool, const Group *groups, uint32_t count, bool chain,
                       bool spare_one) {
  Circuit *circuit = start_pool_blank(pool);
  Lit signals[MOST_SPECIFIED_INPUTS], bits[SUM_BITS];
  uint32_t signal_count = 0;
  for (const Group *group = groups; group < groups + count; group++) {
    uint32_t counted = group->count < LEAST_GROUP ? 0 : group->count;
    counted -= spare_one && counted && counted % 2 == 0;
    for (uint32_t i = counted; i < group->count; i++)
      signals[signal_count++] = group->members[i];
    Addends addends = addends_new(circuit);
    for (uint32_t i = 0; i < counted; i++)
      addends_put(&addends, group->members[i], 1);
    addends_sum(&addends, chain, bits);
    for (uint32_t bit = 0; counted >> bit; bit++)
      signals[signal_count++] = bits[bit];
  }
  start_pool_add_over(pool, circuit, signals, signal_count);
}

// Batcher's odd-even merge sort. The ones come first.
static void sort(Circuit *circuit, Lit *lits, uint32_t count) {
  for (uint32_t run = 1; run < count; run *= 2)
    for (uint32_t gap = run; gap; gap /= 2)
      for (uint32_t first = gap % run; first + gap < count; first += 2 * gap)
        for (uint32_t i = first; i < first + gap && i + gap < count; i++)
          if (i / (2 * run) == (i + gap) / (2 * run)) {
            Lit either = circuit_or(circuit, lits[i], lits[i + gap]);
            lits[i + gap] = circuit_and(circuit, lits[i], lits[i + gap]);
            lits[i] = either;
          }
}

// An output changes its value at some counts of ones, and a sorted signal says if one is reached.
static void sort_and_select(StartPool *pool, const Group *group) {
  Circuit *circuit = start_pool_blank(pool);
  Group sorted = *group;
  sort(circuit, sorted.members, sorted.count);
  uint32_t all_ones = 0;
  for (uint32_t i = 0; i < group->count; i++)
    all_ones |= (uint32_t)!lit_negated(group->members[i]) << (lit_node(group->members[i]) - 1);
  for (uint32_t output = 0; output < pool->wanted->outputs; output++) {
    const Word *table = specified_ones(pool->wanted, output);
    bool above = table_bit(table, all_ones);
    Lit lit = lit_not_if(LIT_FALSE, above);
    for (uint32_t i = group->count, minterm = all_ones; i-- > 0;) {
      minterm ^= 1U << (lit_node(group->members[i]) - 1);
      if (table_bit(table, minterm) != above)
        lit = lit_not_if(circuit_and(circuit, sorted.members[i], lit_not_if(lit, !above)), !above);
      above = table_bit(table, minterm);
    }
    vec_push(&circuit->outputs, lit);
  }
  start_pool_add(pool, circuit);
}

void start_from_symmetry(StartPool *pool) {
  Group groups[MOST_SPECIFIED_INPUTS];
  uint32_t count = find_groups(pool->wanted, groups), largest = 0;
  for (uint32_t i = 0; i < count; i++)
    largest = max_u32(largest, groups[i].count);
  if (largest < LEAST_GROUP)
    return;
  for (int variant = 0; variant < 4; variant++)
    count_ones(pool, groups, count, variant & 1, variant & 2);
  if (count == 1)
    sort_and_select(pool, groups);
}
