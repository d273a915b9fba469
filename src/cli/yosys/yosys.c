#include "cli/yosys/yosys.h"

#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/terminal.h"
#include "cli/yosys/script.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char NAME[] = "simresub-yosys", VARIABLE[] = "SIMRESUB_OPTIONS";

bool yosys_is_caller(int count, char **words) {
  return count > 0 && (strcmp(basename(words[0]), NAME) == 0 ||
                       (count > 1 && strcmp(words[1], "-s") == 0)); // under a link of any name
}

static void add_option(Words *words, const char *name, const char *value) {
  char *word = format_text("--%s=%s", name, value);
  words_add(words, word);
  free(word);
}

static void add_target(Words *words, const Request *request) {
  char size[] = {(char)('0' + request->lut), '\0'};
  if (request->lut)
    add_option(words, "lut", size);
  for (int i = 0; i < request->libraries.count; i++)
    add_option(words, "library", request->libraries.at[i]);
  for (int i = 0; i < request->dont_use.count; i++)
    add_option(words, "dont-use", request->dont_use.at[i]);
  // Yosys's own gates only stand in for real ones, so their depth means little.
  if (request->has_own_gates)
    add_option(words, "objective", "area");
  if (request->is_fast)
    add_option(words, "preset", "fast");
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

// Returns its time unit in picoseconds.
static double load_library(simresub_options *options) {
  Words paths = {0};
  for (const char *path; (path = simresub_options_get_at(options, "library", (size_t)paths.count));)
    words_add(&paths, path);
  simresub_messages messages = terminal_messages();
  simresub_library *library;
  insist(simresub_library_read((const char *const *)paths.at, (size_t)paths.count, &library,
                               &messages),
         &messages);
  insist(simresub_options_use_library(options, library, &messages), &messages);
  double picoseconds = picoseconds_in(simresub_library_time_unit(library));
  simresub_library_free(library);
  words_free(&paths);
  return picoseconds;
}

// Yosys gives picoseconds for Liberty, and otherwise whatever its library counts in.
static void set_max_delay(const Request *request, simresub_options *options) {
  char *rest;
  double delay = strtod(request->delay, &rest);
  if (*rest || !(delay > 0))
    die(EXIT_USAGE, "abc -D takes a positive number, not '%s'", request->delay);
  char *value = format_text("%.6f", request->lut ? delay : delay / load_library(options));
  simresub_messages messages = terminal_messages();
  insist(simresub_options_set(options, "max-delay", value, &messages), &messages);
  free(value);
}

// The result points into `words`.
static Arguments parse(Words *words, const char *input, const char *output) {
  add_option(words, "output", output);
  add_option(words, "format", "blif");
  words_add(words, "--");
  words_add(words, input);
  return arguments_parse(&OPTIMIZE_COMMAND, words->count, words->at);
}

static bool has_value(const Arguments *arguments, const char *option, const char *value) {
  return strcmp(simresub_options_get(arguments->options, option), value) == 0;
}

static int run(Arguments *arguments, Words *words) {
  int status = OPTIMIZE_COMMAND.run(arguments);
  arguments_free(arguments);
  words_free(words);
  return status;
}

static int map(const Request *request, const Words *extra, const char *input) {
  Words words = {0};
  add_target(&words, request);
  words_append(&words, extra);
  Arguments arguments = parse(&words, input, request->output);
  if (request->delay && has_value(&arguments, "max-delay", "0"))
    set_max_delay(request, arguments.options);
  return run(&arguments, &words);
}

// The paper preset makes only AND gates, so a second run turns those into Yosys's.
static int serve(const Request *request, const Words *extra) {
  Words words = {0};
  words_append(&words, extra);
  Arguments arguments = parse(&words, request->input, request->output);
  if (!request->has_own_gates || !has_value(&arguments, "preset", "paper")) {
    arguments_free(&arguments);
    words_free(&words);
    return map(request, extra, request->input);
  }
  int status = run(&arguments, &words);
  Words second = {(char *[]){"--preset=fast", "--quiet"}, 2};
  return status == EXIT_DONE ? map(request, &second, request->output) : status;
}

static int run_script(const char *path) {
  const char *text = getenv(VARIABLE);
  Words extra = words_split(&(const char *){text ? text : ""}, QUOTING_SHELL, VARIABLE);
  Request request = script_read(path);
  int status = serve(&request, &extra);
  for (int i = 0; status == EXIT_DONE && i < request.echoes.count; i++)
    say(stdout, "%s", request.echoes.at[i]);
  request_free(&request);
  words_free(&extra);
  return status;
}

// Some versions of Yosys keep ABC running, and send it a command for each script. They wait for
// what the script echoes, so any failure must end the process.
static int converse(void) {
  int status = EXIT_DONE;
  char *line = NULL;
  for (size_t capacity = 0; status == EXIT_DONE && getline(&line, &capacity, stdin) > 0;) {
    line[strcspn(line, "\r\n")] = '\0';
    static const char source[] = "source ";
    if (strncmp(line, source, strlen(source)) == 0)
      status = finish(run_script(line + strlen(source)));
    else if (*line && strcmp(line, "empty") != 0)
      die(EXIT_USAGE, "%s takes 'empty' and 'source SCRIPT' from Yosys, not '%s'", NAME, line);
  }
  free(line);
  return status;
}

int yosys_main(int count, char **words) {
  const char *first = count > 1 ? words[1] : "";
  if (count == 4 && strcmp(first, "-s") == 0 && strcmp(words[2], "-f") == 0)
    return run_script(words[3]);
  if (count == 2 && strcmp(first, "-s") == 0)
    return converse();
  if (strcmp(first, "--version") == 0)
    say(stdout, "%s %s", NAME, simresub_version());
  else if (is_help(first))
    say(stdout, "usage, in Yosys: abc -exe %s [-lut K | -liberty FILE | ...]; see 'man %s'", NAME,
        NAME);
  else
    die(EXIT_USAGE, "run this from Yosys, as: abc -exe %s", NAME);
  return EXIT_DONE;
}
