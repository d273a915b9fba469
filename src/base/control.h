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
  ProgressFunction progress;
  void *user;
  pthread_t owner; // the only thread that calls `progress`
  uint64_t next_report;
  const char *stage;
  uint64_t total;
  _Atomic uint64_t done;
  _Atomic Stop stop;
} Control;

// The calling thread becomes the owner. `seconds` may be 0 and `progress` NULL.
void control_init(Control *control, double seconds, ProgressFunction progress, void *user);
// Owner only, while no worker runs. `stage` must outlive the run.
void control_begin(Control *control, const char *stage, uint64_t total);
void control_advance(Control *control, uint64_t done);
// Whether the run should wind up. Reads the clock, so call it every few microseconds at most.
bool control_stopped(Control *control);
