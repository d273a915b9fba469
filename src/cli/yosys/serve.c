#include "cli/yosys/serve.h"

#include "cli/arguments.h"
#include "cli/output.h"
#include "cli/terminal.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// Yosys means picoseconds by -D, but its own gates and plain abc's tables count only levels. No
// clock is as fast as this, and hardly any logic is meant to be as deep.
enum { FEWEST_PICOSECONDS = 200 };

static const double FARADS_IN_FEMTOFARAD = 1e-15;

static void add_option(Words *words, const char *name, const char *value) {
  char *word = format_text("--%s=%s", name, value);
  words_add(words, word);
  free(word);
}

static void add_number(Words *words, const char *name, double value) {
  char *text = format_text("%.6f", value), *end = text + strlen(text);
  while (end[-1] == '0')
    end--;
  end[-(end[-1] == '.')] = '\0';
  add_option(words, name, text);
  free(text);
}

static double read_number(const char *text, const char *what) {
  char *rest;
  double value = strtod(text, &rest);
  if (*rest || rest == text || !isfinite(value) || value < 0)
    die(EXIT_USAGE, "%s takes a number from 0 up, not '%s'", what, text);
  return value;
}

// Returns the picoseconds in a unit such as "10ps", or 1 for a library that has no unit.
static double picoseconds_in(const char *unit) {
  static const char prefixes[] = "fpnum";
  static const double factors[] = {1e-3, 1, 1e3, 1e6, 1e9};
  char *rest;
  double count = strtod(unit, &rest);
  rest += strspn(rest, " \t,");
  const char *prefix = *rest ? strchr(prefixes, tolower((unsigned char)*rest)) : NULL;
  return prefix ? count * factors[prefix - prefixes] : 1;
}

// Without delays, wide tables would seem as fast as narrow ones. So all count alike up to the best
// size: larger ones stand for several tables and a multiplexer.
static void add_plain_tables(Words *words, const Request *request) {
  TableSizes sizes = request_table_sizes(request);
  if (!sizes.is_uniform)
    complain("warning: of the table sizes up to %d, those up to %d are used, and count alike",
             sizes.largest, sizes.best);
  add_number(words, "lut", sizes.best);
}

// Yosys assumes 250 ps for a wire of an iCE40, whose tables all have four inputs, and nothing for a
// wire into a carry chain. On routed critical paths either takes 600 ps at least.
static void add_wires(Words *words, const Request *request) {
  enum { ICE40_INPUTS = 4, ICE40_FACTOR = 3 };
  TableSizes sizes = request_table_sizes(request);
  bool is_ice40 = sizes.is_uniform && sizes.largest == ICE40_INPUTS;
  double delay = read_number(request->wire_delay, "abc9 -W") * (is_ice40 ? ICE40_FACTOR : 1);
  add_number(words, "wire-delay", delay);
  if (is_ice40 && request->boxes)
    add_number(words, "box-wire-delay", delay);
}

static void add_timed_tables(Words *words, const Request *request) {
  add_option(words, "lut-library", request->lut_library);
  if (request->boxes)
    add_option(words, "boxes", request->boxes);
  if (request->wire_delay)
    add_wires(words, request);
}

static void add_cells(Words *words, const Request *request) {
  for (int i = 0; i < request->libraries.count; i++)
    add_option(words, "library", request->libraries.at[i]);
  for (int i = 0; i < request->dont_use.count; i++)
    add_option(words, "dont-use", request->dont_use.at[i]);
}

// Constraints say what buffers and sizes are chosen for, so they do not count without those.
static void add_loads(Words *words, const Request *request, const simresub_library *library) {
  if (!request->buffers || !request->has_liberty)
    return;
  words_add(words, "--buffer");
  if (request->driving_cell)
    add_option(words, "driving-cell", request->driving_cell);
  if (request->femtofarads)
    add_number(words, "output-load",
               read_number(request->femtofarads, "set_load") * FARADS_IN_FEMTOFARAD /
                   simresub_library_load_unit(library));
  if (request->max_fanout)
    add_number(words, "max-fanout", floor(read_number(request->max_fanout, "buffer -N")));
}

