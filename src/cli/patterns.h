#pragma once

#include "cli/command.h"

#include <stdio.h>

// The lines of a summary about --patterns and --save-patterns, if they were given.
void summarize_pattern_files(FILE *stream, const simresub_report *report);
