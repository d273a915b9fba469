// The files that a command names, and how they may overlap.
#pragma once

#include "cli/command.h"

// Exits if a file to write would destroy an input or another output.
void paths_check(const Arguments *arguments);
// Whether any of the command's files goes to standard output.
bool paths_use_stdout(const Arguments *arguments);
// Whether writing one path would replace, or mix with, the other.
bool same_file(const char *a, const char *b);
