// What a simresub_options holds: the engine's options, and those that say what happens around it.
#pragma once

#include "api/library.h"
#include "io/nets/options.h"
#include "run/options.h"

// They follow the engine's options in the public numbering.
typedef enum {
  EXTRA_LIBRARY,
  EXTRA_DONT_USE,
  EXTRA_TOP,
  EXTRA_VERIFY,
  EXTRA_PATTERNS,
  EXTRA_SAVE_PATTERNS,
  EXTRA_MATCHES,
  EXTRA_TRACE,
  EXTRA_CERTIFICATE,
  EXTRA_DRIVING_CELL,
  EXTRA_LUT_LIBRARY,
  EXTRA_BOXES,
  EXTRA_COUNT
} ExtraId;

// Empty for a flag that is off, and for a path or a name that is not set.
typedef struct {
  char **at;
  size_t count;
} Values;

struct simresub_options {
  int operation;
  Options engine;
  char texts[OPTION_COUNT][OPTION_TEXT_SIZE]; // the engine's values in effect
  Values extras[EXTRA_COUNT];
  simresub_library *library; // in place of EXTRA_LIBRARY; or NULL
  simresub_progress progress;
  simresub_watcher watcher;
  void *progress_user, *watcher_user;
};

// Its first value, or NULL.
static inline const char *options_extra(const simresub_options *options, ExtraId id) {
  return options->extras[id].count ? options->extras[id].at[0] : NULL;
}
// Whether they ask for tables or cells.
static inline bool options_map(const simresub_options *options) {
  return options && options->operation == FOR_OPTIMIZE && options_ask_for_mapping(&options->engine);
}
typedef enum { RESULT_GATES, RESULT_TABLES, RESULT_CELLS } ResultKind;
static inline ResultKind options_result_kind(const simresub_options *options) {
  return !options_map(options)         ? RESULT_GATES
         : options->engine.has_library ? RESULT_CELLS
                                       : RESULT_TABLES;
}
// The library that they use or name, or NULL. It lasts as long as the call. See library_load.
const simresub_library *options_library(Call *call, const simresub_options *options,
                                        const simresub_library *known);
// Either argument may be NULL.
ReadOptions options_for_reading(const simresub_options *options, const simresub_library *library);
// options_settle, which also fails if the extras contradict the rest.
Settings options_settings(Call *call, const simresub_options *options);
// NULL if there is no such operation (FOR_...).
const char *operation_name(int operation);
