// Divisors, moves and repacking. The signatures here are exhaustive, so every proposal must be
// right.
#include "map/resub/moves.h"
#include "map/resub/repack.h"
#include "support/files.h"
#include "support/mappings.h"

static const DivisorLimits LIMITS = {.most = 60, .fanouts = 16};
static const RepackOptions REPACK = {.inputs_for_gain = 5, .inputs_for_play = 3, .splits = 500};

static MappedNetwork *loaded(Scope *scope, const Target *target, const Mapping *mapping,
                             Timing timing) {
  MappedNetwork *net = NEW(scope, MappedNetwork);
  *net = net_new(scope, target);
  net_load(net, mapping, &timing);
  return net;
}

static Timing random_timing(Scope *scope, Random *random, const Mapping *mapping) {
  return (Timing){.deadline = one_in(random, 2) ? NEVER : mapping_cost(scope, mapping).delay};
}

static void collect_at_random(Scope *scope, Random *random) {
  const Target *target = random_target(scope, random);
  const Mapping *mapping = random_mapping(scope, random, target);
  MappedNetwork *net = loaded(scope, target, mapping, random_timing(scope, random, mapping));
  Divisors divisors = divisors_new(scope, net);
  for (Node root = net->inputs + 1; root < net->count; root++) {
    bool *in_tfo = NEW_ZEROED(scope, bool, net->count);
    in_tfo[root] = true;
    for (Node gate = root + 1; gate < net->count; gate++)
      for (uint32_t i = 0; i < net->gates[gate].local.count; i++)
        in_tfo[gate] |= in_tfo[net_fanin(net, gate, i)];
    DivisorLimits limits = {random_between(random, TABLE_MOST_INPUTS, LIMITS.most), LIMITS.fanouts};
    divisors_collect(&divisors, root, limits);
    assert_in_range(divisors.count, divisors.fanins, limits.most);
    for (uint32_t i = 0; i < net->gates[root].local.count; i++)
      assert_true(divisors_find(&divisors, net_fanin(net, root, i)) < divisors.fanins);
    for (uint32_t i = 0; i < divisors.count; i++) {
      assert_false(in_tfo[divisors.nodes[i]]);
      assert_true(net->gates[divisors.nodes[i]].arrival <= net->gates[root].required);
    }
    divisors_detach(&divisors);
    divisors_attach(&divisors);
  }
  assert_consistent(scope, net);
}

static void divisors_are_in_time_and_outside_the_tfo(Scope *scope) {
  for_each_seed(scope, 20, collect_at_random);
}

// Makes the root's best move, if it has one. The network must be the mapping, as it was loaded.
static Move move_root(Scope *scope, Random *random, MappedNetwork *net, const Mapping *mapping,
                      const Supergates *supergates, Node root) {
  const Truth *values = mapping_truths(scope, mapping, 0);
  Matrix matrix = {NEW_ARRAY(scope, Word, (size_t)net->count * SIMD_BLOCK_WORDS), SIMD_BLOCK_WORDS};
  for (size_t i = 0; i < net->count * matrix.words; i++)
    matrix.rows[i] = values[i / matrix.words].words[i % TRUTH_WORDS];
  Divisors divisors = divisors_new(scope, net);
  divisors_collect(&divisors, root, LIMITS);
  Lit lits[MOST_DIVISORS];
  for (uint32_t i = 0; i < divisors.count; i++)
    lits[i] = lit_of(divisors.nodes[i]);
  const Kernels *kernels = simd_kernels(SIMD_AUTO);
  Moves moves = {.divisors = &divisors,
                 .supports = supports_new(scope, kernels, random),
                 .supergates = supergates,
                 .kernels = kernels,
                 .random = random,
                 .options.ways = 2};
  supports_start(moves.supports, matrix, lits, divisors.count, lit_of(root), LIT_TRUE);
  divisors_detach(&divisors);
  moves_plan(&moves);
  Move best = {.kind = MOVE_NONE};
  LocalFunction function;
  for (uint32_t i = 0; i < moves.count; i++) {
    Move move = moves_try(&moves, &moves.attempts[i]);
    if (!move.kind)
      continue;
    function = move_function(&moves, &move);
    assert_true(truth_equal(function_value(&function, values), values[root]));
    best = move.merit > best.merit ? move : best;
  }
  divisors_attach(&divisors);
  if (best.kind) {
    function = move_function(&moves, &best);
    move_make(&moves, &best, &function);
  }
  return best;
}

static Area sum_of_prices(const Target *target, const Mapping *mapping) {
  Area area = 0;
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    area += gate_price(&target->model, mapping, gate)->area;
  return area;
}

