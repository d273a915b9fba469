#include "netlist/formula.h"

#include "base/random.h"
#include "netlist/cubes.h"
#include "netlist/function.h"

#include <assert.h>
#include <string.h>

enum { SLOTS = 1 << 13, MOST_STORED_LITERALS = 1 << 20 };

// Multiplexers alone take 3 * 255 gates, and a cover is given up once it takes more than they did.
typedef struct {
  Lit fanins[2 * FORMULA_MOST_GATES];
  uint32_t gates;
} Gates;

typedef struct {
  Truth truth;
  uint32_t first, gates;
  Lit output; // LIT_FALSE in an empty slot, which is right for its table
} Slot;

struct Formulas {
  Slot slots[SLOTS];
  Vec fanins;
  Gates work;
};

static Lit add_and(Gates *gates, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  if (fanins_fold(fanins) != LIT_NONE)
    return fanins_fold(fanins);
  size_t gate =
      lit_node(fanins.high) < FORMULA_FIRST_GATE ? 0 : lit_node(fanins.high) - FORMULA_FIRST_GATE;
  while (gate < gates->gates &&
         (gates->fanins[2 * gate] != fanins.low || gates->fanins[2 * gate + 1] != fanins.high))
    gate++;
  if (gate == FORMULA_MOST_GATES)
    return LIT_FALSE; // Only a cover that is about to be given up gets here.
  gates->fanins[2 * gate] = fanins.low;
  gates->fanins[2 * gate + 1] = fanins.high;
  gates->gates += gate == gates->gates;
  return lit_of(FORMULA_FIRST_GATE + (Node)gate);
}

static Lit add_or(Gates *gates, Lit a, Lit b) {
  return lit_not(add_and(gates, lit_not(a), lit_not(b)));
}

static Lit add_mux(Gates *gates, Lit select, Lit then, Lit otherwise) {
  if (then == LIT_TRUE || otherwise == LIT_TRUE)
    return lit_not(add_and(gates, lit_not_if(select, then == LIT_TRUE),
                           lit_not(then == LIT_TRUE ? otherwise : then)));
  Lit when_set = add_and(gates, select, then);
  return add_or(gates, when_set, add_and(gates, lit_not(select), otherwise));
}

// Factors by the commonest literal, and reorders the cubes.
// NOLINTNEXTLINE(misc-no-recursion): once per variable.
static Lit factor(Gates *gates, const Lit *inputs, uint16_t *cubes, uint32_t count) {
  Lit sum = LIT_FALSE;
  while (count) {
    uint32_t uses[2 * TRUTH_VARIABLES] = {0}, best = 0, taken = 0;
    for (uint32_t i = 0; i < count; i++) {
      if (!cubes[i])
        return LIT_TRUE;
      for (unsigned left = cubes[i]; left; left &= left - 1)
        uses[__builtin_ctz(left)]++;
    }
    for (uint32_t literal = 1; literal < 2 * TRUTH_VARIABLES; literal++)
      best = uses[literal] > uses[best] ? literal : best;
    for (uint32_t i = 0; i < count; i++) {
      uint16_t cube = cubes[i];
      if (cube >> best & 1) {
        cubes[i] = cubes[taken];
        cubes[taken++] = (uint16_t)(cube ^ 1U << best);
      }
    }
    Lit quotient = factor(gates, inputs, cubes, taken);
    sum = add_or(gates, sum, add_and(gates, lit_map(inputs, best), quotient));
    cubes += taken;
    count -= taken;
  }
  return sum;
}

// If the function sees inputs i and j only through one AND or XOR, puts that gate in their place.
static bool join_pair(Gates *gates, LocalFunction *f, uint32_t i, uint32_t j) {
  Truth parts[4];
  for (uint32_t value = 0; value < 2; value++) {
    Truth half = truth_cofactor(f->truth, j, value);
    parts[2 * value] = truth_cofactor(half, i, false);
    parts[2 * value + 1] = truth_cofactor(half, i, true);
  }
  bool across = truth_equal(parts[0], parts[3]), between = truth_equal(parts[1], parts[2]);
  uint32_t odd = across ? 1 + truth_equal(parts[0], parts[1]) : 3 * truth_equal(parts[0], parts[1]);
  if (across && between) {
    odd = 1;
    f->inputs[i] = add_mux(gates, f->inputs[j], lit_not(f->inputs[i]), f->inputs[i]);
  } else if ((across || between) && truth_equal(parts[odd ^ 1], parts[odd ^ 3]) &&
             truth_equal(parts[odd ^ 2], parts[odd ^ 3])) {
    f->inputs[i] =
        add_and(gates, lit_not_if(f->inputs[i], !(odd & 1)), lit_not_if(f->inputs[j], !(odd & 2)));
  } else {
    return false;
  }
  f->truth = truth_mux(truth_variable(i), parts[odd], parts[odd ^ 1]);
  function_drop_input(f, j);
  return true;
}

