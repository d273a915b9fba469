// What the program says and how it ends. Names come from users' files, so whatever is printed here
// has its control characters replaced.
#pragma once

#include "api/simresub.h"

#include <stdio.h>

enum { EXIT_DONE, EXIT_DIFFERENT, EXIT_USAGE, EXIT_UNDECIDED, EXIT_RESOURCES };

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

// Prints one line. `stream` may be NULL.
void say(FILE *stream, const char *format, ...) PRINTF_LIKE(2);
// The same on standard error, after the program's name.
void complain(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void die(int status, const char *format, ...) PRINTF_LIKE(2);
// Makes the library's warnings go to standard error.
simresub_messages terminal_messages(void);

int exit_status(simresub_status status);
// Exits with the library's message unless the call succeeded or reached a verdict.
void insist(simresub_status status, const simresub_messages *messages);
// Exits if `memory` is NULL.
void *allocated(void *memory) __attribute__((returns_nonnull));
// The caller frees the result.
char *format_text(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
// Flushes standard output, and returns `status` unless that fails.
int finish(int status);
