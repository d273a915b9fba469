// The options of the program and of the library as one list, and the parser of a command's words.
#pragma once

#include "cli/command.h"

typedef struct {
  const char *name;         // NULL past the end of the list
  const char *value, *help; // `value` is how the help shows it, and NULL for a flag
  char letter;              // or 0
  bool written;             // it names a file to write
} Option;

// The switches come first, in their own order.
Option option_at(size_t index);
// How a command of many runs describes an option that may differ by file; else its name is NULL.
Option per_file_option(Option option);
bool command_takes(const Command *command, size_t index);

// Exits on bad usage, and after printing help.
Arguments arguments_parse(const Command *command, int count, char **words);
void arguments_free(Arguments *arguments);
// Whether any of the command's files goes to standard output.
bool arguments_use_stdout(const Arguments *arguments);
