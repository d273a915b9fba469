#include "cli/terminal.h"

#include "cli/bar.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

// Room for two paths and a message, without allocating: this also reports a lack of memory.
enum { LINE_SIZE = 10000 };

static void print_line(FILE *stream, const char *prefix, const char *format, va_list arguments) {
  char line[LINE_SIZE];
  vsnprintf(line, sizeof line, format, arguments);
  for (char *at = line; *at; at++)
    if (iscntrl((unsigned char)*at))
      *at = '?';
  bar_erase();
  fprintf(stream, "%s%s\n", prefix, line);
}

void say(FILE *stream, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (stream)
    print_line(stream, "", format, arguments);
  va_end(arguments);
}

void complain(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_line(stderr, "simresub: ", format, arguments);
  va_end(arguments);
}

void die(int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_line(stderr, "simresub: ", format, arguments);
  va_end(arguments);
  exit(status);
}

static void warn(void *user, const char *text) {
  (void)user;
  complain("warning: %s", text);
}

simresub_messages terminal_messages(void) {
  return (simresub_messages){.on_warning = warn};
}

int exit_status(simresub_status status) {
  static const int statuses[] = {[SIMRESUB_OK] = EXIT_DONE,
                                 [SIMRESUB_NOT_EQUIVALENT] = EXIT_DIFFERENT,
                                 [SIMRESUB_UNDECIDED] = EXIT_UNDECIDED,
                                 [SIMRESUB_BAD_USAGE] = EXIT_USAGE,
                                 [SIMRESUB_BAD_INPUT] = EXIT_USAGE,
                                 [SIMRESUB_NO_MEMORY] = EXIT_RESOURCES,
                                 [SIMRESUB_CANNOT_WRITE] = EXIT_RESOURCES};
  return statuses[status];
}

void insist(simresub_status status, const simresub_messages *messages) {
  if (status != SIMRESUB_OK && status != SIMRESUB_NOT_EQUIVALENT && status != SIMRESUB_UNDECIDED)
    die(exit_status(status), "%s", messages->error);
}

void *allocated(void *memory) {
  if (!memory)
    die(EXIT_RESOURCES, "out of memory");
  return memory;
}

char *format_text(const char *format, ...) {
  char *text;
  va_list arguments;
  va_start(arguments, format);
  int length = vasprintf(&text, format, arguments);
  va_end(arguments);
  return allocated(length < 0 ? NULL : text);
}

int finish(int status) {
  if (fflush(stdout) == 0 && !ferror(stdout))
    return status;
  complain("standard output: cannot write: %s", strerror(errno));
  return EXIT_RESOURCES;
}
