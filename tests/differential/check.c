// Runs a case through the public interface and judges what comes back.
#include "differential/case.h"
#include "differential/mapped.h"
#include "support/ticks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void free_netlist(void *netlist) {
  simresub_netlist_free(netlist);
}
static void free_options(void *options) {
  simresub_options_free(options);
}
static void free_library(void *library) {
  simresub_library_free(library);
}
static void free_report(void *report) {
  simresub_report_free(report);
}

Model model_of_netlist(Scope *scope, const simresub_netlist *netlist) {
  uint32_t inputs = simresub_port_count(netlist, SIMRESUB_INPUT);
  uint32_t latches = simresub_port_count(netlist, SIMRESUB_LATCH);
  uint32_t *map = NEW_ZEROED(scope, uint32_t, simresub_node_count(netlist)), fanins[2];
  Model model = model_new(scope, inputs + latches);
  model.latches = latches;
  for (uint32_t i = 0; i < inputs; i++)
    map[simresub_port_literal(netlist, SIMRESUB_INPUT, i) / 2] = 2 * (1 + i);
  for (uint32_t i = 0; i < latches; i++)
    map[simresub_port_literal(netlist, SIMRESUB_LATCH, i) / 2] = 2 * (1 + inputs + i);
  for (uint32_t node = 0; node < simresub_node_count(netlist); node++)
    if (simresub_fanins(netlist, node, fanins))
      map[node] = model_and(&model, model_map(map, fanins[0]), model_map(map, fanins[1]));
  for (uint32_t i = 0; i < latches; i++)
    vec_push(&model.sinks, model_map(map, simresub_latch_next(netlist, i)));
  for (uint32_t i = 0; i < simresub_port_count(netlist, SIMRESUB_OUTPUT); i++)
    vec_push(&model.sinks, model_map(map, simresub_port_literal(netlist, SIMRESUB_OUTPUT, i)));
  return model;
}

bool model_save(Scope *scope, const Model *model, uint64_t ports, const char *path) {
  size_t size;
  const char *bytes = model_timed_aiger(scope, model, ports, &size);
  FILE *file = fopen(path, "wb");
  if (!file)
    return false;
  bool written = fwrite(bytes, 1, size, file) == size;
  return !fclose(file) && written;
}

// A NULL netlist makes the operation that gets it fail.
static simresub_netlist *netlist_of_model(Scope *scope, const Model *model, uint64_t ports) {
  size_t size;
  const char *bytes = model_timed_aiger(scope, model, ports, &size);
  simresub_netlist *netlist;
  simresub_parse("case", bytes, size, &netlist, NULL);
  scope_defer(scope, free_netlist, netlist);
  return netlist;
}

static bool abc_says_equivalent(const char *abc, const char *folder) {
  int ends[2];
  if (pipe(ends))
    return false;
  pid_t child = fork();
  if (!child) {
    if (dup2(ends[1], STDOUT_FILENO) >= 0 && !chdir(folder))
      execlp(abc, abc, "-s", "-q", "cec -n 0.aig 1.aig", (char *)NULL);
    _exit(EXIT_FAILURE);
  }
  close(ends[1]);
  FILE *output = fdopen(ends[0], "r");
  bool equivalent = false;
  for (char line[BUFSIZ]; fgets(line, sizeof line, output);)
    equivalent |= strstr(line, "Networks are equivalent") != NULL;
  fclose(output);
  waitpid(child, NULL, 0);
  return equivalent;
}

static bool abc_agrees(Scope *scope, const char *abc, const Model *a, const Model *b) {
  char folder[] = "/tmp/differential-XXXXXX", paths[2][sizeof folder + sizeof "/0.aig"];
  bool agrees = mkdtemp(folder);
  for (int i = 0; i < 2; i++) {
    Model logic = i ? *b : *a;
    logic.latches = 0;
    snprintf(paths[i], sizeof paths[i], "%s/%c.aig", folder, '0' + i);
    agrees = agrees && model_save(scope, &logic, 0, paths[i]);
  }
  agrees = agrees && (!a->sinks.count || abc_says_equivalent(abc, folder));
  remove(paths[0]);
  remove(paths[1]);
  remove(folder);
  return agrees;
}

typedef struct {
  const simresub_report *report; // NULL if the library refused, or found its own result wrong
  simresub_netlist *netlist;
  simresub_library *library;
  Model model;
  Mapped mapped;
  uint32_t warnings, late_warnings;
} Result;

static void count_warning(void *result, const char *text) {
  ((Result *)result)->warnings += strstr(text, "max-delay") != NULL;
  ((Result *)result)->late_warnings += strstr(text, "required time cannot") != NULL;
}

