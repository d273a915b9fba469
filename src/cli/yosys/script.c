#include "cli/yosys/script.h"

#include "cli/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_LUT_INPUTS = 2, MOST_LUT_INPUTS = 8 };
// Ends a script that names itself.
enum { MOST_SCRIPTS = 64 };

// Lists of commands, each between spaces.
#define MAPPERS " map amap &nf if &if &lf &mf &jf "
#define SIZERS " buffer addbuffs upsize dnsize "
// Elsewhere -D is no delay. For tables, Yosys gives its target to retime alone.
#define TIMED MAPPERS "retime upsize dnsize "
// These do not tell one of Yosys's own scripts from another.
#define INCIDENTAL SIZERS "retime lutpack dress stime time &ps &verify "

// What -fast makes of the scripts of abc and abc9.
static const char *const FAST_SCRIPTS[] = {" strash dretime map", " strash dretime if", " &if"};

typedef struct {
  Request request;
  char *steps; // the names of those that work on the logic
  int scripts;
} Reader;

static bool is_among(const char *name, const char *list) {
  char *word = format_text(" %s ", name);
  bool found = strstr(list, word);
  free(word);
  return found;
}

static FILE *open_file(const char *path) {
  FILE *file = fopen(path, "re");
  if (!file)
    die(EXIT_USAGE, "%s: cannot read: %s", path, strerror(errno));
  return file;
}

static void set_text(char **text, const char *value) {
  char *copy = format_text("%s", value);
  free(*text);
  *text = copy;
}

// Each line gives a size and its area.
TableSizes request_table_sizes(const Request *request) {
  const char *path = request->lut_library;
  FILE *file = open_file(path);
  TableSizes sizes = {.is_uniform = true};
  double best_area = 1, first_area = 0;
  char *line = NULL, *rest;
  int number = 1;
  for (size_t capacity = 0; getline(&line, &capacity, file) > 0; number++) {
    if (strchr("#", line[strspn(line, " \t\r\n")]))
      continue;
    int size = ++sizes.largest;
    if (strtol(line, &rest, 0) != size)
      die(EXIT_USAGE, "%s:%d: expected the area of a table of %d inputs", path, number, size);
    double area = strtod(rest, NULL);
    first_area = size == 1 ? area : first_area;
    sizes.is_uniform &= area == first_area && size <= MOST_LUT_INPUTS;
    if (size >= FEWEST_LUT_INPUTS && size <= MOST_LUT_INPUTS &&
        (!sizes.best || (size - 1) * best_area >= (sizes.best - 1) * area)) {
      sizes.best = size;
      best_area = area;
    }
  }
  free(line);
  fclose(file);
  if (!sizes.best)
    die(EXIT_USAGE, "%s: tables must have at least %d inputs", path, FEWEST_LUT_INPUTS);
  return sizes;
}

