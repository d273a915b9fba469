#include "cli/bar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static bool bar_shown; // The process has one terminal.

bool bar_possible(void) {
  const char *terminal = getenv("TERM");
  return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void bar_draw(const char *label, double done, double seconds, const char *note) {
  char bar[BAR_WIDTH + 1] = "";
  for (int i = 0; i < BAR_WIDTH; i++)
    bar[i] = i + 1 <= done * BAR_WIDTH ? '#' : '.';
  fprintf(stderr, "\r%-14s [%s] %3.0f%% %6.1f s  %s\033[K", label, bar, 100 * done, seconds, note);
  bar_shown = true;
}

void bar_erase(void) {
  if (bar_shown)
    fputs("\r\033[K", stderr);
  bar_shown = false;
}