// Goes on from an earlier result, whose netlist it changes, or with NULL from the case's.
static Result optimize(Scope *scope, const Case *test, bool plainly, const Result *earlier) {
  Result result = {.netlist = earlier ? earlier->netlist
                                      : netlist_of_model(scope, &test->model, test->times.ports),
                   .library = earlier ? earlier->library : NULL};
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  scope_defer(scope, free_options, options);
  for (const Setting *at = test->settings; at < test->settings + test->setting_count; at++)
    if (simresub_options_set(options, at->name, at->value, NULL))
      return result;
  if (plainly && (simresub_options_set(options, "threads", "1", NULL) ||
                  simresub_options_set(options, "simd", "scalar", NULL)))
    return result;
  if (test->times.tables &&
      simresub_options_set(options, "lut-library", tables_file(scope, test->times.tables), NULL))
    return result;
  TestLibrary cells = test->library ? library_make(scope, test->library) : (TestLibrary){0};
  if (test->library && !earlier) {
    if (simresub_library_parse("cells", cells.text, strlen(cells.text), &result.library, NULL))
      return result;
    scope_defer(scope, free_library, result.library);
  }
  if (simresub_options_use_library(options, result.library, NULL))
    return result;
  simresub_report *report;
  simresub_messages messages = {count_warning, &result, ""};
  simresub_status status = simresub_optimize(result.netlist, options, &report, &messages);
  scope_defer(scope, free_report, report);
  if (status) {
    fprintf(stderr, "%s\n", messages.error);
    return result;
  }
  result.report = report;
  result.model = model_of_netlist(scope, result.netlist);
  if (case_is_mapped(test))
    result.mapped =
        mapped_of_netlist(scope, result.netlist, test->library ? &cells : NULL, test->times);
  return result;
}

static void count(Tally *tally, const Case *test, const Model *result,
                  const simresub_report *report) {
  enum { SIGNATURE_GRAIN = 512 };
  uint64_t *reached = tally->reached;
  reached[REACH_SMALLER] += model_gates(result) < model_gates(&test->model);
  reached[REACH_SEQUENTIAL] += result->latches > 0;
  double regions = model_gates(result) / simresub_report_number(report, "options.region-size");
  reached[REACH_BORDERS] += regions > 1;
  reached[REACH_CUT_OFF] += regions > 4;
  reached[REACH_REWIRED] += simresub_report_number(report, "phases.sweep.runs") > 1;
  reached[REACH_THREADS] += simresub_report_number(report, "threads") > 1;
  reached[REACH_LARGE] += model_gates(&test->model) > LARGE_GATES;
  reached[REACH_SAT] += simresub_report_number(report, "sat_calls") > 0;
  // A sweep renews words whether it must or not.
  reached[REACH_GIVING_WAY] +=
      simresub_report_number(report, "phases.sweep.runs") == 0 &&
      simresub_report_number(report, "patterns") >
          simresub_report_number(report, "options.signature-bits") + SIGNATURE_GRAIN;
  reached[REACH_TABLES] += *case_setting(test, "lut") != 0;
  reached[REACH_PRICED] += test->times.tables != 0;
  reached[REACH_CELLS] += test->library != 0;
  reached[REACH_LOADED] += simresub_report_number(report, "phases.size.replacements") > 0;
  reached[REACH_MAPPED_MOVES] +=
      simresub_report_number(report, "phases.mapped_resub.replacements") > 0;
  reached[REACH_MAPPED_BORDERS] += simresub_report_number(report, "phases.mapped_resub.runs") >
                                   simresub_report_number(report, "passes");
  reached[REACH_CERTIFIED] += simresub_report_text(report, "verify.verdict") != NULL;
  reached[REACH_STOPPED] += simresub_report_text(report, "stopped") != NULL;
  reached[REACH_ABC] += result->sources > MOST_EXHAUSTIVE_SOURCES;
  if (*case_setting(test, "time-limit"))
    return;
  for (uint32_t i = 0; i < result->fanins.count; i++)
    tally->digest = random_at(tally->digest, result->fanins.at[i]);
  for (uint32_t i = 0; i < result->sinks.count; i++)
    tally->digest = random_at(tally->digest, result->sinks.at[i]);
}

static bool verify_is_right(Scope *scope, const Case *test, Model *result) {
  Random random = {test->mutation};
  if (one_in(&random, 2))
    mutate(&random, result);
  simresub_status status = simresub_verify(netlist_of_model(scope, &test->model, 0),
                                           netlist_of_model(scope, result, 0), NULL, NULL, NULL);
  return status ==
         (models_agree(scope, &test->model, result) ? SIMRESUB_OK : SIMRESUB_NOT_EQUIVALENT);
}

static const char *check_function(Scope *scope, const Campaign *campaign, const Model *model,
                                  const Model *result) {
  if (result->sources != model->sources || result->latches != model->latches ||
      result->sinks.count != model->sinks.count)
    return "the ports changed";
  bool agree = model->sources > MOST_EXHAUSTIVE_SOURCES
                   ? abc_agrees(scope, campaign->abc, model, result)
                   : models_agree(scope, model, result);
  return agree ? NULL : "the function changed";
}

static double bound_of(const Case *test) {
  return strtod(case_setting(test, "max-delay"), NULL);
}

