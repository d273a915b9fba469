#include "cli/progress.h"

#include "cli/bar.h"
#include "cli/terminal.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// One request can arrive twice, as when `timeout` signals both a process and its group.
enum { REPEAT_SECONDS = 1 };
// A line that wraps cannot be redrawn, so it stays under 80 columns.
enum { NOTE_SIZE = 17, STAGE_WIDTH = 14 };
// A long stage gets a further line this often, if it has found something better.
static const double LINE_SECONDS = 10;

// The process has one set of signal handlers, so these are global.
static atomic_bool stop_requested;
static _Atomic double first_signal;

double progress_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void on_signal(int number) {
  double now = progress_clock();
  if (first_signal == 0) {
    first_signal = now;
    stop_requested = true;
  } else if (now - first_signal >= REPEAT_SECONDS) {
    signal(number, SIG_DFL);
    raise(number);
  }
}

static void catch_signals(void) {
  struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

static void log_stage(Progress *progress, const char *stage, double size, const char *note) {
  double now = progress_clock();
  if (strcmp(stage, progress->stage) == 0 &&
      (now < progress->logged_at + LINE_SECONDS || size == progress->size))
    return;
  snprintf(progress->stage, sizeof progress->stage, "%s", stage);
  progress->logged_at = now;
  progress->size = size;
  complain("%s: %8.3f s  %-*s%s", progress->name, now - progress->start, *note ? STAGE_WIDTH : 0,
           stage, note);
}

// A request cancels once, so that --verify still checks what was found until then.
static bool on_progress(void *user, const char *stage, double done, double size, const char *unit) {
  Progress *progress = user;
  catch_signals();
  char note[NOTE_SIZE] = "";
  if (unit)
    snprintf(note, sizeof note, "%.0f %s", size, unit);
  if (progress->name)
    log_stage(progress, stage, size, note);
  else if (progress->draws)
    bar_draw(stage, done, progress_clock() - progress->start, note);
  return !atomic_exchange(&stop_requested, false);
}

static void attach(Progress *progress, const Arguments *arguments, const char *input, bool draws) {
  *progress = (Progress){.draws = draws,
                         .start = progress_clock(),
                         .name = arguments->switches[SWITCH_VERBOSE] ? input : NULL};
  simresub_options_watch(arguments->options, on_progress, progress);
}

void progress_watch_file(Progress *progress, const Arguments *arguments, const char *input) {
  attach(progress, arguments, input, false);
  catch_signals();
}

void progress_watch_command(Progress *progress, const Arguments *arguments) {
  attach(progress, arguments, arguments->operands[0],
         !arguments->switches[SWITCH_QUIET] && bar_possible());
  // Reading from a terminal or a pipe may never end, so until it does a signal ends the process.
  struct stat status;
  for (size_t i = 0; i < arguments->operand_count; i++)
    if (stat(arguments->operands[i], &status) != 0 || !S_ISREG(status.st_mode))
      return;
  catch_signals();
}
