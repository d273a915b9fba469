#include "base/control.h"

#include "base/clock.h"

enum { REPORT_INTERVAL = NANOSECONDS_PER_SECOND / 20 };

void control_init(Control *control, double seconds, ProgressFunction progress, void *user) {
  *control = (Control){.progress = progress, .user = user, .owner = pthread_self(), .stage = ""};
  if (seconds > 0)
    control->deadline = clock_nanoseconds() + (uint64_t)(seconds * NANOSECONDS_PER_SECOND);
}

void control_begin(Control *control, const char *stage, uint64_t total) {
  control->stage = stage;
  control->total = total;
  control->done = 0;
}

void control_advance(Control *control, uint64_t done) {
  control->done += done;
}

static bool report(Control *control, uint64_t now) {
  if (!control->progress || !pthread_equal(pthread_self(), control->owner) ||
      now < control->next_report)
    return true;
  control->next_report = now + REPORT_INTERVAL;
  uint64_t done = control->done;
  double share = done < control->total ? (double)done / (double)control->total : 1;
  return control->progress(control->user, control->stage, share);
}

bool control_stopped(Control *control) {
  if (control->stop != STOP_NONE)
    return true;
  uint64_t now = clock_nanoseconds();
  if (control->deadline && now >= control->deadline)
    control->stop = STOP_TIME_LIMIT;
  else if (!report(control, now))
    control->stop = STOP_CANCELLED;
  return control->stop != STOP_NONE;
}
