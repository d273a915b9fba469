// The certificate's writer against its checker, in memory.
#include "certificate/check/check.h"
#include "certificate/write/log.h"
#include "flow/optimize.h"
#include "netlist/copy.h"
#include "start/specification.h"
#include "support/files.h"
#include "support/graphs.h"
#include "support/runs.h"
#include "verify/equivalence.h"

#include <limits.h>
#include <string.h>

typedef struct {
  Scope *scope;
  uint8_t *bytes;
  size_t size, capacity, position;
} Buffer;

static void append(void *target, const void *bytes, size_t size) {
  Buffer *buffer = target;
  buffer->bytes =
      scope_reserve(buffer->scope, buffer->bytes, &buffer->capacity, buffer->size + size, 1);
  if (size)
    memcpy(buffer->bytes + buffer->size, bytes, size);
  buffer->size += size;
}

static size_t take(Scope *scope, void *source, void *bytes, size_t size) {
  (void)scope;
  Buffer *buffer = source;
  size = size < buffer->size - buffer->position ? size : buffer->size - buffer->position;
  if (size)
    memcpy(bytes, buffer->bytes + buffer->position, size);
  buffer->position += size;
  return size;
}

static CertificateWriter *writer_to(Buffer *buffer, const Run *run, const Circuit *start) {
  return certificate_writer_new(buffer->scope, append, buffer, prove_equivalence, &run->settings,
                                start);
}

typedef struct {
  bool holds;
  CertificateCheck check;
} Outcome;

// Checks that the certificate proves `a` and `b` equal.
static Outcome checked(Buffer buffer, const Circuit *a, const Circuit *b) {
  Scope *scope = scope_child(buffer.scope);
  Circuit *miter = circuit_with_inputs(scope, a->inputs.count);
  vec_fill(&miter->outputs, 2 * (size_t)a->outputs.count, LIT_FALSE);
  for (uint32_t side = 0; side < 2; side++) {
    const Circuit *circuit = side ? b : a;
    Lit *images = NEW_ZEROED(scope, Lit, circuit->count);
    for (Node input = 1; input <= circuit->inputs.count; input++)
      images[input] = lit_of(input);
    circuit_copy_gates(miter, circuit, images);
    for (uint32_t i = 0; i < circuit->outputs.count; i++)
      miter->outputs.at[2 * i + side] = lit_map(images, circuit->outputs.at[i]);
  }
  Control control;
  control_init(&control, 0, NULL, NULL);
  Outcome outcome = {.check = {.stream = {take, .source = &buffer},
                               .miter = {miter->fanins, miter->inputs.count + 1, miter->count},
                               .pairs = &miter->outputs,
                               .control = &control,
                               .threads = 1,
                               .conflict_limit = INT_MAX}};
  outcome.holds = certificate_check(scope, &outcome.check);
  scope_release(scope);
  return outcome;
}

static Circuit *optimized(Buffer *buffer, Random *random, const Circuit *start) {
  Run *run = run_for(buffer->scope, FOR_OPTIMIZE, "preset %s region-size %u",
                     one_in(random, 2) ? "fast" : "default", random_between(random, 20, 200));
  run->certificate = writer_to(buffer, run, start);
  Circuit *result = optimize_circuit(buffer->scope, run, start, NULL, NULL);
  certificate_finish(run->certificate);
  return result;
}

static void certify_at_random(Scope *scope, Random *random) {
  Buffer buffer = {.scope = scope};
  const Circuit *start = random_circuit(scope, random, random_between(random, 6, 30), 200);
  Circuit *result = optimized(&buffer, random, start);
  Outcome outcome = checked(buffer, start, result);
  assert_true(outcome.holds && result->count < start->count);
  assert_true(outcome.check.counts.by_table + outcome.check.counts.by_sat > 0);

  uint32_t output = random_below(random, result->outputs.count);
  result->outputs.at[output] = lit_not(result->outputs.at[output]);
  outcome = checked(buffer, start, result);
  assert_false(outcome.holds);
  assert_int_equal(outcome.check.error.status, STATUS_OK);
  assert_int_equal(outcome.check.open, 1);
  assert_int_equal(outcome.check.first_open, output);
}

static void a_run_proves_its_result_and_no_other(Scope *scope) {
  for_each_seed(scope, 12, certify_at_random);
}

