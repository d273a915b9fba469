// What ends a run early, and what reports its progress. Shared by all threads of one run.
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { STOP_NONE, STOP_TIME_LIMIT, STOP_CANCELLED } Stop;

// Told how much of the current stage is done, from 0 to 1. Returns false to cancel the run.
typedef bool (*ProgressFunction)(void *user, const char *stage, double done);

typedef struct {
  uint64_t deadline; // in clock_nanoseconds; 0 for none
  uint64_t reserve;  // that the work at hand must leave of that
  ProgressFunction progress;
  void *user;
  pthread_t owner; // the only thread that calls `progress`
  uint64_t next_report;
  const char *stage;
  uint64_t total;
  _Atomic uint64_t done;
  _Atomic Stop stop;  // what has cut some work short
  bool defers_stop;   // whether the work at hand goes on regardless
  atomic_bool halted; // whether the work at hand is to wind up

  // The whole run, from 0 to 1. The current stage fills it from `from` to `to`.
  double from, to;
  double whole; // as of the last report; it never falls
  uint64_t start;
  bool by_clock;
  double size;      // of the best result so far
  const char *unit; // of the size; NULL while there is none
} Control;

// The calling thread becomes the owner. `seconds` may be 0 and `progress` NULL.
void control_init(Control *control, double seconds, ProgressFunction progress, void *user);
// Owner only, while no worker runs. `stage` must outlive the run. `total` is 0 if unknown.
void control_begin(Control *control, const char *stage, uint64_t total);
void control_advance(Control *control, uint64_t done);

// A schedule's estimates, which only the progress callback sees. Owner only, while no worker runs.

// Starts a part of the run that takes `share` of what is left of the part around it. A stage fills
// the innermost part, so each gets one of its own. Returns what control_leave needs.
double control_enter(Control *control, double share);
void control_leave(Control *control, double entered);
// Says that the run will last until its time limit, so that parts do not count.
static inline void control_follow_clock(Control *control) {
  control->by_clock = true;
}
// Notes the size of the best result so far. `unit` is "gates", "tables" or "area". A run that has
// had a mapped result no longer counts gates.
void control_best(Control *control, double size, const char *unit);

// Has the work from here on end this long before the deadline. Owner only, while no worker runs.
void control_reserve(Control *control, uint64_t nanoseconds);
// While this is on, a stop is only noted, and takes effect afterwards. Owner only, likewise.
void control_defer_stop(Control *control, bool defers);
// Whether the work at hand should wind up. Reads the clock, so call it every few microseconds at
// most.
bool control_stopped(Control *control);
