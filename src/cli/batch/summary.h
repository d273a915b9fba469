// The summary of a batch. It is a JSON object, from which the table and the CSV are made, so that
// merged summaries come out like any other.
#pragma once

#include "cli/batch/journal.h"
#include "cli/batch/plan.h"
#include "cli/json.h"

enum { MICROSECONDS_PER_SECOND = 1000000 };

typedef enum {
  FILE_PENDING, // never started, since the batch was interrupted
  FILE_DONE,
  FILE_SKIPPED,
  FILE_INTERRUPTED,
  FILE_FAILED,
  FILE_STATUS_COUNT
} FileStatus;

typedef struct {
  FileStatus status;
  Record record;
  unsigned threads;
  char *error; // if it failed
} Outcome;

const char *file_status_name(FileStatus status);
// The key of a size, here and in the library's report.
const char *size_key(SizeId id);

// Takes over `options`. The summary has no files or shards yet.
json_t *summary_new(json_t *options, unsigned shard_count);
void summary_add_shard(json_t *summary, unsigned index);
void summary_add_file(json_t *summary, const Job *job, const Outcome *outcome);
// Whether `json` has the shape of a summary.
bool summary_is_valid(const json_t *json);
// Sorts and totals the files, writes the files that are not NULL and prints the table. Releases
// the summary, and returns whether every file has its result.
bool summary_finish(json_t *summary, double seconds, const Arguments *arguments,
                    simresub_file *json, simresub_file *csv);