static void any_damage_is_refused(Scope *scope) {
  Buffer buffer = {.scope = scope};
  Random random = {1};
  const Circuit *start = random_circuit(scope, &random, 6, 30);
  const Circuit *result = optimized(&buffer, &random, start);
  assert_true(checked(buffer, start, result).holds);
  for (size_t at = 0; at < buffer.size; at += random_between(&random, 1, 5)) {
    Buffer cut = buffer;
    cut.size = at;
    assert_int_equal(checked(cut, start, result).check.error.status, STATUS_BAD_INPUT);
    uint8_t bit = (uint8_t)(1 << random_below(&random, CHAR_BIT));
    buffer.bytes[at] ^= bit;
    assert_false(checked(buffer, start, result).holds);
    buffer.bytes[at] ^= bit;
  }
  append(&buffer, "", 1);
  assert_int_equal(checked(buffer, start, result).check.error.status, STATUS_BAD_INPUT);
}

// The output is (all & other) & last, where `all` is the AND of the inputs before the last. One
// step puts `all` in the place of the middle gate, which is right if `other` is among those inputs.
static Outcome after_one_step(Scope *scope, uint32_t inputs, Lit other, bool is_claimed) {
  Circuit *old = circuit_with_inputs(scope, inputs);
  Lit all = lit_of(1);
  for (Node input = 2; input < inputs; input++)
    all = circuit_append(old, all, lit_of(input));
  Lit middle = circuit_append(old, all, other), top = circuit_append(old, middle, lit_of(inputs));
  vec_push(&old->outputs, top);
  Circuit *swept = circuit_clone(scope, old);
  for (size_t side = 0; side < 2; side++)
    if (swept->fanins[top + side] == middle)
      swept->fanins[top + side] = all;

  Buffer buffer = {.scope = scope};
  CertificateWriter *writer = writer_to(&buffer, run_for(scope, FOR_OPTIMIZE, ""), old);
  ProofLog *log = proof_open_sweep(writer, scope, old);
  if (is_claimed) {
    for (Node gate = inputs + 1; gate <= lit_node(middle); gate++)
      log_hint(log, lit_of(gate));
    log_pair(log, middle, all);
    log_claim(log);
  }
  certificate_add_sweep(writer, log, old, swept);
  certificate_finish(writer);
  return checked(buffer, old, swept);
}

static void only_a_true_claim_carries_a_step(Scope *scope) {
  for (uint32_t inputs = 4; inputs <= 2 * EXHAUSTIVE_INPUTS; inputs *= 8) {
    Outcome right = after_one_step(scope, inputs, lit_of(1), true);
    assert_true(right.holds);
    assert_int_equal(right.check.counts.by_sat, inputs > EXHAUSTIVE_INPUTS);
    // Among 32 inputs this is wrong for one minterm in four thousand million.
    Outcome wrong = after_one_step(scope, inputs, lit_not(lit_of(1)), true);
    assert_false(wrong.holds);
    assert_int_equal(wrong.check.error.status, STATUS_BAD_INPUT);
    assert_false(after_one_step(scope, inputs, lit_of(1), false).holds);
  }
}

static void a_held_circuit_can_be_returned_to(Scope *scope) {
  Random random = {2};
  const Circuit *start = random_circuit(scope, &random, 12, 100);
  const Circuit *kept = optimized(&(Buffer){.scope = scope}, &random, start);
  Run *run = run_for(scope, FOR_OPTIMIZE, "objective delay");
  Buffer buffer = {.scope = scope};
  CertificateWriter *writer = run->certificate = writer_to(&buffer, run, start);
  certificate_bridge(writer, (Network){start, NULL}, (Network){kept, NULL});
  uint32_t slot = certificate_hold(writer);
  const Circuit *dropped = optimize_circuit(scope, run, kept, NULL, NULL);
  certificate_return(writer, slot);
  certificate_finish(writer);
  assert_true(checked(buffer, start, kept).holds);
  assert_false(checked(buffer, start, dropped).holds);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_run_proves_its_result_and_no_other),
      SCOPED_TEST(any_damage_is_refused),
      SCOPED_TEST(only_a_true_claim_carries_a_step),
      SCOPED_TEST(a_held_circuit_can_be_returned_to),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
