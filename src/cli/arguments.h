// The parser of a command's words.
#pragma once

#include "cli/command.h"

// Exits on bad usage, and after printing help.
Arguments arguments_parse(const Command *command, int count, char **words);
void arguments_free(Arguments *arguments);
