#include "start/threshold.h"

#include "start/adders.h"

#include <stdlib.h>
#include <string.h>

enum { N = MOST_SPECIFIED_INPUTS, LEAST_INPUTS = 4, MOST_OUTPUTS = 6 };
// Weights are first learnt with this many bits below one step of the outputs, then rounded to few.
enum { FINE_BITS = 16, MOST_COARSE_BITS = 11, LEARNING_STEPS = 1 << 19 };
enum { MOST_WITNESSES = 512, ROUNDING_STEPS = 30000, MOST_FOUND = 2 };

typedef struct {
  StartPool *pool;
  uint32_t inputs, rows;
  uint8_t *values; // per minterm: the outputs as a number
  int32_t top;     // the highest of them
  int32_t fine[N];

  // Rounded weights must keep these minterms in order; the others are checked now and then.
  uint32_t bits;
  int32_t weights[N];
  uint32_t witnesses[MOST_WITNESSES], witness_count;
  int32_t *excess; // per minterm
} Fit;

// The bit that changes most often is taken for the lowest.
static void read_values(Fit *fit) {
  const Specification *wanted = fit->pool->wanted;
  uint32_t changes[MOST_OUTPUTS] = {0};
  for (uint32_t output = 0; output < wanted->outputs; output++)
    for (uint32_t input = 0; input < fit->inputs; input++)
      for (size_t word = 0; word < wanted->sets.words; word++) {
        const Word *table = specified_ones(wanted, output);
        changes[output] +=
            (uint32_t)__builtin_popcountll(table[word] ^ table_flipped(table, input, word));
      }
  for (uint32_t output = 0; output < wanted->outputs; output++) {
    uint32_t place = 0;
    for (uint32_t other = 0; other < wanted->outputs; other++)
      place += changes[other] + (other < output) > changes[output];
    for (uint32_t minterm = 0; minterm < fit->rows; minterm++)
      fit->values[minterm] |=
          (uint8_t)(table_bit(specified_ones(wanted, output), minterm) << place);
  }
  for (uint32_t minterm = 0; minterm < fit->rows; minterm++)
    fit->top = fit->values[minterm] > fit->top ? fit->values[minterm] : fit->top;
}

// The mean rise per input is a first weight. Returns false if an input makes the value go both
// ways.
static bool guess_weights(Fit *fit) {
  for (uint32_t input = 0; input < fit->inputs; input++) {
    int64_t rise = 0, travel = 0;
    for (uint32_t minterm = 0; minterm < fit->rows; minterm++) {
      int step = fit->values[minterm | 1U << input] - fit->values[minterm];
      rise += step;
      travel += abs(step);
    }
    if (llabs(rise) != travel)
      return false;
    fit->fine[input] = (int32_t)(rise * (2 << FINE_BITS) / fit->rows);
  }
  return true;
}

static int32_t sum_at(const int32_t *weights, uint32_t minterm) {
  int32_t sum = 0;
  for (; minterm; minterm &= minterm - 1)
    sum += weights[__builtin_ctz(minterm)];
  return sum;
}

// Relaxation: each minterm whose sum is out of its range moves the weights just far enough. Returns
// whether the errors have all but ceased.
static bool learn_weights(Fit *fit) {
  enum { STEP = 1 << FINE_BITS, MARGIN = 32, RARE = 1024 };
  int32_t bias = 0, errors = 0;
  for (uint32_t turn = 0; turn < LEARNING_STEPS; turn++) {
    uint32_t minterm = random_below(fit->pool->random, fit->rows);
    int32_t value = fit->values[minterm];
    int32_t excess = bias + sum_at(fit->fine, minterm) - value * STEP;
    int32_t error = value && excess < 0                  ? MARGIN - excess
                    : value < fit->top && excess >= STEP ? STEP - MARGIN - excess
                                                         : 0;
    errors += error && turn >= LEARNING_STEPS / 2;
    error = 3 * error / (int32_t)(fit->inputs + 1);
    for (uint32_t input = 0; error && input < fit->inputs; input++) {
      int32_t change = minterm >> input & 1 ? error : -error;
      fit->fine[input] += change;
      bias -= change / 2;
    }
    bias += error / 2;
    if (abs(bias) > STEP << (MOST_OUTPUTS + 4))
      return false;
  }
  return errors < LEARNING_STEPS / RARE;
}

// Where the sums lie within their steps: the lowest must not fall below its step, and the highest
// not leave it.
typedef struct {
  int32_t low, high;
  uint32_t lowest, highest;
} Reach;

static void widen(const Fit *fit, Reach *reach, uint32_t minterm) {
  int32_t value = fit->values[minterm], excess = fit->excess[minterm];
  if (value && excess < reach->low) {
    reach->low = excess;
    reach->lowest = minterm;
  }
  if (value < fit->top && excess > reach->high) {
    reach->high = excess;
    reach->highest = minterm;
  }
}

