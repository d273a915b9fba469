// Times under a library of tables: the order of pins, and paths through boxes.
#include "support/files.h"
#include "support/mappings.h"
#include "timing/levels.h"

static const Time UNIT = COST_UNIT;

// Pins take 1, 2 and 4, and a wire 10.
static DelayModel uneven_pins(Scope *scope) {
  LutLibrary library = {
      3, {0, UNIT, UNIT, 3 * UNIT}, {{0}, {UNIT}, {UNIT, 2 * UNIT}, {UNIT, 2 * UNIT, 4 * UNIT}}};
  return model_of_tables(scope, &library, 10 * UNIT);
}

static void the_latest_fanin_gets_the_fastest_pin(Scope *scope) {
  DelayModel model = uneven_pins(scope);
  PortTiming *ports = port_timing_new(scope, 3, 1);
  ports->arrivals[1] = 2 * UNIT;
  ports->arrivals[2] = 5 * UNIT;
  Mapping *mapping = mapping_new(scope, NULL, 3);
  Word table = table_variable(0, 0) & (table_variable(1, 0) | ~table_variable(2, 0));
  vec_push(&mapping->outputs, mapping_add_table(mapping, (Lit[]){2, 4, 6}, 3, &table));
  Cost cost = mapping_timed_cost(scope, &model, mapping, ports);
  assert_int_equal(cost.delay, 16 * UNIT);
  assert_int_equal(cost.area, 3 * UNIT);

  Truth before = mapping_truths(scope, mapping, 0)[4];
  mapping_sort_pins(&model, mapping, ports);
  assert_memory_equal(mapping_fanins(mapping, 4), ((Lit[]){6, 4, 2}), 3 * sizeof(Lit));
  assert_true(truth_equal(mapping_truths(scope, mapping, 0)[4], before));
}

enum { SOURCE = 3, AFTER = 4, BEFORE = 5 };

// Inputs 1 and 2, a gate, a box that takes 100 from that gate and has no path from input 2, and
// another gate, which has the lower number.
static Mapping *around_a_box(Scope *scope, PortTiming **ports) {
  *ports = port_timing_new(scope, 3, 3);
  uint32_t model = port_timing_add_model(*ports, 1, 2, 1);
  (*ports)->models[model].delays[0] = 100 * UNIT;
  (*ports)->models[model].delays[1] = NO_PATH;
  (*ports)->arrivals[1] = 3 * UNIT;
  port_timing_add_box(*ports, (TimedBox){model, 0, SOURCE - 1});
  Mapping *mapping = mapping_new(scope, NULL, 3);
  Lit after = add_and_table(mapping, (Lit[]){2, lit_of(SOURCE)}, 2);
  Lit before = add_and_table(mapping, (Lit[]){2, 4}, 2);
  vec_append(&mapping->outputs, (Lit[]){before, 4, after}, 3);
  return mapping;
}

static void a_path_goes_on_through_a_box(Scope *scope) {
  DelayModel model = uneven_pins(scope);
  PortTiming *ports;
  const Mapping *mapping = around_a_box(scope, &ports);
  const Time *arrivals = mapping_arrivals(scope, &model, mapping, &(Timing){.ports = ports});
  assert_int_equal(arrivals[BEFORE], 14 * UNIT);
  assert_int_equal(arrivals[SOURCE], 114 * UNIT);
  assert_int_equal(arrivals[AFTER], 125 * UNIT);
  ports->required[2] = 120 * UNIT;
  assert_int_equal(
      mapping_price(scope, &model, mapping, &(Timing){.deadline = NEVER, .ports = ports}).delay,
      5 * UNIT);
}

// The gates have 11 or 12 on each side, and the box gets none of the slack.
static void slack_is_shared_across_a_box(Scope *scope) {
  DelayModel model = uneven_pins(scope);
  PortTiming *ports;
  const Mapping *mapping = around_a_box(scope, &ports);
  Vec bounds = vec_new(scope);
  vec_append(&bounds, (Node[]){AFTER, mapping->count}, 2);
  Budgets budgets = mapping_budgets(scope, &model, mapping,
                                    &(Timing){.deadline = 148 * UNIT, .ports = ports}, &bounds);
  assert_int_equal(budgets.times[BEFORE], 26 * UNIT);
  assert_int_equal(budgets.times[SOURCE], 126 * UNIT);
  assert_int_equal(budgets.times[AFTER], 148 * UNIT);
  assert_int_equal(budgets.ranks[BEFORE], 0);
  assert_int_equal(budgets.ranks[SOURCE], 1);
  assert_int_equal(budgets.ranks[AFTER], ANY_RANK);
}

static void a_gate_may_not_feed_a_box_that_it_depends_on(Scope *scope) {
  DelayModel model = uneven_pins(scope);
  Mapping *part = mapping_new(scope, NULL, 2);
  vec_push(&part->outputs, add_and_table(part, (Lit[]){2, 4}, 2));
  Timing timing = {
      .deadline = NEVER, .input_ranks = (uint32_t[]){0, 3}, .output_ranks = (uint32_t[]){3}};
  assert_int_equal(mapping_price(scope, &model, part, &timing).delay, 0);
  timing.output_ranks = (uint32_t[]){2};
  assert_int_equal(mapping_price(scope, &model, part, &timing).delay, NEVER);
}

static void boxes_become_levels_for_the_gates(Scope *scope) {
  PortTiming *ports;
  around_a_box(scope, &ports);
  Circuit *circuit = circuit_new(scope);
  for (int i = 0; i < 3; i++)
    circuit_add_input(circuit);
  Lit after = circuit_and(circuit, 2, lit_of(SOURCE));
  vec_append(&circuit->outputs, (Lit[]){circuit_and(circuit, 2, 4), 4, after}, 3);
  PortLevels levels = port_levels_for_mapping(scope, circuit, ports, 10 * UNIT);
  assert_memory_equal(levels.arrivals, ((uint32_t[]){0, 0, 11}), 3 * sizeof(uint32_t));
  assert_memory_equal(levels.tails, ((uint32_t[]){11, 0, 0}), 3 * sizeof(uint32_t));
  assert_int_equal(circuit_timed_depth(scope, circuit, levels), 12);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(the_latest_fanin_gets_the_fastest_pin),
      SCOPED_TEST(a_path_goes_on_through_a_box),
      SCOPED_TEST(slack_is_shared_across_a_box),
      SCOPED_TEST(a_gate_may_not_feed_a_box_that_it_depends_on),
      SCOPED_TEST(boxes_become_levels_for_the_gates),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
