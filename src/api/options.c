#include "api/options.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)SIMRESUB_OPTIMIZE == FOR_OPTIMIZE && (int)SIMRESUB_VERIFY == FOR_VERIFY &&
                   (int)SIMRESUB_PATTERNS == FOR_PATTERNS && (int)SIMRESUB_READ == FOR_READ &&
                   (int)SIMRESUB_STATS == FOR_STATS && (int)SIMRESUB_OPTION_FLAG == KIND_FLAG &&
                   (int)SIMRESUB_OPTION_SECONDS == KIND_SECONDS &&
                   (int)SIMRESUB_GROUP_TUNING == GROUP_TUNING,
               "the public constants are the engine's");

typedef struct {
  const char *name, *help, *words;
  OptionGroup group;
  simresub_option_kind kind;
  int operations;
  bool repeats;
} Description;

static const Description EXTRAS[EXTRA_COUNT] = {
    [EXTRA_LIBRARY] = {"library",
                       "the cells of mapped netlists, as Liberty or genlib; optimize maps to them",
                       "", GROUP_COMMON, SIMRESUB_OPTION_INPUT, FOR_ALL | FOR_READ | FOR_STATS,
                       true},
    [EXTRA_DONT_USE] = {"dont-use", "cells that the result must not use; * and ? are wildcards", "",
                        GROUP_CELLS, SIMRESUB_OPTION_NAME, FOR_OPTIMIZE, true},
    [EXTRA_TOP] = {"top", "the module to read, if the file leaves a choice", "", GROUP_FILES,
                   SIMRESUB_OPTION_NAME, FOR_ALL | FOR_READ | FOR_STATS, false},
    [EXTRA_VERIFY] = {"verify", "prove the result equivalent to the input before keeping it", "",
                      GROUP_COMMON, SIMRESUB_OPTION_FLAG, FOR_OPTIMIZE, false},
    [EXTRA_PATTERNS] = {"patterns", "start from the simulation patterns in this .srp or .pat file",
                        "", GROUP_PATTERNS, SIMRESUB_OPTION_INPUT, FOR_ALL, false},
    [EXTRA_SAVE_PATTERNS] = {"save-patterns",
                             "write the starting patterns and all counter-examples", "",
                             GROUP_PATTERNS, SIMRESUB_OPTION_OUTPUT, FOR_OPTIMIZE | FOR_VERIFY,
                             false},
    [EXTRA_MATCHES] = {"matches", "list the gates of the two netlists that were proved equal", "",
                       GROUP_FILES, SIMRESUB_OPTION_OUTPUT, FOR_VERIFY, false},
    [EXTRA_TRACE] = {"trace", "write what each thread did, in Chrome's trace format", "",
                     GROUP_REPORTS, SIMRESUB_OPTION_OUTPUT, FOR_ALL, false},
    [EXTRA_CERTIFICATE] = {"certificate",
                           "the result's proof, which optimize writes and verify checks quickly",
                           "", GROUP_FILES, SIMRESUB_OPTION_OUTPUT, FOR_OPTIMIZE | FOR_VERIFY,
                           false},
    [EXTRA_DRIVING_CELL] = {"driving-cell", "the cell that drives each input; implies buffer", "",
                            GROUP_CELLS, SIMRESUB_OPTION_NAME, FOR_OPTIMIZE | FOR_STATS, false},
    [EXTRA_LUT_LIBRARY] = {"lut-library",
                           "the areas and pin delays of tables, as for abc9; optimize maps to them",
                           "", GROUP_TABLES, SIMRESUB_OPTION_INPUT, FOR_OPTIMIZE | FOR_STATS,
                           false},
    [EXTRA_BOXES] = {"boxes", "the delays through XAIGER's boxes, as for abc9", "", GROUP_TABLES,
                     SIMRESUB_OPTION_INPUT, FOR_OPTIMIZE | FOR_STATS, false},
};

enum { ALL_COUNT = OPTION_COUNT + EXTRA_COUNT };

static Description describe(size_t index) {
  if (index >= OPTION_COUNT)
    return index < ALL_COUNT ? EXTRAS[index - OPTION_COUNT] : (Description){0};
  const OptionRow *row = option_row((OptionId)index);
  simresub_option_kind kind =
      row->kind == KIND_DECIMAL ? SIMRESUB_OPTION_DECIMAL : (simresub_option_kind)row->kind;
  return (Description){row->name, row->help, row->words, row->group, kind, row->operations, false};
}

const char *simresub_option_name(size_t index) {
  return describe(index).name;
}

const char *simresub_option_help(size_t index) {
  return describe(index).help;
}

