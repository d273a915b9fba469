#include "cli/batch/summary.h"
#include "cli/output.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  json_t *summary;
  json_t *seen; // an object whose keys are the files so far
  bool *shards; // per shard from 1: whether it has been seen
  json_int_t shard_count;
  double seconds; // of the slowest shard
} Merged;

static json_t *load(const char *path) {
  json_error_t error;
  json_t *part =
      strcmp(path, "-") == 0 ? json_loadf(stdin, 0, &error) : json_load_file(path, 0, &error);
  if (!part && json_error_code(&error) == json_error_out_of_memory)
    die(EXIT_RESOURCES, "out of memory");
  if (!part && error.line < 1)
    die(EXIT_USAGE, "%s", error.text);
  if (!part)
    die(EXIT_USAGE, "%s:%d: %s", path, error.line, error.text);
  json_int_t shards = json_integer_value(json_object_get(part, "shard_count"));
  if (!summary_is_valid(part) || shards < 1 || shards > MOST_SHARDS)
    die(EXIT_USAGE, "%s: not the JSON summary of a batch", path);
  return part;
}

static Merged merged_like(const json_t *part) {
  json_int_t shards = json_integer_value(json_object_get(part, "shard_count"));
  json_t *summary = summary_new(json_incref(json_object_get(part, "options")), (unsigned)shards);
  return (Merged){summary, allocated(json_object()),
                  allocated(calloc((size_t)shards + 1, sizeof(bool))), shards, 0};
}

static void add_part(Merged *merged, const json_t *part, const char *path) {
  static const char *const agreed[] = {"options", "shard_count"};
  for (size_t i = 0; i < sizeof agreed / sizeof *agreed; i++)
    if (!json_equal(json_object_get(part, agreed[i]), json_object_get(merged->summary, agreed[i])))
      die(EXIT_USAGE, "%s: from another batch: it differs in its %s", path, agreed[i]);

  const json_t *shards = json_object_get(part, "shards");
  for (size_t i = 0; i < json_array_size(shards); i++) {
    json_int_t shard = json_integer_value(json_array_get(shards, i));
    if (shard < 1 || shard > merged->shard_count || merged->shards[shard])
      die(EXIT_USAGE, "%s: shard %lld is repeated or out of range", path, (long long)shard);
    merged->shards[shard] = true;
  }
  json_t *files = json_object_get(part, "files");
  for (size_t i = 0; i < json_array_size(files); i++) {
    const char *name = json_string_value(json_object_get(json_array_get(files, i), "file"));
    if (json_object_get(merged->seen, name))
      die(EXIT_USAGE, "%s: '%s' is in two shards, so they did not see the same files", path, name);
    json_insist(json_object_set_new(merged->seen, name, json_true()));
  }
  json_insist(json_array_extend(json_object_get(merged->summary, "files"), files));
  double seconds = json_number_value(json_object_get(json_object_get(part, "totals"), "seconds"));
  merged->seconds = seconds > merged->seconds ? seconds : merged->seconds;
}

static int run(const Arguments *arguments) {
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  simresub_file *csv = output_open(arguments->switches[SWITCH_CSV]);
  Merged merged = {0};
  for (size_t i = 0; i < arguments->operand_count; i++) {
    json_t *part = load(arguments->operands[i]);
    if (i == 0)
      merged = merged_like(part);
    add_part(&merged, part, arguments->operands[i]);
    json_decref(part);
  }

  bool complete = true;
  for (unsigned shard = 1; shard <= merged.shard_count; shard++) {
    if (merged.shards[shard])
      summary_add_shard(merged.summary, shard);
    else
      complain("shard %u/%lld is missing", shard, (long long)merged.shard_count);
    complete &= merged.shards[shard];
  }
  free(merged.shards);
  json_decref(merged.seen);
  complete &= summary_finish(merged.summary, merged.seconds, arguments, json, csv);
  return complete ? EXIT_DONE : EXIT_DIFFERENT;
}

const Command MERGE_COMMAND = {
    .name = "merge",
    .synopsis = "SUMMARIES",
    .summary = "Join the JSON summaries of a batch's shards",
    .example = "results/summary-*-of-2.json --csv all.csv",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .switches = TAKES(CSV) | TAKES(JSON) | TAKES(QUIET),
    .run = run,
};
