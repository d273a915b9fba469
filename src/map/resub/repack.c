#include "map/resub/repack.h"

#include "base/bits.h"
#include "map/target/temperature.h"

#include <string.h>

enum { MOST_INPUTS = 12, MOST_WORDS = 1 << (MOST_INPUTS - VARIABLES_IN_WORD), MOST_MERGED = 6 };

// A cone of tables as one function.
typedef struct {
  Node gates[MOST_MERGED]; // the root first, and each before its fanins
  uint32_t gate_count;
  Node inputs[MOST_INPUTS + TABLE_MOST_INPUTS];
  uint32_t count;
  Word table[MOST_WORDS];
} Cone;

static uint32_t position_of(const Node *nodes, uint32_t count, Node node) {
  uint32_t position = 0;
  while (position < count && nodes[position] != node)
    position++;
  return position;
}

static uint32_t new_inputs(const MappedNetwork *net, const Cone *cone, Node gate) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < net->gates[gate].local.count; i++)
    count += position_of(cone->inputs, cone->count, net_fanin(net, gate, i)) == cone->count;
  return count;
}

static void take_in(const MappedNetwork *net, Cone *cone, uint32_t position) {
  Node gate = cone->gates[cone->gate_count++] = cone->inputs[position];
  cone->inputs[position] = cone->inputs[--cone->count];
  for (uint32_t i = 0; i < net->gates[gate].local.count; i++)
    if (position_of(cone->inputs, cone->count, net_fanin(net, gate, i)) == cone->count)
      cone->inputs[cone->count++] = net_fanin(net, gate, i);
}

static bool is_private(const MappedNetwork *net, const Cone *cone, Node node) {
  const Gate *gate = &net->gates[node];
  if (!net_is_gate(net, node) || gate->is_output || gate->refs > cone->gate_count)
    return false;
  for (GatePin pin = gate->first_out; pin; pin = net_next_pin(net, pin))
    if (position_of(cone->gates, cone->gate_count, pin_gate(pin)) == cone->gate_count)
      return false;
  return true;
}

// Takes in the private input that adds the fewest others, if the cone then has at most `most`.
static bool grow(const MappedNetwork *net, Cone *cone, uint32_t most) {
  uint32_t best = cone->count, least = most + 1;
  for (uint32_t i = 0; i < cone->count && cone->gate_count < MOST_MERGED; i++) {
    uint32_t count = is_private(net, cone, cone->inputs[i])
                         ? cone->count - 1 + new_inputs(net, cone, cone->inputs[i])
                         : least;
    best = count < least ? i : best;
    least = min_u32(least, count);
  }
  if (best == cone->count)
    return false;
  take_in(net, cone, best);
  return true;
}

static Word evaluate(const LocalFunction *function, const Word *inputs) {
  Word values[1 << (TRUTH_VARIABLES - 1)];
  uint32_t count = (1U << function->count) / 2;
  if (!count)
    return function->truth.words[0];
  for (uint32_t m = 0; m < count; m++)
    values[m] = (-(Word)table_bit(function->truth.words, 2 * m) & ~inputs[0]) |
                (-(Word)table_bit(function->truth.words, 2 * m + 1) & inputs[0]);
  for (uint32_t i = 1; count /= 2; i++)
    for (size_t m = 0; m < count; m++)
      values[m] = (values[2 * m] & ~inputs[i]) | (values[2 * m + 1] & inputs[i]);
  return values[0];
}

static void tabulate(const MappedNetwork *net, Cone *cone) {
  uint8_t sources[MOST_MERGED][TABLE_MOST_INPUTS] = {0}; // an input of the cone, or then a gate
  for (uint32_t g = 0; g < cone->gate_count; g++)
    for (uint32_t i = 0; i < net->gates[cone->gates[g]].local.count; i++) {
      Node fanin = net_fanin(net, cone->gates[g], i);
      uint32_t position = position_of(cone->inputs, cone->count, fanin);
      sources[g][i] = (uint8_t)(position < cone->count
                                    ? position
                                    : position + position_of(cone->gates, cone->gate_count, fanin));
    }
  for (size_t word = 0; word < table_words(cone->count); word++) {
    Word values[MOST_INPUTS + MOST_MERGED] = {0}, inputs[TABLE_MOST_INPUTS] = {0};
    for (uint32_t i = 0; i < cone->count; i++)
      values[i] = table_variable(i, word);
    for (uint32_t g = cone->gate_count; g-- > 0;) {
      const LocalFunction *function = &net->gates[cone->gates[g]].local;
      for (uint32_t i = 0; i < function->count; i++)
        inputs[i] = values[sources[g][i]];
      values[cone->count + g] = evaluate(function, inputs);
    }
    cone->table[word] = values[cone->count];
  }
}

