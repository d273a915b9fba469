// The files that the program itself writes, and where its summary goes.
#pragma once

#include "cli/command.h"

#include <stdio.h>

// Exits now if the file cannot be written. NULL gives NULL. The handle lasts until the exit.
simresub_file *output_open(const char *path);
// These do nothing if `file` is NULL.
void output_text(simresub_file *file, const char *text);
void output_report(simresub_file *file, simresub_report *report);
// Standard output, or standard error if a file goes there; NULL with --quiet.
FILE *output_summary(const Arguments *arguments);
// If the run was cut short, says why, and that `what` was written.
void output_note_stop(const simresub_report *report, const char *what);