static void moves_keep_function_and_time_and_gain_what_they_say(Scope *scope) {
  uint32_t made[MOVE_TO_CELLS + 1] = {0};
  for (uint64_t seed = 0; seed < 24; seed++) {
    Random random = {seed};
    Scope *work = scope_child(scope);
    const Target *target = random_target(work, &random);
    const Supergates *supergates = target->library ? supergates_new(work, target) : NULL;
    const Mapping *mapping = random_mapping(work, &random, target);
    Timing timing = random_timing(work, &random, mapping);
    for (Node root = mapping->inputs + 1; root < mapping->count; root++) {
      MappedNetwork *net = loaded(work, target, mapping, timing);
      Move move = move_root(work, &random, net, mapping, supergates, root);
      made[move.kind]++;
      assert_consistent(work, net);
      const Mapping *next = net_save(work, net);
      assert_same_outputs(work, mapping, next);
      Cost cost = mapping_price(work, &target->model, next, &timing);
      assert_int_equal(cost.delay, 0);
      assert_true(sum_of_prices(target, next) + move.gain <= sum_of_prices(target, mapping));
      mapping = next;
    }
    scope_release(work);
  }
  for (size_t kind = 0; kind < COUNT_OF(made); kind++)
    assert_true(made[kind] >= 10);
}

// abcd as (ab)cd, beside an output abc that makes the table ab needless.
static void a_shared_divisor_frees_a_table_if_there_is_time(Scope *scope) {
  for (Time levels = 1; levels <= 2; levels++) {
    Mapping *mapping = mapping_new(scope, NULL, 4);
    vec_push(&mapping->outputs, add_and_table(mapping, (Lit[]){2, 4, 6}, 3));
    Lit root = add_and_table(mapping, (Lit[]){add_and_table(mapping, (Lit[]){2, 4}, 2), 6, 8}, 3);
    vec_push(&mapping->outputs, root);
    // With a late c, the root can wait for one level after it or for two.
    Timing timing = {.arrivals = (Time[]){0, 0, COST_UNIT, 0},
                     .deadline = (1 + levels) * COST_UNIT};
    MappedNetwork *net = loaded(scope, target_of_tables(scope, 3), mapping, timing);
    move_root(scope, &(Random){1}, net, mapping, NULL, lit_node(root));
    assert_int_equal(mapping_cost(scope, net_save(scope, net)).area, (4 - levels) * COST_UNIT);
  }
}

// Two tables of four inputs hold the AND of seven.
static void three_tables_are_repacked_as_two(Scope *scope) {
  Mapping *mapping = mapping_new(scope, NULL, 7);
  Lit low = add_and_table(mapping, (Lit[]){2, 4}, 2);
  Lit other = add_and_table(mapping, (Lit[]){6, 8, 10}, 3);
  Lit root = add_and_table(mapping, (Lit[]){low, other, 12, 14}, 4);
  vec_push(&mapping->outputs, root);
  const Target *target = target_of_tables(scope, 4);
  MappedNetwork *net = loaded(scope, target, mapping, (Timing){.deadline = 2 * (Time)COST_UNIT});
  assert_true(repack(net, lit_node(root), &REPACK, &(Random){1}));
  const Mapping *result = net_save(scope, net);
  assert_same_outputs(scope, mapping, result);
  assert_int_equal(mapping_cost(scope, result).area, 2 * COST_UNIT);
  assert_int_equal(mapping_cost(scope, result).delay, 2 * COST_UNIT);
}

static void repacking_keeps_function_and_time_and_adds_no_table(Scope *scope) {
  uint32_t repacked = 0;
  for (uint64_t seed = 0; seed < 40; seed++) {
    Random random = {seed};
    Scope *work = scope_child(scope);
    const Target *target = target_of_tables(work, random_between(&random, 3, 5));
    const Mapping *mapping = random_mapping(work, &random, target);
    Timing timing = random_timing(work, &random, mapping);
    MappedNetwork *net = loaded(work, target, mapping, timing);
    RepackOptions options = REPACK;
    options.temperature = COST_UNIT / 10;
    for (Node root = mapping->inputs + 1; root < mapping->count; root++)
      repacked += !net->gates[root].is_dead && repack(net, root, &options, &random);
    assert_consistent(work, net);
    const Mapping *result = net_save(work, net);
    assert_same_outputs(work, mapping, result);
    assert_true(result->count <= mapping->count);
    assert_true(mapping_cost(work, result).delay <= timing.deadline);
    scope_release(work);
  }
  assert_true(repacked >= 40);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(divisors_are_in_time_and_outside_the_tfo),
      SCOPED_TEST(moves_keep_function_and_time_and_gain_what_they_say),
      SCOPED_TEST(a_shared_divisor_frees_a_table_if_there_is_time),
      SCOPED_TEST(three_tables_are_repacked_as_two),
      SCOPED_TEST(repacking_keeps_function_and_time_and_adds_no_table),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
