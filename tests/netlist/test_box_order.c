#include "netlist/box_order.h"
#include "netlist/copy.h"
#include "netlist/loops.h"
#include "support/files.h"
#include "verify/miter.h"

#include <stdio.h>

// Two boxes of one input and one output: x to p, and y to q.
static Netlist *with_boxes(Scope *scope, const char *logic) {
  char text[ERROR_MESSAGE_SIZE];
  (void)snprintf(text, sizeof text, ".inputs a b p q\n.outputs x y z\n%s", logic);
  Netlist *netlist = netlist_parse_with(scope, "in", span_of(text),
                                        &(ReadOptions){.keep_tables = true}, NULL, NULL);
  netlist->timing = port_timing_new(netlist->scope, 4, 3);
  uint32_t model = port_timing_add_model(netlist->timing, 1, 1, 1);
  for (uint32_t box = 0; box < 2; box++)
    port_timing_add_box(netlist->timing, (TimedBox){model, box, 2 + box});
  return netlist;
}

static uint32_t first_late(Scope *scope, const Netlist *netlist) {
  return first_box_out_of_order(scope, (Network){netlist->logic, netlist->mapping},
                                netlist->timing);
}

// `also_a` is a, though it seems to depend on q. The first box does not loop, but is out of order.
#define IDLE                                                                                       \
  ".names a q u\n11 1\n.names a q v\n10 1\n.names u v also_a\n00 0\n"                              \
  ".names also_a b x\n11 1\n.names also_a p y\n10 1\n.names u p z\n00 1\n"

static void idle_dependence_on_a_later_box_is_cut(Scope *scope) {
  const Netlist *before = with_boxes(scope, ".names a b x\n11 1\n.names a p y\n10 1\n"
                                            ".names a q p z\n0-0 1\n-00 1\n");
  assert_int_equal(first_late(scope, before), NOT_FOUND);
  for (int as_gates = 0; as_gates < 2; as_gates++) {
    Netlist *after = with_boxes(scope, IDLE);
    after->mapping = as_gates ? NULL : after->mapping;
    assert_int_equal(first_late(scope, after), 0);
    Difference difference = {.in = NULL};
    miter_new(scope, before, after, &difference, NULL);
    assert_string_equal(difference.in, "order");
    assert_int_equal(netlist_cut_new_loops(scope, before, after), 2);
    assert_int_equal(first_late(scope, after), NOT_FOUND);
    assert_null(function_difference(scope, before, after));
    assert_int_equal(netlist_cut_new_loops(scope, before, after), 0);
  }
}

static void times_are_copied_and_follow_new_ports(Scope *scope) {
  Netlist *original = parsed(scope, ".inputs a\n.outputs a\n.input_arrival a 2 2\n", NULL);
  Netlist *copy = netlist_copy(scope, original);
  netlist_release(original);
  for (int i = 0; i < 40; i++)
    netlist_add_sink(copy, PORT_OUTPUT, netlist_add_latch(copy, RESET_ZERO));
  const PortTiming *timing = copy->timing;
  assert_int_equal(timing->inputs, 41);
  assert_int_equal(timing->outputs, 81);
  assert_int_equal(timing->arrivals[0], 2 * COST_UNIT);
  assert_int_equal(timing->arrivals[40], 0);
  assert_int_equal(timing->required[80], NOT_REQUIRED);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(idle_dependence_on_a_later_box_is_cut),
      SCOPED_TEST(times_are_copied_and_follow_new_ports),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
