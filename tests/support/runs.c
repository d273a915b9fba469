#include "support/runs.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Run *run_for(Scope *scope, int operation, const char *settings, ...) {
  char text[BUFSIZ], *rest;
  va_list arguments;
  va_start(arguments, settings);
  vsnprintf(text, sizeof text, settings, arguments);
  va_end(arguments);
  Options options = {.values[OPTION_threads] = 1, .given[OPTION_threads] = true};
  for (char *name = strtok_r(text, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
    OptionId id = 0;
    while (strcmp(option_row(id)->name, name) != 0)
      if (++id == OPTION_COUNT)
        scope_fail(scope, STATUS_BAD_USAGE, "there is no option %s", name);
    options.values[id] = option_parse(scope, option_row(id), strtok_r(NULL, " ", &rest));
    options.given[id] = true;
  }
  Run *run = NEW(scope, Run);
  run->settings = options_settle(scope, &options, operation);
  run->control = NEW(scope, Control);
  control_init(run->control, (double)run->settings.time_limit / 1000, NULL, NULL);
  return run;
}

typedef struct {
  Control *control;
  uint32_t polls;
} Countdown;

static bool count_down(void *argument, const char *stage, double done) {
  (void)stage, (void)done;
  Countdown *countdown = argument;
  countdown->control->next_report = 0; // so that every poll comes here, whatever the clock says
  return countdown->polls-- > 0;
}

void cancel_after(Scope *scope, Run *run, uint32_t polls) {
  Countdown *countdown = NEW(scope, Countdown);
  countdown->control = run->control;
  countdown->polls = polls;
  control_init(run->control, 0, count_down, countdown);
}
