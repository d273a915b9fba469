// Help, on standard output. man_page.cmake and completion.bash read its layout.
#pragma once

#include "cli/command.h"

bool is_help(const char *word);
// `commands` ends with NULL.
void help_program(const Command *const *commands);
// Every option once, with the commands that take it.
void help_options(const Command *const *commands);
void help_command(const Command *command);
