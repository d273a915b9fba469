#include "cli/batch/memory.h"
#include "cli/batch/patterns.h"
#include "cli/batch/pool.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/terminal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 1024, DECIMAL = 10 };

// A number from 1 to `most` that ends at `last`, or else 0.
static unsigned parse_count(const char *text, char last, unsigned most) {
  char *end;
  unsigned long value = strtoul(text, &end, DECIMAL);
  return isdigit((unsigned char)*text) && *end == last && value <= most ? (unsigned)value : 0;
}

static Shard parse_shard(const char *text) {
  if (!text)
    return (Shard){1, 1};
  const char *slash = strchr(text, '/');
  Shard shard = {.count = slash ? parse_count(slash + 1, '\0', MOST_SHARDS) : 0};
  shard.index = parse_count(text, '/', shard.count);
  if (!shard.index)
    die(EXIT_USAGE, "shard takes I/N with I from 1 to N, such as 2/8, not '%s'", text);
  return shard;
}

static unsigned count_of(const Arguments *arguments, Switch which, unsigned otherwise) {
  const char *text = arguments->switches[which];
  unsigned count = !text || strcmp(text, "max") == 0 ? otherwise : parse_count(text, 0, MOST_JOBS);
  if (!count)
    die(EXIT_USAGE, "%s takes a whole number from 1 to %d, or max, not '%s'", option_at(which).name,
        MOST_JOBS, text);
  return count;
}

// What the user asks for outright is granted, even if it is more than the machine has, but never
// more than --cores.
static void share_cores(Batch *batch) {
  const Arguments *arguments = batch->arguments;
  unsigned cores = simresub_cores();
  batch->cores = count_of(arguments, SWITCH_CORES, cores < MOST_JOBS ? cores : MOST_JOBS);
  batch->jobs = count_of(arguments, SWITCH_JOBS, batch->cores);
  batch->threads = parse_count(simresub_options_get(arguments->options, "threads"), 0, MOST_JOBS);
  unsigned asked = batch->jobs * (batch->threads ? batch->threads : 1);
  if (arguments->switches[SWITCH_CORES])
    batch->threads = batch->threads < batch->cores ? batch->threads : batch->cores;
  else if (arguments->switches[SWITCH_JOBS] && asked > batch->cores)
    batch->cores = asked;
}

static json_t *describe_value(size_t index, const char *value) {
  simresub_option_kind kind = simresub_option_kind_of(index);
  bool is_text = kind == SIMRESUB_OPTION_NAME || kind == SIMRESUB_OPTION_INPUT ||
                 kind == SIMRESUB_OPTION_OUTPUT || kind == SIMRESUB_OPTION_CHOICE;
  return is_text ? json_name(value) : json_loads(value, JSON_DECODE_ANY, NULL);
}

// The options that a result depends on: threads and instruction sets give the same bytes.
static json_t *describe_options(const simresub_options *options, Stamp *stamp) {
  json_t *described = json_object();
  *stamp = stamp_text(1, simresub_version());
  const char *name, *value;
  for (size_t index = 0; (name = simresub_option_name(index)); index++) {
    if (!simresub_options_get(options, name) || strcmp(name, "threads") == 0 ||
        strcmp(name, "simd") == 0)
      continue;
    json_t *values = allocated(json_array());
    for (size_t i = 0; (value = simresub_options_get_at(options, name, i)); i++) {
      *stamp = stamp_text(stamp_text(*stamp, name), value);
      json_insist(json_array_append_new(values, describe_value(index, value)));
    }
    json_insist(json_object_set(
        described, name, simresub_option_repeats(index) ? values : json_array_get(values, 0)));
    json_decref(values);
  }
  static const char *const files[] = {"library", "lut-library", "boxes"};
  for (size_t file = 0; file < sizeof files / sizeof *files; file++)
    for (size_t i = 0; (value = simresub_options_get_at(options, files[file], i)); i++)
      *stamp = stamp_file(*stamp, value);
  return described;
}

static simresub_file *open_summary(const Arguments *arguments, Switch which, const char *suffix) {
  if (arguments->switches[which])
    return output_open(arguments->switches[which]);
  char *path = format_text("%s/summary%s.%s", arguments->switches[SWITCH_OUTPUT], suffix,
                           option_at(which).name);
  simresub_file *file = output_open(path);
  free(path);
  return file;
}

static int run(const Arguments *arguments) {
  double start = progress_clock();
  const char *folder = arguments->switches[SWITCH_OUTPUT];
  if (strcmp(folder, "-") == 0)
    die(EXIT_USAGE, "batch writes to a folder, not to standard output");
  simresub_messages messages = terminal_messages();
  insist(simresub_options_check(arguments->options, &messages), &messages);
  batch_patterns_check(arguments->options);
  Shard shard = parse_shard(arguments->switches[SWITCH_SHARD]);
  Batch batch = {arguments, .memory = memory_budget(arguments->switches[SWITCH_MEMORY])};
  share_cores(&batch);
  Plan plan = plan_new(arguments, shard);
  insist(simresub_options_load_library(arguments->options, &messages), &messages);

  char *suffix = arguments->switches[SWITCH_SHARD]
                     ? format_text("-%u-of-%u", shard.index, shard.count)
                     : format_text("%s", "");
  Journal journal = journal_open(folder, suffix);
  simresub_file *json = open_summary(arguments, SWITCH_JSON, suffix);
  simresub_file *csv = open_summary(arguments, SWITCH_CSV, suffix);
  free(suffix);
  json_t *summary = summary_new(describe_options(arguments->options, &batch.settings), shard.count);
  summary_add_shard(summary, shard.index);

  Outcome *outcomes = allocated(calloc(plan.count + 1, sizeof(Outcome)));
  batch.plan = &plan;
  batch.journal = &journal;
  pool_run(&batch, outcomes);
  for (size_t i = 0; i < plan.count; i++) {
    summary_add_file(summary, &plan.jobs[i], &outcomes[i]);
    free(outcomes[i].error);
  }
  free(outcomes);
  journal_close(&journal);
  plan_free(&plan);
  bool complete = summary_finish(summary, progress_clock() - start, arguments, json, csv);
  return complete ? EXIT_DONE : EXIT_DIFFERENT;
}

const Command BATCH_COMMAND = {
    .name = "batch",
    .synopsis = "FILES-OR-FOLDERS -o FOLDER",
    .summary = "Optimise many netlists, skipping those that an earlier run has done",
    .example = "designs -o results --preset fast",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .switches = TAKES(OUTPUT) | TAKES(FORMAT) | TAKES(JOBS) | TAKES(CORES) | TAKES(MEMORY) |
                TAKES(SHARD) | TAKES(CSV) | TAKES(JSON) | TAKES(QUIET) | TAKES(VERBOSE),
    .operation = SIMRESUB_OPTIMIZE,
    .many_runs = true,
    .run = run,
};
