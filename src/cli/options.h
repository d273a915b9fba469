// The options of the program and of the library as one list.
#pragma once

#include "cli/command.h"

typedef struct {
  const char *name;         // NULL past the end of the list
  const char *value, *help; // `value` is how the help shows it, and NULL for a flag
  simresub_option_group group;
  char letter;  // or 0
  bool written; // it names a file to write
} Option;

// The switches come first, in their own order.
Option option_at(size_t index);
// How a command of many runs describes an option that may differ by file; else its name is NULL.
Option per_file_option(Option option);
bool command_takes(const Command *command, size_t index);
