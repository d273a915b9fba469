// Arrival times, and the slack that is dealt out to regions before they start.
#include "start/specification.h"
#include "support/files.h"
#include "support/mappings.h"
#include "timing/levels.h"

static Vec bounds_of(Scope *scope, const Circuit *circuit, Node border) {
  Vec bounds = vec_new(scope);
  vec_append(&bounds, (Node[]){circuit->inputs.count + 1, border, circuit->count}, 3);
  return bounds;
}

// A chain of four gates, and in a second region a gate of its own.
static void slack_is_spread_along_a_path(Scope *scope) {
  enum { FIRST = 3, LONE = 7 };
  Circuit *circuit = circuit_with_inputs(scope, 2);
  Lit top = lit_of(1);
  while (circuit->count < LONE)
    top = circuit_append(circuit, lit_not(top), lit_of(2));
  vec_append(&circuit->outputs, (Lit[]){top, circuit_append(circuit, lit_of(1), lit_of(2))}, 2);
  Vec bounds = bounds_of(scope, circuit, LONE);
  static const struct {
    DepthLimits limits;
    uint32_t times[5];
    bool is_late;
  } cases[] = {
      {{.most = NO_DEADLINE}, {1, 2, 3, 4, 1}, false},
      {{.most = 4}, {1, 2, 3, 4, 4}, false},
      {{.most = 8}, {2, 4, 6, 8, 8}, false},
      {{.most = 2}, {0, 1, 1, 2, 2}, true},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    bool late[2] = {false, false};
    const uint32_t *times = circuit_budgets(scope, circuit, cases[i].limits, &bounds, late);
    assert_memory_equal(times + FIRST, cases[i].times, sizeof cases[i].times);
    assert_int_equal(late[0], cases[i].is_late);
    assert_false(late[1]);
    assert_int_equal(circuit_late_gates(scope, circuit, cases[i].limits), cases[i].is_late ? 4 : 0);
  }
}

static void deal_out_levels(Scope *scope, Random *random) {
  const Circuit *circuit = random_circuit(scope, random, 10, 200);
  const uint32_t *levels = circuit_levels(scope, circuit);
  uint32_t limit = circuit_depth(scope, circuit) + random_below(random, 10);
  Vec bounds = bounds_of(scope, circuit, circuit->count - circuit_gate_count(circuit) / 2);
  bool late[2] = {false, false};
  const uint32_t *times =
      circuit_budgets(scope, circuit, (DepthLimits){.most = limit}, &bounds, late);
  assert_false(late[0] || late[1]);
  for (Node gate = bounds.at[0]; gate < circuit->count; gate++) {
    assert_in_range(times[gate], levels[gate], limit);
    for (int side = 0; side < 2; side++)
      assert_true(times[gate] > times[lit_node(circuit_fanin(circuit, gate, side))]);
  }
}

static void every_gate_can_meet_its_level(Scope *scope) {
  for_each_seed(scope, 30, deal_out_levels);
}

static void lateness_counts_from_each_ports_own_time(Scope *scope) {
  const DelayModel *model = &target_of_tables(scope, 2)->model;
  Mapping *mapping = mapping_new(scope, NULL, 3);
  Lit low = add_and_table(mapping, (Lit[]){2, 4}, 2);
  Lit top = add_and_table(mapping, (Lit[]){low, 6}, 2);
  vec_append(&mapping->outputs, (Lit[]){low, top}, 2);
  const Time level = COST_UNIT;
  Timing timing = {.arrivals = (Time[]){0, level, 5 * level},
                   .deadlines = (Time[]){2 * level, 6 * level}};
  const Time *arrivals = mapping_arrivals(scope, model, mapping, &timing);
  assert_int_equal(arrivals[lit_node(low)], 2 * level);
  assert_int_equal(arrivals[lit_node(top)], 6 * level);
  assert_int_equal(mapping_price(scope, model, mapping, &timing).delay, 0);
  timing.deadlines = (Time[]){level, 3 * level};
  assert_int_equal(mapping_price(scope, model, mapping, &timing).delay, 3 * level);
}

static void deal_out_times(Scope *scope, Random *random) {
  const Target *target = random_target(scope, random);
  const DelayModel *model = &target->model;
  const Mapping *mapping = random_mapping(scope, random, target);
  const Time *arrivals = mapping_arrivals(scope, model, mapping, &(Timing){0});
  Time limit = mapping_cost(scope, mapping).delay + random_below(random, 10) * model->grain;
  Vec bounds = vec_new(scope);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate += random_between(random, 1, 9))
    vec_push(&bounds, gate);
  vec_push(&bounds, mapping->count);
  const Time *times =
      mapping_budgets(scope, model, mapping, &(Timing){.deadline = limit}, &bounds).times;
  Time *own = NEW_ZEROED(scope, Time, mapping->count); // if other regions take all their time
  for (const Node *bound = bounds.at; bound + 1 < bounds.at + bounds.count; bound++)
    for (Node gate = bound[0]; gate < bound[1]; gate++) {
      for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++) {
        Node fanin = lit_node(mapping_fanins(mapping, gate)[i]);
        own[gate] = max_i64(own[gate], (fanin < bound[0] ? times : own)[fanin] +
                                           gate_price(model, mapping, gate)->delays[i]);
      }
      assert_in_range(own[gate], arrivals[gate], times[gate]);
    }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    assert_in_range(times[lit_node(mapping->outputs.at[i])], 0, limit);
}

static void every_table_and_cell_can_meet_its_time(Scope *scope) {
  for_each_seed(scope, 30, deal_out_times);
}

static void time_one_table(Scope *scope, Random *random) {
  (void)scope;
  const DelayModel model = {.sorts_pins = true};
  Price price = {0};
  Time arrivals[TABLE_MOST_INPUTS], latest = 0;
  uint32_t count = random_below(random, TABLE_MOST_INPUTS + 1);
  for (uint32_t i = 0; i < TABLE_MOST_INPUTS; i++) {
    price.delays[i] = (i ? price.delays[i - 1] : 0) + random_below(random, 5);
    arrivals[i] = random_below(random, 8);
  }
  for (uint32_t i = 0; i < count; i++)
    latest = max_i64(latest, arrivals[i] + price.delays[pin_by_arrival(arrivals, count, i)]);
  assert_int_equal(gate_arrival(&model, &price, arrivals, count), latest);
}

static void the_latest_fanin_gets_the_fastest_pin(Scope *scope) {
  for_each_seed(scope, 1000, time_one_table);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(slack_is_spread_along_a_path),
      SCOPED_TEST(every_gate_can_meet_its_level),
      SCOPED_TEST(the_latest_fanin_gets_the_fastest_pin),
      SCOPED_TEST(lateness_counts_from_each_ports_own_time),
      SCOPED_TEST(every_table_and_cell_can_meet_its_time),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
