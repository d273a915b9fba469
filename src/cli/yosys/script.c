#include "cli/yosys/script.h"

#include "cli/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_LUT_INPUTS = 2, MOST_LUT_INPUTS = 8 };

// The default scripts of Yosys's versions, as add_step spells them. Any other is a user's own.
#define PREPARE_NEW "strash; &get -n; &fraig -x; &put; scorr; dc2; dretime; strash; "
#define PREPARE_OLD "strash; ifraig; scorr; dc2; dretime; strash; "
#define TO_CELLS "&get -n; &dch -f; &nf; &put; "
#define TO_TABLES "dch -f; if; mfs2; "
static const struct {
  const char *steps;
  bool is_fast;
} RECIPES[] = {{PREPARE_NEW TO_CELLS, false},    {PREPARE_OLD TO_CELLS, false},
               {PREPARE_NEW TO_TABLES, false},   {PREPARE_OLD TO_TABLES, false},
               {"strash; dretime; map; ", true}, {"strash; dretime; if; ", true}};

static _Noreturn void refuse_script(void) {
  die(EXIT_USAGE, "abc -script and abc9 are not supported, since simresub runs no ABC commands: "
                  "use plain abc, and put options for 'simresub optimize' in SIMRESUB_OPTIONS");
}

static void refuse_if_named(const char *command) {
  static const struct {
    const char *command, *reason;
  } refusals[] = {
      {"read_constr", "abc -constr is not supported, since simresub neither buffers nor sizes: "
                      "leave it out, and do both afterwards as the manual's flows.md shows"},
      {"cover", "abc -sop is not supported: simresub maps to gates, tables and cells"},
      {"read_scl",
       "ABC's binary libraries cannot be read: put 'libcache -scl -disable' before abc"},
  };
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++)
    if (strcmp(command, refusals[i].command) == 0)
      die(EXIT_USAGE, "%s", refusals[i].reason);
}

static FILE *open_file(const char *path) {
  FILE *file = fopen(path, "re");
  if (!file)
    die(EXIT_USAGE, "%s: cannot read: %s", path, strerror(errno));
  return file;
}

static void replace(char **text, char *by) {
  free(*text);
  *text = by;
}

// Each line gives a size and its area. simresub counts all tables alike, so it takes the size that
// merges most signals for its area: larger ones stand for several tables and a multiplexer.
static int read_lut_size(const char *path) {
  FILE *file = open_file(path);
  int best = 0, size = 0;
  double best_area = 1, first_area = 0;
  bool is_uniform = true;
  char *line = NULL, *rest;
  for (size_t capacity = 0; getline(&line, &capacity, file) > 0;) {
    if (strtol(line, &rest, 0) != ++size)
      die(EXIT_USAGE, "%s:%d: expected the area of a table of %d inputs", path, size, size);
    double area = strtod(rest, NULL);
    first_area = size == 1 ? area : first_area;
    is_uniform &= area == first_area && size <= MOST_LUT_INPUTS;
    if (size >= FEWEST_LUT_INPUTS && size <= MOST_LUT_INPUTS &&
        (!best || (size - 1) * best_area >= (best - 1) * area)) {
      best = size;
      best_area = area;
    }
  }
  free(line);
  fclose(file);
  if (!best)
    die(EXIT_USAGE, "abc -lut needs tables of at least %d inputs", FEWEST_LUT_INPUTS);
  if (!is_uniform)
    complain("warning: of the table sizes up to %d, those up to %d are used, and count alike", size,
             best);
  return best;
}

static void read_liberty_command(Request *request, const Words *command) {
  for (int i = 1; i < command->count; i++) {
    const char *word = command->at[i];
    if (strcmp(word, "-X") == 0 && i + 1 < command->count)
      words_add(&request->dont_use, command->at[++i]);
    else if (i + 1 == command->count)
      words_add(&request->libraries, word);
    else if (strcmp(word, "-w") != 0 && strcmp(word, "-m") != 0)
      die(EXIT_USAGE, "abc -liberty_args is not supported, and gave '%s'", word);
  }
}

// Keeps a delay target apart. Commands that Yosys adds to its defaults only for some options are
// left out: flip-flops stay where they are, and inner nets get new names.
static void add_step(Request *request, const Words *command, char **steps) {
  char *step = format_text("%s", command->at[0]);
  for (int i = 1; i < command->count; i++) {
    if (strcmp(command->at[i], "-D") == 0 && i + 1 < command->count)
      replace(&request->delay, format_text("%s", command->at[++i]));
    else
      replace(&step, format_text("%s %s", step, command->at[i]));
  }
  const char *name = command->at[0];
  if (strcmp(name, "retime") != 0 && strcmp(name, "lutpack") != 0 && strcmp(name, "dress") != 0)
    replace(steps, format_text("%s%s; ", *steps, step));
  free(step);
}

static bool is_command(const Words *command, const char *name) {
  return command->count == 2 && strcmp(command->at[0], name) == 0;
}

static void read_command(Request *request, const Words *command, char **steps) {
  const char *name = command->at[0], *last = command->at[command->count - 1];
  refuse_if_named(name);
  if (is_command(command, "read_blif") && !request->input) {
    request->input = format_text("%s", last);
  } else if (is_command(command, "write_blif") && !request->output) {
    request->output = format_text("%s", last);
  } else if (is_command(command, "read_lut")) {
    request->lut = read_lut_size(last);
  } else if (is_command(command, "read_library")) {
    words_add(&request->libraries, last);
    request->has_own_gates = strcmp(basename(last), "stdcells.genlib") == 0;
  } else if (strcmp(name, "read_lib") == 0) {
    read_liberty_command(request, command);
  } else if (strcmp(name, "echo") != 0) {
    add_step(request, command, steps);
  } else if (command->count == 2) { // Longer ones announce the ABC commands, which do not run.
    words_add(&request->echoes, last);
  }
}

Request script_read(const char *path) {
  FILE *file = open_file(path);
  Request request = {0};
  char *line = NULL, *steps = format_text("%s", "");
  for (size_t capacity = 0; getline(&line, &capacity, file) > 0;) {
    for (const char *rest = line; *rest;) {
      Words command = words_split(&rest, QUOTING_ABC, path);
      if (command.count)
        read_command(&request, &command, &steps);
      words_free(&command);
    }
  }
  free(line);
  fclose(file);
  size_t recipe = 0, count = sizeof RECIPES / sizeof *RECIPES;
  while (recipe < count && strcmp(steps, RECIPES[recipe].steps) != 0)
    recipe++;
  free(steps);
  if (recipe == count || !request.input || !request.output ||
      !(request.lut || request.libraries.count))
    refuse_script();
  request.is_fast = RECIPES[recipe].is_fast;
  return request;
}

void request_free(Request *request) {
  free(request->input);
  free(request->output);
  free(request->delay);
  words_free(&request->libraries);
  words_free(&request->dont_use);
  words_free(&request->echoes);
}