// The first `bound` inputs go to the lower table alone. For each value of the others, the function
// is a row over those: a constant, or the lower table's function there, or its complement.
typedef struct {
  uint32_t bound, free;
  Word rows[1 << (TABLE_MOST_INPUTS - 1)];  // complemented to start with 0
  uint32_t shared;                          // a bit per free input that the lower table has too
  Word lower[1 << (TABLE_MOST_INPUTS - 1)]; // its row, by the values of the shared inputs
} Split;

static Word row_of(const Cone *cone, uint32_t bound, uint32_t values) {
  uint32_t bit = values << bound;
  return cone->table[bit / WORD_BITS] >> bit % WORD_BITS & ~(Word)0 >> (WORD_BITS - (1U << bound));
}

// Returns false as soon as there are more kinds of row than `most`.
static bool read_rows(const Cone *cone, Split *split, uint32_t most) {
  Word kinds[1 << (TABLE_MOST_INPUTS - 1)] = {0},
                                       all = ~(Word)0 >> (WORD_BITS - (1U << split->bound));
  uint32_t count = 1;
  for (uint32_t values = 0; values < 1U << split->free; values++) {
    Word row = row_of(cone, split->bound, values);
    row = split->rows[values] = row ^ (-(row & 1) & all);
    uint32_t kind = 0;
    while (kind < count && kinds[kind] != row)
      kind++;
    if (kind == count && count++ > most)
      return false;
    kinds[kind] = row;
  }
  return true;
}

static bool rows_agree(Split *split) {
  memset(split->lower, 0, sizeof(Word) << split->free);
  for (uint32_t values = 0; values < 1U << split->free; values++) {
    Word *lower = &split->lower[values & split->shared], row = split->rows[values];
    if (row && *lower && *lower != row)
      return false;
    *lower |= row;
  }
  return true;
}

// Shares as few inputs as it can, and no more than `most`.
static bool share_inputs(Split *split, uint32_t most) {
  for (uint32_t count = 0; count <= most; count++)
    for (split->shared = 0; split->shared < 1U << split->free; split->shared++)
      if (count_ones(split->shared) == count && rows_agree(split))
        return true;
  return false;
}

static void set_bit(Truth *truth, uint32_t minterm, bool value) {
  truth->words[minterm / WORD_BITS] |= (Word)value << minterm % WORD_BITS;
}

static void finish(LocalFunction *function) {
  for (uint32_t variable = function->count; variable < TRUTH_VARIABLES; variable++)
    function->truth = truth_cofactor(function->truth, variable, false);
  function_simplify(function);
}

static LocalFunction lower_table(const Cone *cone, const Split *split) {
  LocalFunction lower = {0};
  for (uint32_t i = 0; i < cone->count; i++)
    if (i < split->bound || split->shared >> (i - split->bound) & 1)
      lower.inputs[lower.count++] = lit_of(cone->inputs[i]);
  uint32_t values = 0, minterm = 0;
  do {
    lower.truth.words[minterm / WORD_BITS] |= split->lower[values] << minterm % WORD_BITS;
    minterm += 1U << split->bound;
  } while ((values = (values - split->shared) & split->shared));
  finish(&lower);
  return lower;
}

static LocalFunction upper_table(const Cone *cone, const Split *split, Lit lower) {
  LocalFunction upper = {.inputs = {lower}, .count = 1 + split->free};
  for (uint32_t i = 0; i < split->free; i++)
    upper.inputs[1 + i] = lit_of(cone->inputs[split->bound + i]);
  for (uint32_t values = 0; values < 1U << split->free; values++) {
    bool at_zero = row_of(cone, split->bound, values) & 1;
    set_bit(&upper.truth, 2 * values, at_zero);
    set_bit(&upper.truth, 2 * values + 1, at_zero != (split->rows[values] != 0));
  }
  finish(&upper);
  return upper;
}

