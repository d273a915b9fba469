#include "api/options.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)SIMRESUB_OPTIMIZE == FOR_OPTIMIZE && (int)SIMRESUB_VERIFY == FOR_VERIFY &&
                   (int)SIMRESUB_PATTERNS == FOR_PATTERNS &&
                   (int)SIMRESUB_OPTION_FLAG == KIND_FLAG &&
                   (int)SIMRESUB_OPTION_SECONDS == KIND_SECONDS,
               "the public constants are the engine's");

typedef struct {
  const char *name, *help, *words;
  simresub_option_kind kind;
  int operations;
} Description;

static const Description EXTRAS[EXTRA_COUNT] = {
    [EXTRA_VERIFY] = {"verify", "prove the result equivalent to the input before keeping it", "",
                      SIMRESUB_OPTION_FLAG, FOR_OPTIMIZE},
    [EXTRA_PATTERNS] = {"patterns", "start from the simulation patterns in this .srp or .pat file",
                        "", SIMRESUB_OPTION_INPUT, FOR_ALL},
    [EXTRA_SAVE_PATTERNS] = {"save-patterns",
                             "write the starting patterns and all counter-examples", "",
                             SIMRESUB_OPTION_OUTPUT, FOR_OPTIMIZE | FOR_VERIFY},
    [EXTRA_MATCHES] = {"matches", "list the gates of the two netlists that were proved equal", "",
                       SIMRESUB_OPTION_OUTPUT, FOR_VERIFY},
    [EXTRA_TRACE] = {"trace", "write what each thread did, in Chrome's trace format", "",
                     SIMRESUB_OPTION_OUTPUT, FOR_ALL},
};

enum { ALL_COUNT = OPTION_COUNT + EXTRA_COUNT };

static Description describe(size_t index) {
  if (index >= OPTION_COUNT)
    return index < ALL_COUNT ? EXTRAS[index - OPTION_COUNT] : (Description){0};
  const OptionRow *row = option_row((OptionId)index);
  return (Description){row->name, row->help, row->words, (simresub_option_kind)row->kind,
                       row->operations};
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
  if (operation == FOR_PATTERNS)
    return "patterns";
  return operation == FOR_OPTIMIZE ? "optimize" : operation == FOR_VERIFY ? "verify" : NULL;
}

static void update_texts(simresub_options *options) {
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

void simresub_options_free(simresub_options *options) {
  for (ExtraId id = 0; options && id < EXTRA_COUNT; id++)
    free(options->extras[id]);
  free(options);
}

static void set_extra(Call *call, simresub_options *options, ExtraId id, const char *value) {
  if (value && EXTRAS[id].kind == SIMRESUB_OPTION_FLAG) {
    OptionRow flag = {.name = EXTRAS[id].name, .kind = KIND_FLAG, .most = 1};
    value = option_parse(call->scope, &flag, value) ? "true" : NULL;
  }
  char *copy = NULL;
  if (value)
    call_allocated(call, copy = strdup(value));
  free(options->extras[id]);
  options->extras[id] = copy;
}

typedef struct {
  simresub_options *options;
  const char *name, *value;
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
    set_extra(call, options, (ExtraId)(index - OPTION_COUNT), value);
    return;
  }
  if (value)
    options->engine.values[index] = option_parse(call->scope, option_row((OptionId)index), value);
  options->engine.given[index] = value != NULL;
  update_texts(options);
}

simresub_status simresub_options_set(simresub_options *options, const char *name, const char *value,
                                     simresub_messages *messages) {
  return call_run(NULL, set_body, &(Assignment){options, name, value}, messages);
}

const char *simresub_options_get(const simresub_options *options, const char *name) {
  size_t index = name ? find(name) : ALL_COUNT;
  if (!options || !(describe(index).operations & options->operation))
    return NULL;
  if (index < OPTION_COUNT)
    return options->texts[index];
  const char *value = options->extras[index - OPTION_COUNT];
  return !value && describe(index).kind == SIMRESUB_OPTION_FLAG ? "false" : value;
}

static void check_body(Call *call, void *argument) {
  const simresub_options *options = *(const simresub_options **)argument;
  call_require(call, options, "options");
  options_settle(call->scope, &options->engine, options->operation);
}

simresub_status simresub_options_check(const simresub_options *options,
                                       simresub_messages *messages) {
  return call_run(NULL, check_body, &options, messages);
}

void simresub_options_on_progress(simresub_options *options, simresub_progress progress,
                                  void *user) {
  if (options) {
    options->progress = progress;
    options->user = user;
  }
}
