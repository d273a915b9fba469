#include "cli/summary.h"

#include "cli/output.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

enum { REAL_STYLE = JSON_REAL_PRECISION(9), WIDEST_NAME = 60 };

static const char *const STATUS_NAMES[FILE_STATUS_COUNT] = {"pending", "done", "skipped",
                                                            "interrupted", "failed"};
// New columns go at the end.
static const char *const COLUMNS[] = {"file",       "input",        "status",      "ands_before",
                                      "ands_after", "depth_before", "depth_after", "seconds",
                                      "threads",    "stopped",      "error"};
enum { COLUMN_COUNT = sizeof COLUMNS / sizeof *COLUMNS, FIRST_SIZE_COLUMN = 3 };

const char *size_key(SizeId id) {
  return COLUMNS[FIRST_SIZE_COLUMN + id];
}

void json_insist(int result) {
  if (result != 0)
    die(EXIT_RESOURCES, "out of memory");
}

static void set(json_t *object, const char *key, json_t *value) {
  json_insist(json_object_set_new(object, key, value));
}

// JSON holds only UTF-8, so any other name has its high bytes spelt as \xNN.
static json_t *text_value(const char *text) {
  json_t *value = text ? json_string(text) : json_null();
  if (value || !text)
    return value;
  char *spelt = allocated(calloc(strlen(text) + 1, sizeof "\\xNN")), *end = spelt;
  for (const unsigned char *at = (const unsigned char *)text; *at; at++)
    end += sprintf(end, *at < 0x80 ? "%c" : "\\x%02x", *at);
  value = json_string(spelt);
  free(spelt);
  return value;
}

json_t *summary_new(json_t *options, unsigned shard_count) {
  return allocated(json_pack("{ss ss so si s[] s{} s[]}", "operation", "batch", "version",
                             simresub_version(), "options", options, "shard_count",
                             (int)shard_count, "shards", "totals", "files"));
}

void summary_add_shard(json_t *summary, unsigned index) {
  json_insist(json_array_append_new(json_object_get(summary, "shards"), json_integer(index)));
}

void summary_add_file(json_t *summary, const Job *job, const Outcome *outcome) {
  const Record *record = &outcome->record;
  FileStatus status = outcome->status;
  bool ran = status == FILE_DONE || status == FILE_INTERRUPTED;
  bool written = ran || status == FILE_SKIPPED;
  json_t *row = json_object();
  json_insist(json_array_append_new(json_object_get(summary, "files"), row));
  set(row, "file", text_value(job->name));
  set(row, "input", text_value(job->input));
  set(row, "status", text_value(STATUS_NAMES[status]));
  for (SizeId id = 0; id < SIZE_COUNT; id++)
    set(row, size_key(id), written ? json_integer((json_int_t)record->sizes[id]) : json_null());
  double seconds = (double)record->microseconds / MICROSECONDS_PER_SECOND;
  set(row, "seconds", written ? json_real(seconds) : json_null());
  set(row, "threads", ran ? json_integer(outcome->threads) : json_null());
  const char *stopped = status == FILE_INTERRUPTED ? "cancelled" : NULL;
  set(row, "stopped", text_value(record->timed_out ? "time_limit" : stopped));
  set(row, "error", text_value(outcome->error));
}

static const char *text_of(const json_t *row, const char *key) {
  const char *text = json_string_value(json_object_get(row, key));
  return text ? text : "";
}

static double number_of(const json_t *row, const char *key) {
  return json_number_value(json_object_get(row, key));
}

// FILE_STATUS_COUNT if it has none.
static FileStatus status_of(const json_t *row) {
  FileStatus status = 0;
  while (status < FILE_STATUS_COUNT && strcmp(text_of(row, "status"), STATUS_NAMES[status]) != 0)
    status++;
  return status;
}

bool summary_is_valid(const json_t *json) {
  const json_t *files = json_object_get(json, "files");
  for (size_t i = 0; i < json_array_size(files); i++) {
    const json_t *row = json_array_get(files, i);
    if (status_of(row) == FILE_STATUS_COUNT || !text_of(row, "file")[0])
      return false;
    for (SizeId id = 0; id < SIZE_COUNT; id++)
      if (number_of(row, size_key(id)) < 0 || number_of(row, size_key(id)) > UINT32_MAX)
        return false;
  }
  return strcmp(text_of(json, "operation"), "batch") == 0 && json_is_array(files) &&
         json_is_object(json_object_get(json, "options")) &&
         json_is_array(json_object_get(json, "shards"));
}

static int by_file(const void *left, const void *right) {
  return strcmp(text_of(*(json_t *const *)left, "file"), text_of(*(json_t *const *)right, "file"));
}

static void sort_files(json_t *files) {
  size_t count = json_array_size(files);
  json_t **rows = allocated(calloc(count + 1, sizeof *rows));
  for (size_t i = 0; i < count; i++)
    rows[i] = json_incref(json_array_get(files, i));
  qsort(rows, count, sizeof *rows, by_file);
  for (size_t i = 0; i < count; i++)
    json_insist(json_array_set_new(files, i, rows[i]));
  free(rows);
}

