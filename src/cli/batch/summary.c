#include "cli/batch/summary.h"

#include "cli/output.h"
#include "cli/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_NAME = 60 };

static const char *const STATUS_NAMES[FILE_STATUS_COUNT] = {"pending", "done", "skipped",
                                                            "interrupted", "failed"};
// New columns go at the end.
static const char *const COLUMNS[] = {"file",       "input",        "status",      "ands_before",
                                      "ands_after", "depth_before", "depth_after", "seconds",
                                      "threads",    "stopped",      "error",       "area_before",
                                      "area_after", "delay_before", "delay_after"};
enum { COLUMN_COUNT = sizeof COLUMNS / sizeof *COLUMNS };

const char *file_status_name(FileStatus status) {
  return STATUS_NAMES[status];
}

const char *size_key(SizeId id) {
  enum { FIRST_OF_GATES = 3, FIRST_OF_MAPPING = 11 };
  return COLUMNS[id < AREA_BEFORE ? FIRST_OF_GATES + id : FIRST_OF_MAPPING + id - AREA_BEFORE];
}

static json_t *size_value(double size) {
  if (isnan(size))
    return json_null();
  return size == floor(size) && size < 0x1p53 ? json_integer((json_int_t)size) : json_real(size);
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
  json_put(row, "file", json_name(job->name));
  json_put(row, "input", json_name(job->input));
  json_put(row, "status", json_name(STATUS_NAMES[status]));
  for (SizeId id = 0; id < SIZE_COUNT; id++)
    json_put(row, size_key(id), written ? size_value(record->sizes[id]) : json_null());
  double seconds = (double)record->microseconds / MICROSECONDS_PER_SECOND;
  json_put(row, "seconds", written ? json_real(seconds) : json_null());
  json_put(row, "threads", ran ? json_integer(outcome->threads) : json_null());
  const char *stopped = status == FILE_INTERRUPTED ? "cancelled" : NULL;
  json_put(row, "stopped", json_name(record->timed_out ? "time_limit" : stopped));
  json_put(row, "error", json_name(outcome->error));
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
      if (number_of(row, size_key(id)) < 0 ||
          number_of(row, size_key(id)) > (id < AREA_BEFORE ? UINT32_MAX : 0x1p63))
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

// Not a number unless every file with a result has this size.
static double total_of(const json_t *files, SizeId id) {
  double total = id < AREA_BEFORE ? 0 : (double)NAN;
  for (size_t i = 0; i < json_array_size(files); i++) {
    const json_t *row = json_array_get(files, i), *size = json_object_get(row, size_key(id));
    if (json_is_number(size))
      total = (isnan(total) ? 0 : total) + json_number_value(size);
    else if (json_is_number(json_object_get(row, "ands_after")))
      return NAN;
  }
  return total;
}

static void add_totals(json_t *totals, const json_t *files, double seconds) {
  static const SizeId summed[] = {ANDS_BEFORE, ANDS_AFTER, AREA_BEFORE, AREA_AFTER};
  json_int_t counts[FILE_STATUS_COUNT + 1] = {0};
  for (size_t i = 0; i < json_array_size(files); i++)
    counts[status_of(json_array_get(files, i))]++;
  json_put(totals, "files", json_integer((json_int_t)json_array_size(files)));
  for (FileStatus status = 0; status < FILE_STATUS_COUNT; status++)
    json_put(totals, STATUS_NAMES[status], json_integer(counts[status]));
  for (size_t i = 0; i < sizeof summed / sizeof *summed; i++)
    json_put(totals, size_key(summed[i]), size_value(total_of(files, summed[i])));
  json_put(totals, "seconds", json_real(seconds));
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

static void write_csv(simresub_file *file, const json_t *summary) {
  if (!file)
    return;
  char *text = NULL;
  size_t size;
  FILE *stream = allocated(open_memstream(&text, &size));
  print_csv(stream, summary);
  bool failed = ferror(stream);
  failed |= fclose(stream) != 0;
  output_text(file, allocated(failed ? NULL : text));
  free(text);
}

// A column of the printed table. One without a key is the share by which the last two differ.
typedef struct {
  const char *title, *key;
  int width, decimals;
} Figure;

enum { FIGURE_COUNT = 6, ROW_SIZE = 256 };

static const Figure GATE_FIGURES[FIGURE_COUNT] = {
    {"ANDs", "ands_before", 9, 0},   {"after", "ands_after", 9, 0},  {"fewer", NULL, 6, 1},
    {"depth", "depth_before", 6, 0}, {"after", "depth_after", 6, 0}, {"seconds", "seconds", 8, 3}};
static const Figure TABLE_FIGURES[FIGURE_COUNT] = {
    {"tables", "area_before", 9, 0},  {"after", "area_after", 9, 0},  {"fewer", NULL, 6, 1},
    {"levels", "delay_before", 6, 0}, {"after", "delay_after", 6, 0}, {"seconds", "seconds", 8, 3}};
static const Figure CELL_FIGURES[FIGURE_COUNT] = {
    {"area", "area_before", 12, 2},  {"after", "area_after", 12, 2}, {"less", NULL, 6, 1},
    {"delay", "delay_before", 9, 3}, {"after", "delay_after", 9, 3}, {"seconds", "seconds", 8, 3}};

// The titles if `row` is NULL. What the row lacks stays blank.
static void print_row(FILE *stream, int width, const char *name, const Figure *figures,
                      const json_t *row) {
  char line[ROW_SIZE] = "";
  for (const Figure *figure = figures; figure < figures + FIGURE_COUNT; figure++) {
    char text[ROW_SIZE / FIGURE_COUNT - 1] = "";
    double before = figure->key ? 0 : number_of(row, figure[-2].key);
    if (figure->key && json_is_number(json_object_get(row, figure->key)))
      snprintf(text, sizeof text, "%.*f", figure->decimals, number_of(row, figure->key));
    else if (before > 0)
      snprintf(text, sizeof text, "%.*f%%", figure->decimals,
               100 * (before - number_of(row, figure[-1].key)) / before);
    size_t end = strlen(line);
    snprintf(line + end, sizeof line - end, " %*s", figure->width, row ? text : figure->title);
  }
  const char *status = row ? text_of(row, "status") : "status";
  say(stream, "%-*s%s%s%s%s", width, name, line, *status ? "  " : "", status,
      strcmp(text_of(row, "stopped"), "time_limit") == 0 ? " (time limit)" : "");
}

static void print_table(FILE *stream, const json_t *summary) {
  const json_t *files = json_object_get(summary, "files"),
               *totals = json_object_get(summary, "totals"),
               *options = json_object_get(summary, "options");
  const Figure *figures = json_object_get(options, "library") ? CELL_FIGURES
                          : number_of(options, "lut") > 0 || json_object_get(options, "lut-library")
                              ? TABLE_FIGURES
                              : GATE_FIGURES;
  int width = sizeof "file";
  for (size_t i = 0; i < json_array_size(files); i++) {
    int length = (int)strnlen(text_of(json_array_get(files, i), "file"), WIDEST_NAME);
    width = length > width ? length : width;
  }
  print_row(stream, width, "file", figures, NULL);
  for (size_t i = 0; i < json_array_size(files); i++)
    print_row(stream, width, text_of(json_array_get(files, i), "file"), figures,
              json_array_get(files, i));
  print_row(stream, width, "total", figures, totals);
  say(stream, "%.0f done, %.0f skipped, %.0f failed, %.0f unfinished", number_of(totals, "done"),
      number_of(totals, "skipped"), number_of(totals, "failed"),
      number_of(totals, "interrupted") + number_of(totals, "pending"));
}

bool summary_finish(json_t *summary, double seconds, const Arguments *arguments,
                    simresub_file *json, simresub_file *csv) {
  json_t *files = json_object_get(summary, "files"), *totals = json_object_get(summary, "totals");
  sort_files(files);
  add_totals(totals, files, seconds);
  json_commit(json, summary);
  write_csv(csv, summary);
  print_table(output_summary(arguments), summary);
  bool complete =
      number_of(totals, "done") + number_of(totals, "skipped") == number_of(totals, "files");
  json_decref(summary);
  return complete;
}
