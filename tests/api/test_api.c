// The public interface, used as a caller would.
#include "api/simresub.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { MOST_NODES = 64, MAJORITY = 0xe8 };

// A latch that takes the majority of itself and two inputs, declared in between the gates.
static simresub_netlist *voter(simresub_reset reset) {
  simresub_netlist *netlist = simresub_netlist_new();
  simresub_literal state = simresub_add_latch(netlist, "state", reset);
  simresub_literal a = simresub_add_input(netlist, "a");
  simresub_literal differ = simresub_xor(netlist, a, state);
  simresub_literal b = simresub_add_input(netlist, NULL);
  simresub_literal vote = simresub_mux(netlist, differ, b, a);
  simresub_set_next(netlist, state, vote);
  simresub_add_output(netlist, "lost", simresub_not(simresub_or(netlist, vote, SIMRESUB_FALSE)));
  return netlist;
}

static uint8_t table_of(const uint8_t *tables, simresub_literal literal) {
  return (uint8_t)(literal & 1 ? ~tables[literal / 2] : tables[literal / 2]);
}

static void assert_votes(const simresub_netlist *netlist) {
  uint8_t tables[MOST_NODES] = {0};
  tables[simresub_port_literal(netlist, SIMRESUB_INPUT, 0) / 2] = 0xaa;
  tables[simresub_port_literal(netlist, SIMRESUB_INPUT, 1) / 2] = 0xcc;
  tables[simresub_port_literal(netlist, SIMRESUB_LATCH, 0) / 2] = 0xf0;
  simresub_literal fanins[2];
  for (uint32_t node = 0; node < simresub_node_count(netlist); node++)
    if (simresub_fanins(netlist, node, fanins))
      tables[node] = table_of(tables, fanins[0]) & table_of(tables, fanins[1]);
  assert_int_equal(table_of(tables, simresub_latch_next(netlist, 0)), MAJORITY);
  assert_int_equal(table_of(tables, simresub_port_literal(netlist, SIMRESUB_OUTPUT, 0)),
                   0xff ^ MAJORITY);
  assert_string_equal(simresub_port_name(netlist, SIMRESUB_LATCH, 0), "state");
  assert_null(simresub_port_name(netlist, SIMRESUB_INPUT, 1));
  assert_int_equal(simresub_latch_reset(netlist, 0), SIMRESUB_RESET_ONE);
}

static void builds_optimizes_and_reads_back(void **state) {
  (void)state;
  simresub_netlist *netlist = voter(SIMRESUB_RESET_ONE), *original = voter(SIMRESUB_RESET_ONE);
  assert_votes(netlist);
  simresub_report *report;
  assert_int_equal(simresub_optimize(netlist, NULL, &report, NULL), SIMRESUB_OK);
  assert_votes(netlist);
  assert_int_equal(simresub_and_count(netlist), 4);
  assert_true(simresub_report_number(report, "ands_before") == 6);
  assert_true(simresub_report_number(report, "options.refine") == 1);
  assert_string_equal(simresub_report_text(report, "options.preset"), "default");
  assert_true(isnan(simresub_report_number(report, "options.preset.more")));
  assert_null(simresub_report_text(report, "ands_after"));
  assert_non_null(strstr(simresub_report_json(report), "\"ands_after\": 4,"));
  simresub_report_free(report);
  assert_int_equal(simresub_verify(original, netlist, NULL, NULL, NULL), SIMRESUB_OK);

  // It can still grow, even under a name that it holds itself, and be optimised again.
  simresub_literal a = simresub_port_literal(netlist, SIMRESUB_INPUT, 0);
  simresub_add_output(netlist, simresub_port_name(netlist, SIMRESUB_INPUT, 0), a);
  assert_int_equal(simresub_optimize(netlist, NULL, NULL, NULL), SIMRESUB_OK);
  assert_votes(netlist);
  assert_string_equal(simresub_port_name(netlist, SIMRESUB_OUTPUT, 1), "a");
  assert_int_equal(simresub_verify(original, netlist, NULL, NULL, NULL), SIMRESUB_BAD_INPUT);
  simresub_netlist_free(netlist);
  simresub_netlist_free(original);
}

static void count_warning(void *count, const char *text) {
  *(int *)count += strstr(text, "by order") != NULL;
}

static void reports_a_difference_and_warnings(void **state) {
  (void)state;
  static const char *const texts[] = {"aag 1 1 0 1 0\n2\n2\ni0 p\n", "aag 1 1 0 1 0\n2\n0\ni0 q\n"};
  simresub_netlist *sides[2];
  for (int i = 0; i < 2; i++)
    assert_int_equal(simresub_parse("text", texts[i], strlen(texts[i]), &sides[i], NULL), 0);
  int warnings = 0;
  simresub_messages messages = {.on_warning = count_warning, .user = &warnings};
  simresub_report *report;
  assert_int_equal(simresub_verify(sides[0], sides[1], NULL, &report, &messages),
                   SIMRESUB_NOT_EQUIVALENT);
  assert_int_equal(warnings, 1);
  assert_string_equal(messages.error, "output 0 is 1 in the first netlist and 0 in the second");
  assert_string_equal(simresub_report_text(report, "difference.support.0.name"), "p");
  assert_null(simresub_report_text(report, "difference.support.1.name"));
  simresub_report_free(report);
  simresub_netlist_free(sides[0]);
  simresub_netlist_free(sides[1]);
}