const char *simresub_option_choices(size_t index) {
  return describe(index).words;
}

simresub_option_kind simresub_option_kind_of(size_t index) {
  return describe(index).kind;
}

simresub_option_group simresub_option_group_of(size_t index) {
  return (simresub_option_group)describe(index).group;
}

bool simresub_option_repeats(size_t index) {
  return describe(index).repeats;
}

bool simresub_option_applies(size_t index, simresub_operation operation) {
  return describe(index).operations & (int)operation;
}

// ALL_COUNT if there is no such option.
static size_t find(const char *name) {
  size_t index = 0;
  while (index < ALL_COUNT && strcmp(describe(index).name, name) != 0)
    index++;
  return index;
}

const char *operation_name(int operation) {
  static const char *const names[] = {[FOR_OPTIMIZE] = "optimize",
                                      [FOR_PATTERNS] = "patterns",
                                      [FOR_VERIFY] = "verify",
                                      [FOR_READ] = "read",
                                      [FOR_STATS] = "stats"};
  return (unsigned)operation <= FOR_STATS ? names[operation] : NULL;
}

static void update_texts(simresub_options *options) {
  options->engine.has_library = options->library || options_extra(options, EXTRA_LIBRARY);
  options->engine.has_driving_cell = options_extra(options, EXTRA_DRIVING_CELL);
  options->engine.has_lut_library = options_extra(options, EXTRA_LUT_LIBRARY);
  for (OptionId id = 0; id < OPTION_COUNT; id++)
    option_format(option_row(id), options_value(&options->engine, id, options->operation),
                  options->texts[id]);
}

simresub_options *simresub_options_new(simresub_operation operation) {
  simresub_options *options = operation_name((int)operation) ? calloc(1, sizeof *options) : NULL;
  if (options) {
    options->operation = (int)operation;
    update_texts(options);
  }
  return options;
}

static void clear(Values *values) {
  while (values->count)
    free(values->at[--values->count]);
  free(values->at);
  values->at = NULL;
}

void simresub_options_free(simresub_options *options) {
  for (ExtraId id = 0; options && id < EXTRA_COUNT; id++)
    clear(&options->extras[id]);
  simresub_library_free(options ? options->library : NULL);
  free(options);
}

static void set_extra(Call *call, Values *values, const Description *extra, const char *value,
                      bool adds) {
  if (value && extra->kind == SIMRESUB_OPTION_FLAG) {
    OptionRow flag = {.name = extra->name, .kind = KIND_FLAG, .most = 1};
    value = option_parse(call->scope, &flag, value) ? "true" : NULL;
  }
  if (!value) {
    clear(values);
    return;
  }
  size_t kept = adds && extra->repeats ? values->count : 0;
  char **list = calloc(kept + 1, sizeof *list), *copy = list ? strdup(value) : NULL;
  if (!copy)
    free(list);
  call_allocated(call, copy);
  for (size_t i = 0; i < kept; i++)
    list[i] = values->at[i];
  list[kept] = copy;
  values->count -= kept;
  clear(values);
  *values = (Values){list, kept + 1};
}

static void use_library(simresub_options *options, const simresub_library *library) {
  simresub_library *before = options->library;
  options->library = library_share(library);
  simresub_library_free(before);
  update_texts(options);
}

typedef struct {
  simresub_options *options;
  const char *name, *value;
  bool adds;
} Assignment;

static void set_body(Call *call, void *argument) {
  const Assignment *assignment = argument;
  simresub_options *options = assignment->options;
  const char *name = assignment->name, *value = assignment->value;
  call_require(call, options, "options");
  call_require(call, name, "name");
  size_t index = find(name);
  if (index == ALL_COUNT)
    scope_fail(call->scope, STATUS_BAD_USAGE, "there is no option '%s'", name);
  if (!(describe(index).operations & options->operation))
    scope_fail(call->scope, STATUS_BAD_USAGE, "%s does not apply to %s", name,
               operation_name(options->operation));
  if (index >= OPTION_COUNT) {
    size_t id = index - OPTION_COUNT;
    set_extra(call, &options->extras[id], &EXTRAS[id], value, assignment->adds);
    if (id == EXTRA_LIBRARY)
      use_library(options, NULL);
  } else {
    if (value)
      options->engine.values[index] = option_parse(call->scope, option_row((OptionId)index), value);
    options->engine.given[index] = value != NULL;
  }
  update_texts(options);
}

simresub_status simresub_options_set(simresub_options *options, const char *name, const char *value,
                                     simresub_messages *messages) {
  return call_run(NULL, set_body, &(Assignment){options, name, value, false}, messages);
}