static void add_totals(json_t *totals, const json_t *files, double seconds) {
  json_int_t counts[FILE_STATUS_COUNT + 1] = {0}, before = 0, after = 0;
  for (size_t i = 0; i < json_array_size(files); i++) {
    const json_t *row = json_array_get(files, i);
    counts[status_of(row)]++;
    before += (json_int_t)number_of(row, "ands_before");
    after += (json_int_t)number_of(row, "ands_after");
  }
  set(totals, "files", json_integer((json_int_t)json_array_size(files)));
  for (FileStatus status = 0; status < FILE_STATUS_COUNT; status++)
    set(totals, STATUS_NAMES[status], json_integer(counts[status]));
  set(totals, "ands_before", json_integer(before));
  set(totals, "ands_after", json_integer(after));
  set(totals, "seconds", json_real(seconds));
}

// Quoted as in RFC 4180. An apostrophe keeps a spreadsheet from running a name as a formula.
static void print_field(FILE *stream, const json_t *value) {
  const char *text = json_string_value(value);
  if (json_is_number(value))
    json_dumpf(value, stream, JSON_ENCODE_ANY | REAL_STYLE);
  if (!text || !text[0])
    return;
  const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
  fprintf(stream, "%s%s", quote, strchr("=+-@\t\r", text[0]) ? "'" : "");
  for (; *text; text++)
    fprintf(stream, *text == '"' ? "%c\"" : "%c", *text);
  fputs(quote, stream);
}

static void print_csv(FILE *stream, const json_t *summary) {
  const json_t *files = json_object_get(summary, "files");
  for (size_t line = 0; line <= json_array_size(files); line++)
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
      if (line == 0)
        fputs(COLUMNS[column], stream);
      else
        print_field(stream, json_object_get(json_array_get(files, line - 1), COLUMNS[column]));
      fputc(column + 1 < COLUMN_COUNT ? ',' : '\n', stream);
    }
}

static void print_json(FILE *stream, const json_t *summary) {
  json_insist(json_dumpf(summary, stream, JSON_INDENT(2) | REAL_STYLE));
  fputc('\n', stream);
}

static void write_file(simresub_file *file, void (*print)(FILE *, const json_t *),
                       const json_t *summary) {
  if (!file)
    return;
  char *text = NULL;
  size_t size;
  FILE *stream = allocated(open_memstream(&text, &size));
  print(stream, summary);
  bool failed = ferror(stream);
  failed |= fclose(stream) != 0;
  output_text(file, allocated(failed ? NULL : text));
  free(text);
}

static double percent_fewer(const json_t *row) {
  double before = number_of(row, "ands_before");
  return before > 0 ? 100 * (before - number_of(row, "ands_after")) / before : 0;
}

static void print_table(FILE *stream, const json_t *files, const json_t *totals) {
  int width = sizeof "file";
  for (size_t i = 0; i < json_array_size(files); i++) {
    int length = (int)strnlen(text_of(json_array_get(files, i), "file"), WIDEST_NAME);
    width = length > width ? length : width;
  }
  say(stream, "%-*s %9s %9s %6s %6s %6s %8s  status", width, "file", "ANDs", "after", "fewer",
      "depth", "after", "seconds");
  for (size_t i = 0; i < json_array_size(files); i++) {
    const json_t *row = json_array_get(files, i);
    if (!json_is_number(json_object_get(row, "ands_after")))
      say(stream, "%-*s %49s  %s", width, text_of(row, "file"), "", text_of(row, "status"));
    else
      say(stream, "%-*s %9.0f %9.0f %5.1f%% %6.0f %6.0f %8.3f  %s%s", width, text_of(row, "file"),
          number_of(row, "ands_before"), number_of(row, "ands_after"), percent_fewer(row),
          number_of(row, "depth_before"), number_of(row, "depth_after"), number_of(row, "seconds"),
          text_of(row, "status"),
          strcmp(text_of(row, "stopped"), "time_limit") == 0 ? " (time limit)" : "");
  }
  say(stream, "%-*s %9.0f %9.0f %5.1f%% %22.3f", width, "total", number_of(totals, "ands_before"),
      number_of(totals, "ands_after"), percent_fewer(totals), number_of(totals, "seconds"));
  say(stream, "%.0f done, %.0f skipped, %.0f failed, %.0f unfinished", number_of(totals, "done"),
      number_of(totals, "skipped"), number_of(totals, "failed"),
      number_of(totals, "interrupted") + number_of(totals, "pending"));
}

bool summary_finish(json_t *summary, double seconds, const Arguments *arguments,
                    simresub_file *json, simresub_file *csv) {
  json_t *files = json_object_get(summary, "files"), *totals = json_object_get(summary, "totals");
  sort_files(files);
  add_totals(totals, files, seconds);
  write_file(json, print_json, summary);
  write_file(csv, print_csv, summary);
  print_table(output_summary(arguments), files, totals);
  bool complete =
      number_of(totals, "done") + number_of(totals, "skipped") == number_of(totals, "files");
  json_decref(summary);
  return complete;
}
