#include "start/pool.h"

#include "start/diagram.h"

#include <string.h>

StartPool start_pool_new(Scope *scope, Scope *work, const Specification *wanted, Random *random) {
  StartPool pool = {scope, work, wanted, random, .scratch = {.scope = work}};
  for (uint32_t i = 0; i < wanted->inputs; i++)
    pool.inputs[i] = lit_of(1 + i);
  return pool;
}

Circuit *start_pool_blank(const StartPool *pool) {
  return circuit_with_inputs(pool->work, pool->wanted->inputs);
}

static bool is_known(const StartPool *pool, const Circuit *circuit) {
  for (uint32_t i = 0; i < pool->count; i++)
    if (pool->starts[i]->count == circuit->count &&
        !memcmp(pool->starts[i]->fanins, circuit->fanins, 2 * sizeof(Lit) * circuit->count))
      return true;
  return false;
}

bool start_pool_add(StartPool *pool, Circuit *circuit) {
  Circuit *tidy = circuit_tidied(pool->scope, circuit);
  circuit_release(circuit);
  bool right = specification_refute(pool->wanted, tidy, &pool->scratch, 0) == NO_MINTERM;
  if (right && pool->count < MOST_STARTS && !is_known(pool, tidy))
    pool->starts[pool->count++] = tidy;
  else
    circuit_release(tidy);
  return right;
}

// Per minterm, the value of the circuit's outputs as a binary number.
static uint32_t *output_words(Scope *scope, const Kernels *kernels, const Circuit *circuit) {
  Specification tables = specification_of(scope, kernels, circuit);
  uint32_t *words = NEW_ZEROED(scope, uint32_t, 1U << tables.inputs);
  for (uint32_t i = 0; i < tables.outputs; i++)
    for (uint32_t minterm = 0; minterm < 1U << tables.inputs; minterm++)
      words[minterm] |= (uint32_t)table_bit(specified_ones(&tables, i), minterm) << i;
  return words;
}

// A value that the signals never take gets the outputs of the value before it, which suits sums.
static void tabulate(Scope *scope, const Specification *wanted, uint32_t output,
                     const uint32_t *values, uint32_t count, Word *table) {
  enum { ONE = 1, ZERO = 2 };
  uint8_t *seen = NEW_ZEROED(scope, uint8_t, 1U << count);
  for (uint32_t minterm = 0; minterm < 1U << wanted->inputs; minterm++)
    seen[values[minterm]] |= (uint8_t)(ONE * table_bit(specified_ones(wanted, output), minterm) +
                                       ZERO * table_bit(specified_zeros(wanted, output), minterm));
  bool one = false;
  for (uint32_t value = 0; value < 1U << count; value++) {
    one = seen[value] ? seen[value] & ONE : one;
    table[value / WORD_BITS] |= (Word)one << value % WORD_BITS;
  }
  scope_free(seen);
}

bool start_pool_add_over(StartPool *pool, Circuit *circuit, const Lit *signals, uint32_t count) {
  const Specification *wanted = pool->wanted;
  Scope *scope = scope_child(pool->work);
  vec_append(&circuit->outputs, signals, count);
  uint32_t *values = output_words(scope, wanted->kernels, circuit);
  vec_clear(&circuit->outputs);
  size_t words = table_words(count);
  Specification rest = {wanted->kernels, count, wanted->outputs,
                        .sets = {NEW_ZEROED(scope, Word, 2 * words * wanted->outputs), words}};
  for (uint32_t output = 0; output < wanted->outputs; output++)
    tabulate(scope, wanted, output, values, count, matrix_row(rest.sets, 2 * (size_t)output));
  Diagram *diagram = diagram_new(scope, &rest, 0, rest.outputs);
  diagram_sift(diagram);
  diagram_build(diagram, circuit, signals);
  scope_release(scope);
  return start_pool_add(pool, circuit);
}