static bool cancel(void *calls, const char *stage, double done) {
  *(int *)calls += stage[0] && done >= 0 && done <= 1;
  return false;
}

static void cancelling_keeps_a_valid_netlist(void **state) {
  (void)state;
  simresub_netlist *netlist = voter(SIMRESUB_RESET_ONE);
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  int calls = 0;
  simresub_options_on_progress(options, cancel, &calls);
  simresub_report *report;
  assert_int_equal(simresub_optimize(netlist, options, &report, NULL), SIMRESUB_OK);
  assert_int_equal(calls, 1);
  assert_string_equal(simresub_report_text(report, "stopped"), "cancelled");
  assert_votes(netlist);
  simresub_report_free(report);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
}

static bool cancel_search(void *user, const char *stage, double done) {
  (void)user, (void)done;
  return strcmp(stage, "verify") != 0;
}

// With fewer inputs, the certificate would leave it to the checker to try them all.
static void the_search_for_a_certificate_can_be_cancelled(void **state) {
  (void)state;
  static const char text[] = ".i 18\n.o 1\n111111111111111111 1\n011111111111111111 -\n";
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  assert_int_equal(simresub_options_set(options, "dont-cares", "true", NULL), SIMRESUB_OK);
  assert_int_equal(simresub_options_set(options, "certificate", "/dev/null", NULL), SIMRESUB_OK);
  simresub_netlist *netlist;
  assert_int_equal(simresub_parse_with("in", text, strlen(text), options, &netlist, NULL), 0);
  simresub_messages messages = {0};
  simresub_options_on_progress(options, cancel_search, NULL);
  assert_int_equal(simresub_optimize(netlist, options, NULL, &messages), SIMRESUB_UNDECIDED);
  assert_non_null(strstr(messages.error, "interrupted"));
  assert_int_equal(simresub_and_count(netlist), 17);
  simresub_options_on_progress(options, NULL, NULL);
  assert_int_equal(simresub_optimize(netlist, options, NULL, NULL), SIMRESUB_OK);
  assert_int_equal(simresub_and_count(netlist), 16);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
}

static void options_parse_strictly(void **state) {
  (void)state;
  // A name, a value, and what it becomes; NULL if it is refused.
  static const char *const cases[][3] = {
      {"seed", "007", "7"},
      {"seed", "max", "9223372036854775807"},
      {"seed", "-1", NULL},
      {"seed", "9223372036854775808", NULL},
      {"seed", "", NULL},
      {"seed", "1 ", NULL},
      {"seed", "1.", NULL},
      {"seed", "0x10", NULL},
      {"time-limit", "2.50", "2.5"},
      {"time-limit", ".00001", "0.001"},
      {"time-limit", "10", "10"},
      {"time-limit", ".", NULL},
      {"time-limit", "nan", NULL},
      {"time-limit", "99999999999999999", NULL},
      {"verify", "yes", "true"},
      {"verify", "off", "false"},
      {"refine", "0", "false"},
      {"refine", "2", NULL},
      {"preset", "fast", "fast"},
      {"preset", "fas", NULL},
      {"matches", "file", NULL},
      {"no-such", "1", NULL},
  };
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    simresub_messages messages = {0};
    simresub_status status = simresub_options_set(options, cases[i][0], cases[i][1], &messages);
    assert_int_equal(status, cases[i][2] ? SIMRESUB_OK : SIMRESUB_BAD_USAGE);
    if (cases[i][2])
      assert_string_equal(simresub_options_get(options, cases[i][0]), cases[i][2]);
    else
      assert_non_null(strstr(messages.error, cases[i][0]));
  }
  assert_int_equal(simresub_options_set(options, "time-limit", NULL, NULL), SIMRESUB_OK);
  assert_string_equal(simresub_options_get(options, "time-limit"), "0");
  simresub_options_free(options);
}

static void every_listed_default_is_a_valid_value(void **state) {
  (void)state;
  static const char *const presets[] = {"paper", "fast", "default", "high"};
  for (size_t p = 0; p < sizeof presets / sizeof *presets; p++) {
    simresub_options *from = simresub_options_new(SIMRESUB_OPTIMIZE);
    simresub_options *to = simresub_options_new(SIMRESUB_OPTIMIZE);
    assert_int_equal(simresub_options_set(from, "preset", presets[p], NULL), SIMRESUB_OK);
    for (size_t i = 0; simresub_option_name(i); i++) {
      const char *name = simresub_option_name(i);
      assert_true(simresub_option_help(i)[0]);
      assert_int_equal(simresub_options_set(to, name, simresub_options_get(from, name), NULL),
                       simresub_option_applies(i, SIMRESUB_OPTIMIZE) ? 0 : SIMRESUB_BAD_USAGE);
    }
    simresub_options_free(from);
    simresub_options_free(to);
  }
}