// Going round the inputs, rather than starting again after each pair, keeps the trees shallow.
static void join_pairs(Gates *gates, LocalFunction *f) {
  for (uint32_t before = 0; before != f->count;) {
    before = f->count;
    for (uint32_t i = 0; i < f->count; i++)
      for (uint32_t j = i + 1; j < f->count && !join_pair(gates, f, i, j);)
        j++;
  }
}

static uint32_t support_size(Truth truth, uint32_t variables) {
  uint32_t size = 0;
  for (uint32_t variable = 0; variable < variables; variable++)
    size += truth_depends(truth, variable);
  return size;
}

// The input whose cofactors have the fewest inputs. Sets `*is_prime` unless it is a mere AND or
// XOR.
static uint32_t choose_select(const LocalFunction *f, bool *is_prime) {
  uint32_t best = 0, least = UINT32_MAX;
  for (uint32_t i = 0; i < f->count; i++) {
    Truth low = truth_cofactor(f->truth, i, false), high = truth_cofactor(f->truth, i, true);
    uint32_t low_size = support_size(low, f->count), high_size = support_size(high, f->count);
    if (!low_size || !high_size || truth_equal(low, truth_not(high)))
      return i;
    if (low_size + high_size < least) {
      least = low_size + high_size;
      best = i;
    }
  }
  *is_prime = least > f->count; // Cofactors that share no input are best left to the multiplexer.
  return best;
}

// Puts a factored cover in the place of the gates from `start` on, if that takes no more.
static Lit try_cover(Gates *gates, const LocalFunction *f, uint32_t start, Lit found) {
  Cubes cubes;
  bool negated = cubes_cover_shorter(&cubes, f->truth, truth_not(f->truth), f->count);
  uint32_t end = gates->gates;
  if (cubes.count > end - start)
    return found;
  Lit kept[2 * FORMULA_MOST_GATES];
  size_t bytes = 2 * (size_t)(end - start) * sizeof(Lit);
  memcpy(kept, gates->fanins + 2 * (size_t)start, bytes);
  gates->gates = start;
  Lit sum = factor(gates, f->inputs, cubes.cubes, cubes.count);
  if (gates->gates <= end)
    return lit_not_if(sum, negated);
  memcpy(gates->fanins + 2 * (size_t)start, kept, bytes);
  gates->gates = end;
  return found;
}

// NOLINTNEXTLINE(misc-no-recursion): once per variable.
static Lit decompose(Gates *gates, LocalFunction f) {
  function_simplify(&f);
  join_pairs(gates, &f);
  if (f.count <= 1)
    return lit_not_if(f.count ? f.inputs[0] : LIT_FALSE, f.truth.words[0] & 1);
  bool is_prime = false;
  uint32_t select = choose_select(&f, &is_prime), start = gates->gates;
  LocalFunction low = f, high = f;
  low.truth = truth_cofactor(f.truth, select, false);
  high.truth = truth_cofactor(f.truth, select, true);
  Lit otherwise = decompose(gates, low);
  Lit then =
      truth_equal(low.truth, truth_not(high.truth)) ? lit_not(otherwise) : decompose(gates, high);
  Lit found = add_mux(gates, f.inputs[select], then, otherwise);
  return is_prime ? try_cover(gates, &f, start, found) : found;
}

Formulas *formulas_new(Scope *scope) {
  Formulas *formulas = NEW(scope, Formulas);
  formulas->fanins = vec_new(scope);
  vec_reserve(&formulas->fanins, 1);
  return formulas;
}

static void fill_slot(Formulas *formulas, Slot *slot, Truth truth) {
  if (formulas->fanins.count > MOST_STORED_LITERALS) {
    memset(formulas->slots, 0, sizeof formulas->slots);
    vec_clear(&formulas->fanins);
  }
  LocalFunction function = {.truth = truth, .count = TRUTH_VARIABLES};
  for (uint32_t i = 0; i < TRUTH_VARIABLES; i++)
    function.inputs[i] = lit_of(1 + i);
  Gates *work = &formulas->work;
  work->gates = 0;
  Lit output = decompose(work, function);
  assert(work->gates < FORMULA_MOST_GATES);
  vec_append(&formulas->fanins, work->fanins, 2 * (size_t)work->gates);
  *slot = (Slot){truth, formulas->fanins.count - 2 * work->gates, work->gates, output};
}

Formula formula_of(Formulas *formulas, Truth truth) {
  const Word *words = truth.words;
  Slot *slot =
      &formulas->slots[random_mix(words[0] + 3 * words[1] + 9 * words[2] + 28 * words[3]) % SLOTS];
  if (!truth_equal(slot->truth, truth))
    fill_slot(formulas, slot, truth);
  return (Formula){formulas->fanins.at + slot->first, slot->gates, slot->output};
}

static Lit add_to_circuit(void *circuit, Lit a, Lit b) {
  return circuit_and(circuit, a, b);
}

Lit formula_add_to_circuit(Formula formula, const Lit *inputs, uint32_t count, Circuit *circuit) {
  return formula_build(formula, inputs, count, add_to_circuit, circuit);
}
