#include "cli/batch/file.h"

#include "cli/batch/patterns.h"
#include "cli/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_SIZE = 16 };

static void read_report(const simresub_report *report, FileResult *result) {
  for (SizeId id = 0; id < SIZE_COUNT; id++)
    result->record.sizes[id] = simresub_report_number(report, size_key(id));
  result->record.microseconds =
      (uint64_t)(simresub_report_number(report, "seconds") * MICROSECONDS_PER_SECOND);
  const char *stopped = simresub_report_text(report, "stopped");
  result->record.timed_out = stopped && strcmp(stopped, "time_limit") == 0;
  result->status = stopped && !result->record.timed_out ? FILE_INTERRUPTED : FILE_DONE;
}

static void optimize(const Batch *batch, const Job *job, const char *output, unsigned threads,
                     FileResult *result) {
  simresub_options *options = batch->arguments->options;
  simresub_messages messages = terminal_messages();
  simresub_report *report = NULL;
  char number[NUMBER_SIZE];
  snprintf(number, sizeof number, "%u", threads);
  make_parents(output);
  simresub_status status = simresub_options_set(options, "threads", number, &messages);
  if (status == SIMRESUB_OK)
    status = simresub_optimize_file(job->input, output, NULL, options, &report, &messages);
  if (status == SIMRESUB_OK) {
    read_report(report, result);
  } else {
    result->status = FILE_FAILED;
    memcpy(result->error, messages.error, sizeof result->error);
  }
  simresub_report_free(report);
}

static Stamp stamp_results(Stamp given, const simresub_options *options, const char *output) {
  return stamp_file(batch_patterns_stamp(given, options, "save-patterns"), output);
}

void file_run(const Batch *batch, const Job *job, unsigned threads, FileResult *result) {
  char *output = format_text("%s/%s", batch->arguments->switches[SWITCH_OUTPUT], job->name);
  Stamp given = stamp_file(stamp_text(batch->settings, job->name), job->input);
  simresub_options *options = batch->arguments->options;
  batch_patterns_choose(options, job);
  given = batch_patterns_stamp(given, options, "patterns");
  const Record *earlier = journal_find(batch->journal, stamp_results(given, options, output));
  if (earlier)
    *result = (FileResult){.status = FILE_SKIPPED, .record = *earlier};
  else
    optimize(batch, job, output, threads, result);

  if (result->status == FILE_DONE) {
    result->record.stamp = stamp_results(given, options, output);
    if (!journal_add(batch->journal, &result->record))
      complain("warning: %s: cannot write: %s; the next run will repeat %s", batch->journal->path,
               strerror(errno), job->input);
  }
  result->complete = true;
  free(output);
}
