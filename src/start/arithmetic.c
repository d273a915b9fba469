#include "start/arithmetic.h"

#include "start/operators.h"

enum { MOST_OUTPUTS = 32, LEAST_INPUTS = 4, LEAST_OPERAND = 2, MOST_PAIRING_STEPS = 4000 };
enum { N = MOST_SPECIFIED_INPUTS };

// What tells the outputs and the inputs of a function apart.
typedef struct {
  const Specification *tables;
  uint32_t outputs[MOST_OUTPUTS]; // the one that stands for each of the wanted function's
  uint64_t pairs[N][N];
} Traits;

typedef struct {
  StartPool *pool;
  Matrix variables; // and one more row to work in
  uint32_t operands[N];
  Traits wanted, model;
  uint64_t marks[MOST_OUTPUTS];
  uint32_t weights[MOST_OUTPUTS];
  uint32_t partners[N]; // per input of the model
} Matcher;

static bool value_at_zero(const Specification *tables, uint32_t output) {
  return specified_ones(tables, output)[0] & 1;
}

// In the phase that is 0 where all inputs are.
static const Word *normal_table(const Specification *tables, uint32_t output) {
  return value_at_zero(tables, output) ? specified_zeros(tables, output)
                                       : specified_ones(tables, output);
}

static uint32_t weight_of(const Matcher *matcher, const Word *table) {
  uint32_t ones[2];
  matcher->wanted.tables->kernels->count(matcher->variables, (uint32_t[]){0, 1}, 2, table, ones);
  return ones[0] + ones[1];
}

static const Word *derivative(const Matcher *matcher, const Word *table, uint32_t input) {
  Word *row = matrix_row(matcher->variables, N);
  for (size_t word = 0; word < matcher->variables.words; word++)
    row[word] = table[word] ^ table_flipped(table, input, word);
  return row;
}

static uint64_t mark_of(const Matcher *matcher, const Word *table) {
  uint64_t mark = 0;
  for (uint32_t input = 0; input < matcher->wanted.tables->inputs; input++)
    mark += random_mix(weight_of(matcher, derivative(matcher, table, input)));
  return mark;
}

static void mix_in(const Matcher *matcher, const Word *set, uint64_t *pairs) {
  const Specification *tables = matcher->wanted.tables;
  uint32_t ones[N];
  tables->kernels->count(matcher->variables, matcher->operands, tables->inputs, set, ones);
  for (uint32_t input = 0; input < tables->inputs; input++)
    pairs[input] = random_at(pairs[input], ones[input]);
}

static void describe_pairs(const Matcher *matcher, Traits *traits) {
  const Specification *wanted = matcher->wanted.tables;
  Word *row = matrix_row(matcher->variables, N);
  for (uint32_t input = 0; input < wanted->inputs; input++) {
    for (uint32_t other = 0; other < N; other++)
      traits->pairs[input][other] = 0;
    for (uint32_t i = 0; i < wanted->outputs; i++) {
      const Word *table = normal_table(traits->tables, traits->outputs[i]);
      mix_in(matcher, derivative(matcher, table, input), traits->pairs[input]);
      wanted->kernels->intersect(matcher->variables, matcher->operands[input], table, row);
      mix_in(matcher, row, traits->pairs[input]);
    }
  }
}

static bool pair_outputs(Matcher *matcher) {
  const Specification *model = matcher->model.tables;
  for (uint32_t i = 0; i < matcher->wanted.tables->outputs; i++) {
    uint32_t output = 0;
    while (output < model->outputs &&
           (weight_of(matcher, normal_table(model, output)) != matcher->weights[i] ||
            mark_of(matcher, normal_table(model, output)) != matcher->marks[i]))
      output++;
    if (output == model->outputs)
      return false;
    matcher->model.outputs[i] = output;
  }
  return true;
}

