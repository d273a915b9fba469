// What the operations on netlists share: options, the clock, the trace and the report.
#pragma once

#include "api/netlist.h"
#include "api/options.h"
#include "api/report.h"

// A control, and the part of the whole operation that the callbacks are told it stands for.
typedef struct {
  Control control;
  const simresub_options *options;
  double from, to;
} Watch;

typedef struct {
  Call *call;
  const simresub_options *options; // never NULL
  uint64_t start;                  // the time limit counts from here
  Watch watch;
  const simresub_library *library; // once a netlist has been read; or NULL
  Run run;
  Report report;
  Sink *trace, *matches, *saved_patterns; // NULL unless the options ask for them
} Task;

// Starts the control. `seconds` may be 0.
void watch_init(Watch *watch, const simresub_options *options, double seconds, double from,
                double to);

// Checks the options, which may be NULL, and opens the files that they name.
Task *task_begin(Call *call, const simresub_options *options, int operation);
// Reads a netlist that lasts as long as the call, and notes its path in the report under `key`.
Netlist *task_read(Task *task, const char *key, const char *path, Format *format);
// Records a step, begun at `start`, in the trace. Returns its nanoseconds.
uint64_t task_step(Task *task, const char *name, uint64_t start, const Circuit *circuit);
// Tells the progress callback of a stage in which the engine may not call it.
void task_announce(Control *control, const char *stage);
// A control without a time limit, for a step after the work. It takes the progress on to `to`.
Control *task_next_control(Task *task, double to);
// Writes the trace and hands over the report.
void task_end(Task *task, simresub_report **report);
// A caller's netlist, which has its don't-cares only if the options ask for them, and their delays
// for its boxes.
const Netlist *task_view(Task *task, const Netlist *netlist);