static void read_liberty_command(Request *request, const Words *command) {
  request->has_liberty = true;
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

static void read_constraint(Reader *reader, const Words *command, const char *path) {
  const char *name = command->at[0];
  bool is_load = strcmp(name, "set_load") == 0;
  if (!is_load && strcmp(name, "set_driving_cell") != 0) {
    complain("warning: %s: '%s' is left out: -constr takes set_driving_cell and set_load", path,
             name);
    return;
  }
  if (command->count != 2)
    die(EXIT_USAGE, "%s: %s takes one word", path, name);
  char **text = is_load ? &reader->request.femtofarads : &reader->request.driving_cell;
  set_text(text, command->at[1]);
  // Some flows add the cell's output pin.
  (*text)[strcspn(*text, is_load ? "" : "/")] = '\0';
}

static void for_each_command(Reader *reader, const char *path,
                             void (*read)(Reader *, const Words *, const char *)) {
  if (++reader->scripts > MOST_SCRIPTS)
    die(EXIT_USAGE, "%s: the scripts name more than %d files", path, MOST_SCRIPTS);
  FILE *file = open_file(path);
  char *line = NULL;
  for (size_t capacity = 0; getline(&line, &capacity, file) > 0;) {
    for (const char *rest = line; *rest;) {
      Words command = words_split(&rest, QUOTING_ABC, path);
      if (command.count)
        read(reader, &command, path);
      words_free(&command);
    }
  }
  if (ferror(file))
    die(EXIT_USAGE, "%s: cannot read: %s", path, strerror(errno));
  free(line);
  fclose(file);
}

// A flag's value may be missing, or be a {D} that Yosys fills in only in scripts of its own.
static void read_value(const Words *command, const char *flag, char **text) {
  for (int i = 1; i + 1 < command->count; i++)
    if (strcmp(command->at[i], flag) == 0 && *command->at[i + 1] != '{' &&
        strcmp(command->at[i + 1], flag) != 0)
      set_text(text, command->at[i + 1]);
}

static bool has_flag(const Words *command, const char *flag) {
  for (int i = 1; i < command->count; i++)
    if (strcmp(command->at[i], flag) == 0)
      return true;
  return false;
}

static void read_step(Reader *reader, const Words *command) {
  Request *request = &reader->request;
  const char *name = command->at[0];
  if (is_among(name, TIMED))
    read_value(command, "-D", &request->delay);
  if (strcmp(name, "&if") == 0)
    read_value(command, "-W", &request->wire_delay);
  if (strcmp(name, "buffer") == 0)
    read_value(command, "-N", &request->max_fanout);
  if (is_among(name, MAPPERS))
    request->is_for_area =
        strcmp(name, "amap") == 0 || (is_among(name, " map if &if ") && has_flag(command, "-a"));
  request->buffers |= is_among(name, SIZERS);
  if (!is_among(name, INCIDENTAL)) {
    char *steps = format_text("%s %s", reader->steps, name);
    free(reader->steps);
    reader->steps = steps;
  }
}

// Returns false if the command names no file that says what to map, or what to.
static bool read_file_command(Request *request, const Words *command) {
  const char *name = command->at[0], *last = command->at[command->count - 1];
  if (is_among(name, " read_blif &read ") && !request->input) {
    set_text(&request->input, last);
    request->is_xaiger = *name == '&';
  } else if (strcmp(name, request->is_xaiger ? "&write" : "write_blif") == 0) {
    if (request->output && strcmp(request->output, last) != 0)
      complain("warning: the script's %s is not written", request->output);
    set_text(&request->output, last);
  } else if (strcmp(name, "read_lut") == 0) {
    set_text(&request->lut_library, last);
  } else if (strcmp(name, "read_box") == 0) {
    set_text(&request->boxes, last);
  } else if (is_among(name, " read_library read_genlib ")) {
    words_add(&request->libraries, last);
    request->has_own_gates = strcmp(basename(last), "stdcells.genlib") == 0;
  } else if (strcmp(name, "read_lib") == 0) {
    read_liberty_command(request, command);
  } else {
    return false;
  }
  return true;
}

static void read_command(Reader *reader, const Words *command, const char *path) {
  const char *name = command->at[0], *last = command->at[command->count - 1];
  if (strcmp(name, "cover") == 0)
    die(EXIT_USAGE, "abc -sop is not supported: simresub maps to gates, tables and cells");
  if (strcmp(name, "read_scl") == 0)
    die(EXIT_USAGE,
        "%s is one of ABC's binary libraries, which Yosys has kept from a run with ABC: remove it, "
        "or add '-liberty_args -w' to abc",
        last);
  if (strcmp(name, "echo") == 0) { // Those with a + announce the commands, which do not run.
    if (command->count == 2 && strcmp(last, "+") != 0)
      words_add(&reader->request.echoes, last);
  } else if (command->count > 1 && is_among(name, " source read_constr ")) {
    for_each_command(reader, last, *name == 's' ? read_command : read_constraint);
  } else if (command->count == 1 || !read_file_command(&reader->request, command)) {
    if (*name == '!' || strstr(name, "read") || strstr(name, "write_") ||
        is_among(name, " write &write "))
      complain("warning: %s: '%s' is not run", path, name);
    read_step(reader, command);
  }
}

Request script_read(const char *path) {
  Reader reader = {.steps = format_text("%s", "")};
  for_each_command(&reader, path, read_command);
  Request request = reader.request;
  for (size_t i = 0; i < sizeof FAST_SCRIPTS / sizeof *FAST_SCRIPTS; i++)
    request.is_fast |= strcmp(reader.steps, FAST_SCRIPTS[i]) == 0;
  free(reader.steps);
  if (!request.input || !request.output || !(request.lut_library || request.libraries.count))
    die(EXIT_USAGE,
        "%s is no script of Yosys's: it must read a netlist and a library, and write a result",
        path);
  if (request.is_xaiger && request.libraries.count)
    die(EXIT_USAGE, "abc_new is not supported: map to cells with abc -liberty");
  return request;
}

void request_free(Request *request) {
  char *texts[] = {request->input,      request->output,       request->lut_library,
                   request->boxes,      request->delay,        request->wire_delay,
                   request->max_fanout, request->driving_cell, request->femtofarads};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
    free(texts[i]);
  words_free(&request->libraries);
  words_free(&request->dont_use);
  words_free(&request->echoes);
}