static bool enter_copy(const Matcher *matcher, const Circuit *model) {
  const Specification *wanted = matcher->wanted.tables;
  Circuit *circuit = start_pool_blank(matcher->pool);
  Lit *images = NEW_ARRAY(circuit->scope, Lit, model->count);
  for (uint32_t input = 0; input < wanted->inputs; input++)
    images[1 + input] = lit_of(1 + matcher->partners[input]);
  circuit_copy_gates(circuit, model, images);
  for (uint32_t i = 0; i < wanted->outputs; i++) {
    uint32_t output = matcher->model.outputs[i];
    vec_push(&circuit->outputs,
             lit_not_if(lit_map(images, model->outputs.at[output]),
                        value_at_zero(wanted, i) != value_at_zero(matcher->model.tables, output)));
  }
  return start_pool_add(matcher->pool, circuit);
}

static bool fits(const Matcher *matcher, uint32_t input) {
  const uint32_t *partners = matcher->partners;
  for (uint32_t other = 0; other <= input; other++)
    if ((other < input && partners[other] == partners[input]) ||
        matcher->model.pairs[input][other] !=
            matcher->wanted.pairs[partners[input]][partners[other]] ||
        matcher->model.pairs[other][input] !=
            matcher->wanted.pairs[partners[other]][partners[input]])
      return false;
  return true;
}

// Backtracks over the pairings that agree on all traits, until one is proved.
static bool pair_inputs(Matcher *matcher, const Circuit *model) {
  enum { STEPS_PER_PROOF = 200 };
  uint32_t count = model->inputs.count, input = 0, *partners = matcher->partners;
  partners[0] = 0;
  for (uint32_t steps = 0; steps < MOST_PAIRING_STEPS; steps++) {
    if (partners[input] == count) {
      if (!input--)
        return false;
    } else if (fits(matcher, input)) {
      if (input + 1 < count) {
        partners[++input] = 0;
        continue;
      }
      if (enter_copy(matcher, model))
        return true;
      steps += STEPS_PER_PROOF;
    }
    partners[input]++;
  }
  return false;
}

static bool try_operator(Matcher *matcher, Arithmetic kind, uint32_t split) {
  const Specification *wanted = matcher->wanted.tables;
  Scope *scope = scope_child(matcher->pool->work);
  Circuit *model = circuit_with_inputs(scope, wanted->inputs);
  operator_build(model, kind, split, false);
  Specification tables = specification_of(scope, wanted->kernels, model);
  matcher->model.tables = &tables;
  bool found = pair_outputs(matcher);
  if (found) {
    describe_pairs(matcher, &matcher->wanted);
    describe_pairs(matcher, &matcher->model);
    found = pair_inputs(matcher, model);
  }
  if (found) {
    model = circuit_with_inputs(scope, wanted->inputs);
    operator_build(model, kind, split, true);
    enter_copy(matcher, model);
  }
  matcher->model.tables = NULL;
  scope_release(scope);
  return found;
}

void start_from_arithmetic(StartPool *pool) {
  const Specification *wanted = pool->wanted;
  uint32_t count = wanted->inputs;
  if (count < LEAST_INPUTS || wanted->outputs > MOST_OUTPUTS)
    return;
  size_t words = wanted->sets.words;
  Matcher matcher = {
      pool, {NEW_ARRAY(pool->work, Word, (N + 1) * words), words}, .wanted.tables = wanted};
  for (uint32_t input = 0; input < count; input++) {
    matcher.operands[input] = lit_of(input);
    for (size_t word = 0; word < words; word++)
      matrix_row(matcher.variables, input)[word] = table_variable(input, word);
  }
  for (uint32_t output = 0; output < wanted->outputs; output++) {
    matcher.wanted.outputs[output] = output;
    matcher.weights[output] = weight_of(&matcher, normal_table(wanted, output));
    matcher.marks[output] = mark_of(&matcher, normal_table(wanted, output));
  }
  for (Arithmetic kind = 0; kind < ARITHMETIC_KINDS; kind++) {
    bool commutes = kind == ARITHMETIC_SUM || kind == ARITHMETIC_PRODUCT;
    uint32_t last = kind < ARITHMETIC_SUM ? LEAST_OPERAND
                    : commutes            ? count / 2
                                          : count - LEAST_OPERAND;
    for (uint32_t split = LEAST_OPERAND; split <= last; split++)
      if (try_operator(&matcher, kind, split))
        return;
  }
}