// A fanin that is not there yet arrives at `other`.
static Time arrival_of(const MappedNetwork *net, const LocalFunction *function, Time other) {
  Time arrivals[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < function->count; i++)
    arrivals[i] = lit_node(function->inputs[i]) < net->count
                      ? net->gates[lit_node(function->inputs[i])].arrival
                      : other;
  const DelayModel *model = &net->target->model;
  return gate_arrival(model, &model->prices[function->count], arrivals, function->count);
}

static void exchange(Cone *cone, uint32_t low, uint32_t high) {
  Node input = cone->inputs[low];
  cone->inputs[low] = cone->inputs[high];
  cone->inputs[high] = input;
  table_swap(cone->table, table_words(cone->count), low, high);
}

// Moves the inputs whose bit is set in `wanted` to the front. `order` has each input's bit.
static void bring_forward(Cone *cone, uint8_t *order, uint32_t wanted, uint32_t bound) {
  for (uint32_t low = 0, high = bound; low < bound; low++) {
    if (wanted >> order[low] & 1)
      continue;
    while (!(wanted >> order[high] & 1))
      high++;
    exchange(cone, low, high);
    uint8_t bit = order[low];
    order[low] = order[high];
    order[high] = bit;
  }
}

// The next larger number with as many ones, or else the smallest.
static uint32_t next_subset(uint32_t subset, uint32_t count) {
  uint32_t carried = subset + (subset & -subset);
  uint32_t next = carried | (subset ^ carried) >> (2 + __builtin_ctz(subset));
  return next >> count ? (1U << count_ones(subset)) - 1 : next;
}

// Makes the first split whose two tables have an area below `bound`.
static bool split_cone(MappedNetwork *net, Cone *cone, Area bound, uint32_t splits,
                       Random *random) {
  const Target *target = net->target;
  Node root = cone->gates[0];
  Split split;
  split.free = target->usual_size - 1;
  split.bound = cone->count - split.free;
  uint32_t spare = target->usual_size - split.bound, early = 0, first = 0;
  if (split.bound > VARIABLES_IN_WORD)
    return false;
  uint8_t order[MOST_INPUTS] = {0};
  for (uint32_t i = 0; i < cone->count; i++) {
    order[i] = (uint8_t)i;
    early |=
        (uint32_t)(net->gates[cone->inputs[i]].arrival + 2 * target->inverter->price.delays[0] <=
                   net->gates[root].required)
        << i;
  }
  if (count_ones(early) < split.bound)
    return false;
  tabulate(net, cone);
  while (count_ones(first) < split.bound)
    first |= 1U << random_below(random, cone->count);
  uint32_t subset = first;
  do {
    if (subset & ~early)
      continue;
    splits--;
    bring_forward(cone, order, subset, split.bound);
    if (!read_rows(cone, &split, 1U << spare) || !share_inputs(&split, spare))
      continue;
    LocalFunction lower = lower_table(cone, &split);
    LocalFunction upper = upper_table(cone, &split, lit_of(net->count));
    if (target->model.prices[lower.count].area + target->model.prices[upper.count].area >= bound ||
        arrival_of(net, &upper, arrival_of(net, &lower, 0)) > net->gates[root].required)
      continue;
    if (lower.count)
      net_add(net, &lower, 0);
    net_rewire(net, root, &upper, 0);
    return true;
  } while (splits && (subset = next_subset(subset, cone->count)) != first);
  return false;
}

static Area cone_area(const MappedNetwork *net, const Cone *cone) {
  Area area = 0;
  for (uint32_t i = 0; i < cone->gate_count; i++)
    area += net->gates[cone->gates[i]].price->area;
  return area;
}

bool repack(MappedNetwork *net, Node root, const RepackOptions *options, Random *random) {
  uint32_t size = net->target->usual_size, widest = min_u32(2 * size - 1, MOST_INPUTS);
  Cone cone, deeper;
  cone.gate_count = 0;
  cone.inputs[0] = root;
  cone.count = 1;
  take_in(net, &cone, 0);
  if (cone.count > widest || !grow(net, &cone, widest))
    return false;
  memcpy(&deeper, &cone, offsetof(Cone, table));
  while (grow(net, &deeper, min_u32(size + options->inputs_for_gain, widest)))
    if (deeper.count > size &&
        split_cone(net, &deeper, cone_area(net, &deeper), options->splits, random))
      return true;
  Area bound = cone_area(net, &cone) + random_bonus(options->temperature, random);
  return cone.count > size && cone.count <= size + options->inputs_for_play &&
         split_cone(net, &cone, bound, options->splits, random);
}