simresub_status simresub_options_add(simresub_options *options, const char *name, const char *value,
                                     simresub_messages *messages) {
  return call_run(NULL, set_body, &(Assignment){options, name, value, true}, messages);
}

const char *simresub_options_get_at(const simresub_options *options, const char *name,
                                    size_t index) {
  size_t option = name ? find(name) : ALL_COUNT;
  if (!options || !(describe(option).operations & options->operation))
    return NULL;
  if (option < OPTION_COUNT)
    return index ? NULL : options->texts[option];
  const Values *values = &options->extras[option - OPTION_COUNT];
  if (index < values->count)
    return values->at[index];
  return !index && describe(option).kind == SIMRESUB_OPTION_FLAG ? "false" : NULL;
}

const char *simresub_options_get(const simresub_options *options, const char *name) {
  return simresub_options_get_at(options, name, 0);
}

const simresub_library *options_library(Call *call, const simresub_options *options,
                                        const simresub_library *known) {
  if (!options || options->library)
    return options ? options->library : NULL;
  const Values *paths = &options->extras[EXTRA_LIBRARY];
  return paths->count ? library_load(call, (const char *const *)paths->at, paths->count, known)
                      : NULL;
}

ReadOptions options_for_reading(const simresub_options *options, const simresub_library *library) {
  return (ReadOptions){.top = options ? options_extra(options, EXTRA_TOP) : NULL,
                       .library = library ? library->cells : NULL,
                       .dont_cares = options && options->engine.given[OPTION_dont_cares] &&
                                     options->engine.values[OPTION_dont_cares]};
}

static void require_options(Call *call, void *options) {
  call_require(call, options, "options");
}

simresub_status simresub_options_use_library(simresub_options *options,
                                             const simresub_library *library,
                                             simresub_messages *messages) {
  simresub_status status = call_run(NULL, require_options, options, messages);
  if (status == SIMRESUB_OK)
    use_library(options, library);
  return status;
}

static void load_body(Call *call, void *options) {
  require_options(call, options);
  use_library(options, options_library(call, options, NULL));
}

simresub_status simresub_options_load_library(simresub_options *options,
                                              simresub_messages *messages) {
  return call_run(NULL, load_body, options, messages);
}

Settings options_settings(Call *call, const simresub_options *options) {
  if (options_extra(options, EXTRA_DONT_USE) && !options->engine.has_library)
    scope_fail(call->scope, STATUS_BAD_USAGE, "dont-use names cells, so it needs library");
  if (options_value(&options->engine, OPTION_buffer, options->operation) &&
      !options->engine.has_library)
    scope_fail(
        call->scope, STATUS_BAD_USAGE,
        "buffer, driving-cell, output-load and max-fanout are about cells, so they need library");
  if (options->operation == FOR_OPTIMIZE && options_result_kind(options) != RESULT_TABLES &&
      options_value(&options->engine, OPTION_wire_delay, FOR_OPTIMIZE))
    scope_fail(call->scope, STATUS_BAD_USAGE,
               "wire-delay lies between tables, so it needs lut or lut-library");
  if (options_value(&options->engine, OPTION_box_wire_delay, options->operation) &&
      !options_extra(options, EXTRA_BOXES))
    scope_fail(call->scope, STATUS_BAD_USAGE, "box-wire-delay needs boxes");
  static const ExtraId of_a_search[] = {EXTRA_PATTERNS, EXTRA_SAVE_PATTERNS, EXTRA_MATCHES};
  bool replays = options->operation == FOR_VERIFY && options_extra(options, EXTRA_CERTIFICATE);
  for (size_t i = 0; replays && i < sizeof of_a_search / sizeof *of_a_search; i++)
    if (options_extra(options, of_a_search[i]))
      scope_fail(call->scope, STATUS_BAD_USAGE,
                 "%s belongs to the search that certificate replaces", EXTRAS[of_a_search[i]].name);
  return options_settle(call->scope, &options->engine, options->operation);
}

static void check_body(Call *call, void *argument) {
  const simresub_options *options = *(const simresub_options **)argument;
  call_require(call, options, "options");
  options_settings(call, options);
}

simresub_status simresub_options_check(const simresub_options *options,
                                       simresub_messages *messages) {
  return call_run(NULL, check_body, &options, messages);
}

void simresub_options_on_progress(simresub_options *options, simresub_progress progress,
                                  void *user) {
  if (options) {
    options->progress = progress;
    options->progress_user = user;
  }
}

void simresub_options_watch(simresub_options *options, simresub_watcher watcher, void *user) {
  if (options) {
    options->watcher = watcher;
    options->watcher_user = user;
  }
}
