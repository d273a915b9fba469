#include "base/control.h"

#include "base/clock.h"

#include <math.h>
#include <string.h>

enum { REPORT_INTERVAL = NANOSECONDS_PER_SECOND / 20 };

void control_init(Control *control, double seconds, ProgressFunction progress, void *user) {
  *control = (Control){.progress = progress,
                       .user = user,
                       .owner = pthread_self(),
                       .stage = "",
                       .to = 1,
                       .start = clock_nanoseconds()};
  if (seconds > 0)
    control->deadline = control->start + (uint64_t)(seconds * NANOSECONDS_PER_SECOND);
}

void control_begin(Control *control, const char *stage, uint64_t total) {
  if (strcmp(stage, control->stage) != 0)
    control->next_report = 0; // Even a short stage is reported.
  control->stage = stage;
  control->total = total;
  control->done = 0;
}

void control_advance(Control *control, uint64_t done) {
  control->done += done;
}

double control_enter(Control *control, double share) {
  double outer_end = control->to;
  control->to = control->from + share * (control->to - control->from);
  return outer_end;
}

void control_leave(Control *control, double entered) {
  control->from = control->to;
  control->to = entered;
  control_begin(control, control->stage, 1);
}

void control_best(Control *control, double size, const char *unit) {
  if (control->unit && strcmp(unit, "gates") == 0 && strcmp(control->unit, unit) != 0)
    return;
  control->size = size;
  control->unit = unit;
}

// A run ends with its work or at its time limit, whichever comes first.
static void update_whole(Control *control, double stage_share, uint64_t now) {
  double by_work =
      control->by_clock ? 0 : control->from + stage_share * (control->to - control->from);
  double by_time = control->deadline ? (double)(now - control->start) /
                                           (double)(control->deadline - control->start)
                                     : 0;
  control->whole = fmax(control->whole, fmax(by_work, by_time));
}

static bool report(Control *control, uint64_t now) {
  if (!control->progress || !pthread_equal(pthread_self(), control->owner) ||
      now < control->next_report)
    return true;
  control->next_report = now + REPORT_INTERVAL;
  uint64_t done = control->done;
  double share = done < control->total ? (double)done / (double)control->total : 1;
  update_whole(control, control->total ? share : 0, now);
  return control->progress(control->user, control->stage, share);
}

void control_reserve(Control *control, uint64_t nanoseconds) {
  control->reserve = nanoseconds;
  control->halted = control->stop == STOP_CANCELLED;
}

void control_defer_stop(Control *control, bool defers) {
  control->defers_stop = defers;
  control->halted = !defers && control->stop == STOP_CANCELLED;
}

bool control_stopped(Control *control) {
  if (control->halted)
    return true;
  uint64_t now = clock_nanoseconds();
  if (control->deadline && now + control->reserve >= control->deadline)
    atomic_compare_exchange_strong(&control->stop, &(Stop){STOP_NONE}, STOP_TIME_LIMIT);
  else if (control->stop == STOP_CANCELLED || !report(control, now))
    control->stop = STOP_CANCELLED;
  else
    return false;
  control->halted = !control->defers_stop;
  return !control->defers_stop;
}