static Reach reach_of(const Fit *fit, bool everywhere) {
  Reach reach = {INT32_MAX / 4, INT32_MIN / 4, 0, 0};
  for (uint32_t i = 0; i < (everywhere ? fit->rows : fit->witness_count); i++) {
    uint32_t minterm = everywhere ? i : fit->witnesses[i];
    fit->excess[minterm] = sum_at(fit->weights, minterm) - (fit->values[minterm] << fit->bits);
    widen(fit, &reach, minterm);
  }
  return reach;
}

// 0 if some constant puts every sum into its step.
static uint32_t overflow(const Fit *fit, Reach reach) {
  int32_t over = reach.high - reach.low - ((1 << fit->bits) - 1);
  return over > 0 ? (uint32_t)over : 0;
}

static uint32_t addend_count(const Fit *fit) {
  uint32_t count = 0;
  for (uint32_t input = 0; input < fit->inputs; input++)
    count += signed_digits(fit->weights[input]);
  return count;
}

// Half of the moves narrow the reach between the two extreme witnesses.
static void nudge(Fit *fit, Reach reach) {
  Random *random = fit->pool->random;
  for (uint32_t moves = 1 + random_below(random, 3); moves--;) {
    uint32_t input = random_below(random, fit->inputs);
    int32_t towards = (int32_t)(reach.lowest >> input & 1) - (int32_t)(reach.highest >> input & 1);
    fit->weights[input] += towards && random_below(random, 2) ? towards
                           : random_below(random, 2)          ? 1
                                                              : -1;
  }
}

// A random walk among whole weights, for those that fit with the fewest bits to add.
static bool round_weights(Fit *fit) {
  enum { OVERFLOW_COST = 3, UPHILL_ODDS = 3 };
  int32_t best[N], kept[N];
  for (uint32_t input = 0; input < fit->inputs; input++)
    fit->weights[input] =
        (int32_t)(((int64_t)fit->fine[input] * (2 << fit->bits) / (1 << FINE_BITS) +
                   (fit->fine[input] < 0 ? -1 : 1)) /
                  2);
  uint32_t least = UINT32_MAX, cost = UINT32_MAX;
  for (uint32_t step = 0; step < ROUNDING_STEPS && fit->witness_count < MOST_WITNESSES; step++) {
    Reach reach = reach_of(fit, false);
    if (!overflow(fit, reach) && addend_count(fit) < least) {
      reach = reach_of(fit, true);
      if (overflow(fit, reach)) {
        fit->witnesses[fit->witness_count++] = reach.lowest;
        fit->witnesses[fit->witness_count++] = reach.highest;
        cost = UINT32_MAX;
      } else {
        least = addend_count(fit);
        memcpy(best, fit->weights, sizeof best);
      }
    }
    uint32_t now = OVERFLOW_COST * overflow(fit, reach) + addend_count(fit), allowed = cost;
    while (allowed < now && !random_below(fit->pool->random, UPHILL_ODDS))
      allowed++;
    if (now <= allowed) {
      cost = now;
      memcpy(kept, fit->weights, sizeof kept);
    }
    memcpy(fit->weights, kept, sizeof kept);
    nudge(fit, reach);
  }
  if (least != UINT32_MAX)
    memcpy(fit->weights, best, sizeof best);
  return least != UINT32_MAX;
}

// The constant also lifts the sum by whole ranges of the outputs, until it cannot be negative.
static void enter_sum(Fit *fit, bool chain) {
  int32_t constant = -reach_of(fit, true).low, lowest = constant, highest = constant;
  Circuit *circuit = start_pool_blank(fit->pool);
  Addends addends = addends_new(circuit);
  for (uint32_t input = 0; input < fit->inputs; input++) {
    addends_put(&addends, fit->pool->inputs[input], fit->weights[input]);
    *(fit->weights[input] < 0 ? &lowest : &highest) += fit->weights[input];
  }
  int32_t range = 1 << (fit->bits + fit->pool->wanted->outputs);
  int32_t lift = lowest < 0 ? (range - 1 - lowest) / range * range : 0;
  addends.constant += (uint32_t)(constant + lift);
  Lit bits[SUM_BITS];
  addends_sum(&addends, chain, bits);
  uint32_t end = fit->bits;
  while (end < SUM_BITS && (highest + lift) >> end)
    end++;
  start_pool_add_over(fit->pool, circuit, bits + fit->bits, end - fit->bits);
}

void start_from_thresholds(StartPool *pool) {
  const Specification *wanted = pool->wanted;
  if (wanted->inputs < LEAST_INPUTS || wanted->outputs > MOST_OUTPUTS)
    return;
  Fit fit = {pool, wanted->inputs, 1U << wanted->inputs,
             .values = NEW_ZEROED(pool->work, uint8_t, 1U << wanted->inputs),
             .excess = NEW_ARRAY(pool->work, int32_t, 1U << wanted->inputs)};
  read_values(&fit);
  if (!fit.top || !guess_weights(&fit) || !learn_weights(&fit))
    return;
  for (uint32_t found = 0; found < MOST_FOUND && fit.bits++ < MOST_COARSE_BITS;) {
    fit.witness_count = 0;
    if (!round_weights(&fit))
      continue;
    enter_sum(&fit, false);
    enter_sum(&fit, true);
    found++;
  }
}
