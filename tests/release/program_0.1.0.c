// Calls every function of release 0.1.0 as that release's header says. Do not bring it up to date.
#include "check.h"

#include <simresub.h>

#include <limits.h>
#include <math.h>

static simresub_netlist *voter(void) {
  simresub_netlist *netlist = simresub_netlist_new();
  simresub_literal a = simresub_add_input(netlist, "a"), b = simresub_add_input(netlist, "b");
  simresub_literal state = simresub_add_latch(netlist, "state", SIMRESUB_RESET_ONE);
  simresub_literal vote = simresub_mux(netlist, simresub_xor(netlist, a, state), b, a);
  simresub_set_next(netlist, state, simresub_or(netlist, vote, SIMRESUB_FALSE));
  simresub_add_output(netlist, "lost", simresub_and(netlist, simresub_not(vote), SIMRESUB_TRUE));
  CHECK(simresub_netlist_status(netlist, NULL) == SIMRESUB_OK);
  return netlist;
}

static bool cancel(void *calls, const char *stage, double done) {
  *(int *)calls += *stage && done >= 0 && done <= 1;
  return false;
}

static void work_in_memory(void) {
  simresub_netlist *netlist = voter(), *original = voter();
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  simresub_report *report;
  CHECK(simresub_options_set(options, "cut-size", "12", NULL) == SIMRESUB_OK);
  CHECK(same(simresub_options_get(options, "cut-size"), "12"));
  CHECK(simresub_options_check(options, NULL) == SIMRESUB_OK);
  CHECK(simresub_optimize(netlist, options, &report, NULL) == SIMRESUB_OK);
  CHECK(simresub_report_number(report, "ands_after") == 4 && simresub_and_count(netlist) == 4);
  CHECK(isnan(simresub_report_number(report, "absent")) && *simresub_report_json(report) == '{');
  simresub_report_free(report);

  simresub_literal fanins[2], next = simresub_latch_next(netlist, 0);
  CHECK(simresub_node_count(netlist) == 8 && simresub_fanins(netlist, next / 2, fanins));
  CHECK(simresub_port_literal(netlist, SIMRESUB_OUTPUT, 0) == simresub_not(next));
  CHECK(simresub_port_literal(netlist, SIMRESUB_CLOCK, 0) == SIMRESUB_NO_LITERAL);
  CHECK(simresub_port_count(netlist, SIMRESUB_INPUT) == 2);
  CHECK(same(simresub_port_name(netlist, SIMRESUB_LATCH, 0), "state"));
  CHECK(simresub_latch_reset(netlist, 0) == SIMRESUB_RESET_ONE);
  CHECK(simresub_verify(original, netlist, NULL, NULL, NULL) == SIMRESUB_OK);
  CHECK(simresub_patterns(netlist, "/dev/null", NULL, NULL, NULL) == SIMRESUB_OK);

  int calls = 0;
  simresub_options_on_progress(options, cancel, &calls);
  CHECK(simresub_optimize(original, options, &report, NULL) == SIMRESUB_OK && calls == 1);
  CHECK(same(simresub_report_text(report, "stopped"), "cancelled"));
  simresub_report_free(report);
  simresub_set_next(netlist, simresub_port_literal(netlist, SIMRESUB_LATCH, 0), SIMRESUB_TRUE);
  CHECK(simresub_verify(original, netlist, NULL, NULL, NULL) == SIMRESUB_NOT_EQUIVALENT);
  simresub_options_free(options);
  simresub_netlist_free(original);
  simresub_netlist_free(netlist);
}

static void count_warning(void *count, const char *text) {
  *(int *)count += *text != '\0';
}

static void work_on_files(const char *design, const char *patterns) {
  static const char undriven[] = ".model m\n.inputs a\n.outputs y\n.names a b y\n11 1\n.end\n";
  int warnings = 0;
  simresub_messages messages = {count_warning, &warnings, ""};
  simresub_netlist *netlist;
  simresub_report *report;
  CHECK(simresub_parse("text", undriven, strlen(undriven), &netlist, &messages) == SIMRESUB_OK);
  CHECK(warnings == 1);
  simresub_netlist_free(netlist);
  CHECK(simresub_parse("text", "aag 9", 5, &netlist, &messages) == SIMRESUB_BAD_INPUT && !netlist);
  CHECK(strncmp(messages.error, "text:", 5) == 0);

  CHECK(simresub_read(design, &netlist, &messages) == SIMRESUB_OK && !*messages.error);
  CHECK(simresub_stats(netlist, &report, NULL) == SIMRESUB_OK);
  CHECK(simresub_report_number(report, "ands") == 5);
  simresub_report_free(report);
  CHECK(simresub_write(netlist, "/dev/null", simresub_format_of("x.v.gz"), NULL) == SIMRESUB_OK);
  CHECK(simresub_write(netlist, "/dev/null", "edif", NULL) == SIMRESUB_BAD_USAGE);
  CHECK(simresub_write(netlist, "/dev/full", "aag", NULL) == SIMRESUB_CANNOT_WRITE);
  simresub_netlist_free(netlist);

  simresub_options *options = simresub_options_new(SIMRESUB_VERIFY);
  CHECK(simresub_options_set(options, "patterns", patterns, NULL) == SIMRESUB_OK);
  CHECK(simresub_verify_files(design, design, options, NULL, NULL) == SIMRESUB_OK);
  simresub_options_free(options);
  CHECK(simresub_optimize_file(design, "/dev/null", "blif", NULL, NULL, NULL) == SIMRESUB_OK);
  CHECK(simresub_patterns_file(design, "/dev/null", NULL, NULL, NULL) == SIMRESUB_OK);
  simresub_file *file;
  CHECK(simresub_file_open("/dev/null", &file, NULL) == SIMRESUB_OK);
  CHECK(simresub_file_commit(file, "text", 4, NULL) == SIMRESUB_OK);
  simresub_file_free(file);
}

static size_t option_named(const char *name) {
  size_t index = 0;
  while (simresub_option_name(index) && !same(simresub_option_name(index), name))
    index++;
  CHECK(simresub_option_name(index) && *simresub_option_help(index));
  return index;
}

static void list_options(void) {
  CHECK(simresub_option_kind_of(option_named("seed")) == SIMRESUB_OPTION_NUMBER);
  CHECK(simresub_option_kind_of(option_named("verify")) == SIMRESUB_OPTION_FLAG);
  CHECK(simresub_option_kind_of(option_named("preset")) == SIMRESUB_OPTION_CHOICE);
  CHECK(simresub_option_kind_of(option_named("time-limit")) == SIMRESUB_OPTION_SECONDS);
  CHECK(simresub_option_kind_of(option_named("trace")) == SIMRESUB_OPTION_OUTPUT);
  CHECK(simresub_option_kind_of(option_named("patterns")) == SIMRESUB_OPTION_INPUT);
  CHECK(strstr(simresub_option_choices(option_named("preset")), "paper|fast|default|high"));
  CHECK(simresub_option_applies(option_named("keep"), SIMRESUB_PATTERNS));
}

// Takes the folder of the release's files.
int main(int count, char **words) {
  CHECK(count == 2 && *simresub_version() == *SIMRESUB_VERSION && simresub_cores() > 0);
  char design[PATH_MAX], patterns[PATH_MAX];
  (void)snprintf(design, sizeof design, "%sdesign.aag", words[1]);
  (void)snprintf(patterns, sizeof patterns, "%sdesign.srp", words[1]);
  work_in_memory();
  work_on_files(design, patterns);
  list_options();
  return 0;
}
