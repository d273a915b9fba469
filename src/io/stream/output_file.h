// The file behind a Sink. A regular file is written without a name, or under a temporary one, and
// takes its place in output_file_commit. Devices, pipes and open descriptors are written in place.
#pragma once

#include "base/scope.h"

typedef struct OutputFile OutputFile;

// "-" is standard output. Releasing `scope` discards what was not committed.
OutputFile *output_file_open(Scope *scope, const char *path);
const char *output_file_name(const OutputFile *file);
bool output_file_is_terminal(const OutputFile *file);
void output_file_write(OutputFile *file, const char *bytes, size_t size);
void output_file_commit(OutputFile *file);
