#include "netlist/usable_gates.h"
#include "support/cells.h"

static uint64_t value_of(const CellLibrary *library, const UsableGate *gate) {
  uint64_t value = 0;
  for (uint32_t row = 0; row < 64; row++) {
    uint32_t minterm = 0;
    for (uint32_t i = 0; i < library_cell_of(library, gate->function)->input_count; i++)
      minterm |= (gate->ties[i] < TIED_TO_0 ? row >> gate->ties[i] & 1 : gate->ties[i] == TIED_TO_1)
                 << i;
    value |= (library->functions[gate->function].table >> minterm & 1) << row;
  }
  return value;
}

static void check(Scope *scope, void *library) {
  library_check_complete(scope, library);
}

// With constants at hand, a function is complete unless it is monotone or affine.
static bool is_complete(uint32_t table) {
  bool monotone = true, affine = true;
  for (uint32_t a = 0; a < 8; a++) {
    for (uint32_t b = 0; b < 8; b++) {
      monotone &= (table >> a & 1) <= (table >> (a | b) & 1);
      affine &= !((table ^ table >> a ^ table >> b ^ table >> (a ^ b)) & 1);
    }
  }
  return !monotone && !affine;
}

static void each_cell_of_three_inputs_is_judged_rightly(Scope *scope) {
  for (uint32_t table = 0; table < 256; table++) {
    Sink *text = sink_to_memory(scope);
    sink_printf(text, "GATE g 0 y=0*a*b*c");
    for (uint32_t row = 0; row < 8; row++)
      sink_printf(text, "+%u %.*sa %.*sb %.*sc", table >> row & 1, !(row & 1), "!", !(row & 2), "!",
                  !(row & 4), "!");
    sink_printf(text, ";");
    CellLibrary *library = library_from_memory(scope, "in", sink_content(text), NULL);
    for (uint32_t i = 0; i < library->gate_count; i++)
      assert_int_equal(library->gates[i].table, value_of(library, &library->gates[i]));
    Error error;
    assert_int_equal(scope_try(scope, check, library, &error) == STATUS_OK, is_complete(table));
  }
}

static void inputs_are_tied_only_where_a_kind_is_missing(Scope *scope) {
  CellLibrary *library = parsed_library(
      scope, "GATE inv 5 y=!a; GATE big 9 y=!(a*b*c*d); GATE nand3 2 y=!(a*b*c);", NULL);
  assert_int_equal(library->gate_count, 4);
  const UsableGate *tied = &library->gates[3];
  assert_int_equal(tied->table, ~(IN_A & IN_B));
  assert_string_equal(library_cell_of(library, tied->function)->name, "nand3");
  assert_true(tied->ties[0] < TIED_TO_0 && tied->ties[1] < TIED_TO_0 && tied->ties[2] < TIED_TO_0);
}

static void a_refusal_says_what_is_missing(Scope *scope) {
  CellLibrary *library = parsed_library(scope, "GATE inv 1 y=!a; GATE and2 1 y=a*b;", NULL);
  const char *names[] = {"inv", "and2"};
  assert_fails(scope, check, library_restrict(scope, library, names, 1, NULL), STATUS_BAD_INPUT,
               "no usable cell makes an inverter, even");
  assert_fails(scope, check, library_restrict(scope, library, names + 1, 1, NULL), STATUS_BAD_INPUT,
               "makes an AND, OR, NAND or NOR gate");
  library_check_complete(scope, library);
  library = parsed_library(scope, "library(l){cell(c){pin(Y){direction:output}}cell(d){}}", NULL);
  assert_fails(scope, check, library, STATUS_BAD_INPUT,
               "1 of its 2 cells have an output without a function");
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(each_cell_of_three_inputs_is_judged_rightly),
                                     SCOPED_TEST(inputs_are_tied_only_where_a_kind_is_missing),
                                     SCOPED_TEST(a_refusal_says_what_is_missing)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