static const char *check_bound(const Case *test, const Result *result, double delay, bool is_late,
                               Tally *tally) {
  tally->reached[is_late ? REACH_LATE : REACH_IN_TIME] += test->times.ports != 0;
  if (is_late != (result->late_warnings > 0))
    return "the warning about required times is wrong";
  bool missed = bound_of(test) > 0 && delay > bound_of(test);
  tally->reached[REACH_BOUND_MISSED] += missed;
  return missed == (result->warnings > 0) ? NULL : "the warning about the bound is wrong";
}

static const char *check_gates(Scope *scope, const Case *test, const Result *result, Tally *tally) {
  TimedDepth old = model_timed_depth(scope, &test->model, test->times.ports);
  TimedDepth new = model_timed_depth(scope, &result->model, test->times.ports);
  uint32_t before = old.depth, after = new.depth;
  if (new.lateness && !old.lateness)
    return "the netlist left required times that it met";
  bool speeds_up = !strcmp(case_setting(test, "objective"), "delay") ||
                   (bound_of(test) > 0 && bound_of(test) < before);
  tally->reached[REACH_SHALLOWER] += speeds_up && after < before;
  if (!speeds_up && !old.lateness && model_gates(&result->model) > model_gates(&test->model))
    return "the netlist grew";
  if ((speeds_up || *case_setting(test, "preserve-depth")) && after > before)
    return "the netlist got deeper";
  if (after > before && model_gates(&result->model) >= model_gates(&test->model) && !old.lateness)
    return "the netlist got deeper and no smaller";
  if (bound_of(test) >= before && after > bound_of(test) && bound_of(test) > 0)
    return "the netlist left a bound that it met";
  if (simresub_report_number(result->report, "ands_after") != model_gates(&result->model) ||
      simresub_report_number(result->report, "depth_after") != model_depth(scope, &result->model))
    return "the report is wrong";
  return check_bound(test, result, after, new.lateness, tally);
}

static const char *check_mapping(Scope *scope, const Campaign *campaign, const Case *test,
                                 const Result *result, Tally *tally) {
  const Mapped *mapped = &result->mapped;
  if (check_function(scope, campaign, &test->model, &mapped->model))
    return "the mapped network has another function";
  if (!test->library && mapped->widest > strtod(case_setting(test, "lut"), NULL))
    return "a table is too wide";
  if (simresub_report_number(result->report, "area_after") != mapped->area ||
      simresub_report_number(result->report, "delay_after") != mapped->delay ||
      (*case_setting(test, "output-load") &&
       simresub_report_number(result->report, "violations") != mapped->violations))
    return "the report is wrong";
  tally->reached[REACH_ADDERS] += mapped->has_adder;
  return check_bound(test, result, mapped->delay, mapped->lateness, tally);
}

static const char *check_second_run(Scope *scope, const Campaign *campaign, const Case *test,
                                    const Result *first, Tally *tally) {
  Result second = optimize(scope, test, false, first);
  if (!second.report)
    return "the library refused its own result";
  const Mapped *before = &first->mapped, *after = &second.mapped;
  bool had_to_speed_up = bound_of(test) > 0 && before->delay > bound_of(test);
  if (after->violations > before->violations && !had_to_speed_up)
    return "a mapped start came back further beyond the limits";
  if (after->lateness > before->lateness)
    return "a mapped start came back further past its required times";
  if (after->area > before->area && after->violations >= before->violations &&
      after->lateness == before->lateness && !(had_to_speed_up && after->delay < before->delay))
    return "a mapped start came back larger";
  if (strcmp(case_setting(test, "objective"), "area") != 0 && after->delay > before->delay &&
      after->delay > bound_of(test))
    return "a mapped start came back slower";
  return check_mapping(scope, campaign, test, &second, tally);
}

const char *case_check(Scope *scope, const Campaign *campaign, const Case *test, Tally *tally) {
  enum { TICK_NANOSECONDS = 3000 };
  if (*case_setting(test, "time-limit"))
    ticks_replace_clock(scope, TICK_NANOSECONDS);
  Result result = optimize(scope, test, false, NULL);
  if (!result.report)
    return "the library refused the case";
  count(tally, test, &result.model, result.report);
  const char *fault = check_function(scope, campaign, &test->model, &result.model);
  if (!fault)
    fault = case_is_mapped(test) ? check_mapping(scope, campaign, test, &result, tally)
                                 : check_gates(scope, test, &result, tally);
  if (!fault && test->again && case_is_mapped(test))
    fault = check_second_run(scope, campaign, test, &result, tally);
  if (fault)
    return fault;
  if (test->repeat) {
    Result plain = optimize(scope, test, true, NULL);
    if (!plain.report || !models_identical(&result.model, &plain.model) ||
        (case_is_mapped(test) && !models_identical(&result.mapped.model, &plain.mapped.model)))
      return "the result depends on the threads or the instruction set";
  }
  if (test->mutation && !verify_is_right(scope, test, &result.model))
    return "verify gave the wrong verdict";
  return case_check_certificate(scope, test, tally);
}