static void assert_spoiled(simresub_netlist *netlist, const char *why) {
  simresub_messages messages = {0};
  assert_int_equal(simresub_add_input(netlist, NULL), SIMRESUB_NO_LITERAL);
  assert_int_equal(simresub_optimize(netlist, NULL, NULL, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_netlist_status(netlist, &messages), SIMRESUB_BAD_USAGE);
  assert_non_null(strstr(messages.error, why));
  simresub_netlist_free(netlist);
}

static void a_building_error_sticks(void **state) {
  (void)state;
  simresub_netlist *netlist = voter(SIMRESUB_RESET_ZERO);
  assert_int_equal(simresub_or(netlist, 2, 1000), SIMRESUB_NO_LITERAL);
  assert_spoiled(netlist, "not in the netlist");
  netlist = voter(SIMRESUB_RESET_ZERO);
  simresub_set_next(netlist, simresub_port_literal(netlist, SIMRESUB_INPUT, 0), SIMRESUB_TRUE);
  assert_spoiled(netlist, "not the state of a latch");
  netlist = voter(SIMRESUB_RESET_ZERO);
  simresub_add_input(netlist, "two\nlines");
  assert_spoiled(netlist, "line break");
  assert_spoiled(voter((simresub_reset)9), "reset");
  assert_spoiled(NULL, "NULL");
}

static void misuse_is_an_error(void **state) {
  (void)state;
  simresub_netlist *netlist = voter(SIMRESUB_RESET_ZERO), *none = netlist;
  simresub_options *options = simresub_options_new(SIMRESUB_VERIFY);
  simresub_file *file;
  assert_int_equal(simresub_file_open("/dev/null", &file, NULL), SIMRESUB_OK);
  assert_int_equal(simresub_file_commit(file, NULL, 0, NULL), SIMRESUB_OK);
  const simresub_status statuses[] = {
      simresub_read(NULL, &none, NULL),
      simresub_read("file", NULL, NULL),
      simresub_parse("text", NULL, 1, &none, NULL),
      simresub_write(NULL, "/dev/null", NULL, NULL),
      simresub_write(netlist, NULL, NULL, NULL),
      simresub_write(netlist, "/dev/null", "edif", NULL),
      simresub_file_open(NULL, NULL, NULL),
      simresub_file_commit(NULL, "", 0, NULL),
      simresub_file_commit(file, "again", 1, NULL),
      simresub_options_set(NULL, "seed", "1", NULL),
      simresub_options_set(options, NULL, "1", NULL),
      simresub_options_check(NULL, NULL),
      simresub_stats(NULL, NULL, NULL),
      simresub_optimize(netlist, options, NULL, NULL),
      simresub_optimize_file(NULL, "/dev/null", NULL, NULL, NULL, NULL),
      simresub_optimize_file("file", NULL, NULL, NULL, NULL, NULL),
      simresub_verify(netlist, NULL, NULL, NULL, NULL),
      simresub_verify_files(NULL, NULL, NULL, NULL, NULL),
  };
  for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
    assert_int_equal(statuses[i], SIMRESUB_BAD_USAGE);
  assert_null(none);
  assert_int_equal(simresub_parse("empty", NULL, 0, &none, NULL), SIMRESUB_BAD_INPUT);
  assert_null(simresub_options_new((simresub_operation)0));
  assert_null(simresub_options_get(options, NULL));
  assert_null(simresub_options_get(options, "cut-size"));
  assert_null(simresub_option_name(SIZE_MAX));
  assert_null(simresub_report_json(NULL));
  assert_null(simresub_port_name(netlist, (simresub_port_kind)99, 0));
  assert_int_equal(simresub_port_literal(netlist, SIMRESUB_OUTPUT, 1), SIMRESUB_NO_LITERAL);
  assert_int_equal(simresub_latch_next(NULL, 0), SIMRESUB_NO_LITERAL);
  assert_false(simresub_fanins(netlist, MOST_NODES, NULL));
  simresub_file_free(file);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(builds_optimizes_and_reads_back),
      cmocka_unit_test(reports_a_difference_and_warnings),
      cmocka_unit_test(cancelling_keeps_a_valid_netlist),
      cmocka_unit_test(the_search_for_a_certificate_can_be_cancelled),
      cmocka_unit_test(options_parse_strictly),
      cmocka_unit_test(every_listed_default_is_a_valid_value),
      cmocka_unit_test(a_building_error_sticks),
      cmocka_unit_test(misuse_is_an_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