static bool counts_levels(const Request *request) {
  return request->has_own_gates || (request->lut_library && !request->wire_delay &&
                                    strcmp(basename(request->lut_library), "lutdefs.txt") == 0);
}

static void add_goal(Words *words, const Request *request, const simresub_library *library) {
  double delay = request->delay ? read_number(request->delay, "abc -D") : 0;
  if (request->delay && !(delay > 0))
    die(EXIT_USAGE, "abc -D takes a positive number, not '%s'", request->delay);
  if (counts_levels(request) && delay >= FEWEST_PICOSECONDS) {
    complain("warning: -D %s is in picoseconds, but only levels can be counted here, so the result "
             "is as fast as can be; a number below %d is a bound on levels%s",
             request->delay, FEWEST_PICOSECONDS,
             request->has_own_gates ? "" : ", and abc9 knows real times");
    add_option(words, "objective", "delay");
  } else if (request->delay) {
    add_number(words, "max-delay",
               library ? delay / picoseconds_in(simresub_library_time_unit(library)) : delay);
  }
  // Yosys's own gates only stand in for real ones, so their depth means little.
  if (!request->delay && (request->has_own_gates || request->is_for_area))
    add_option(words, "objective", "area");
  if (request->is_fast)
    add_option(words, "preset", "fast");
}

// The result points into `words`.
static Arguments parse(Words *words, const Request *request, const char *input) {
  add_option(words, "output", request->output);
  add_option(words, "format", request->is_xaiger ? "xaig" : "blif");
  words_add(words, "--");
  words_add(words, input);
  return arguments_parse(&OPTIMIZE_COMMAND, words->count, words->at);
}

// The request's files, and those of the user's options; NULL for tables.
static simresub_library *read_library(const Request *request, const simresub_options *extra) {
  if (!request->libraries.count)
    return NULL;
  Words paths = {0};
  words_append(&paths, &request->libraries);
  const char *path;
  for (size_t i = 0; (path = simresub_options_get_at(extra, "library", i)); i++)
    words_add(&paths, path);
  simresub_messages messages = terminal_messages();
  simresub_library *library;
  insist(simresub_library_read((const char *const *)paths.at, (size_t)paths.count, &library,
                               &messages),
         &messages);
  words_free(&paths);
  return library;
}

static void announce(FILE *stream, const Words *words, int count) {
  char *line = format_text("%s", "in place of ABC's script: simresub optimize");
  for (int i = 0; i < count; i++) {
    char *longer = format_text("%s %s", line, words->at[i]);
    free(line);
    line = longer;
  }
  say(stream, "%s", line);
  free(line);
}

// The first `count` words are options.
static int run(Arguments *arguments, Words *words, int count) {
  announce(output_summary(arguments), words, count);
  int status = OPTIMIZE_COMMAND.run(arguments);
  arguments_free(arguments);
  words_free(words);
  return status;
}

static int map(const Request *request, const simresub_library *library, const Words *extra,
               const char *input) {
  Words words = {0};
  if (library)
    add_cells(&words, request);
  else if (request->is_xaiger)
    add_timed_tables(&words, request);
  else
    add_plain_tables(&words, request);
  add_loads(&words, request, library);
  add_goal(&words, request, library);
  words_append(&words, extra);
  int count = words.count;
  Arguments arguments = parse(&words, request, input);
  simresub_messages messages = terminal_messages();
  if (library)
    insist(simresub_options_use_library(arguments.options, library, &messages), &messages);
  return run(&arguments, &words, count);
}

int request_serve(const Request *request, const Words *extra) {
  Words words = {0};
  words_append(&words, extra);
  Arguments arguments = parse(&words, request, request->input);
  simresub_library *library = read_library(request, arguments.options);
  int status;
  // The paper preset makes only AND gates, so a second run turns those into Yosys's.
  if (request->has_own_gates &&
      strcmp(simresub_options_get(arguments.options, "preset"), "paper") == 0) {
    Words second = {(char *[]){"--preset=fast", "--quiet"}, 2};
    status = run(&arguments, &words, extra->count);
    status = status == EXIT_DONE ? map(request, library, &second, request->output) : status;
  } else {
    arguments_free(&arguments);
    words_free(&words);
    status = map(request, library, extra, request->input);
  }
  simresub_library_free(library);
  return status;
}
