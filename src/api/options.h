// What a simresub_options holds: the engine's options, and those that say what happens around it.
#pragma once

#include "api/call.h"
#include "run/options.h"

// They follow the engine's options in the public numbering.
typedef enum {
  EXTRA_VERIFY,
  EXTRA_PATTERNS,
  EXTRA_SAVE_PATTERNS,
  EXTRA_MATCHES,
  EXTRA_TRACE,
  EXTRA_COUNT
} ExtraId;

struct simresub_options {
  int operation;
  Options engine;
  char texts[OPTION_COUNT][OPTION_TEXT_SIZE]; // the engine's values in effect
  char *extras[EXTRA_COUNT];                  // NULL for a flag that is off or a path not set
  simresub_progress progress;
  void *user;
};

// NULL if there is no such operation (FOR_...).
const char *operation_name(int operation);
