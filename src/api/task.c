#include "api/task.h"

#include "api/fpga.h"
#include "io/patterns/pattern_file.h"
#include "prove/cadical.h"

// Of a run with a check at its end.
static const double SHARE_BEFORE_CHECK = 0.7;

static Sink *open_extra(Task *task, ExtraId id) {
  const char *path = options_extra(task->options, id);
  return path ? sink_open(task->call->scope, path) : NULL;
}

static bool tell(void *user, const char *stage, double stage_done) {
  const Watch *watch = user;
  const simresub_options *options = watch->options;
  const Control *control = &watch->control;
  double done = watch->from + control->whole * (watch->to - watch->from);
  bool goes_on = !options->progress || options->progress(options->progress_user, stage, stage_done);
  return (!options->watcher ||
          options->watcher(options->watcher_user, stage, done, control->size, control->unit)) &&
         goes_on;
}

void watch_init(Watch *watch, const simresub_options *options, double seconds, double from,
                double to) {
  *watch = (Watch){.options = options, .from = from, .to = to};
  control_init(&watch->control, seconds, options->progress || options->watcher ? tell : NULL,
               watch);
}

static void use_lut_library(Task *task) {
  Run *run = &task->run;
  run->lut_library = options_lut_library(task->call, task->options);
  if (run->lut_library && run->settings.lut > run->lut_library->largest)
    scope_fail(task->call->scope, STATUS_BAD_USAGE,
               "lut is %d, but the tables of lut-library have at most %u inputs",
               (int)run->settings.lut, run->lut_library->largest);
  if (run->lut_library && !run->settings.lut)
    run->settings.lut = run->lut_library->largest;
}

Task *task_begin(Call *call, const simresub_options *options, int operation) {
  if (options && options->operation != operation)
    scope_fail(call->scope, STATUS_BAD_USAGE, "these options are for %s, not for %s",
               operation_name(options->operation), operation_name(operation));
  const char *variable = cadical_harmful_variable();
  if (variable)
    scope_fail(call->scope, STATUS_BAD_USAGE, "%s would make the shared CaDiCaL abort: unset it",
               variable);
  if (!options) {
    simresub_options *defaults = NEW(call->scope, simresub_options);
    defaults->operation = operation;
    options = defaults;
  }
  Task *task = NEW(call->scope, Task);
  *task = (Task){.call = call, .options = options, .start = clock_nanoseconds()};
  task->run.settings = options_settings(call, options);
  use_lut_library(task);
  task->run.control = &task->watch.control;
  watch_init(&task->watch, options, (double)task->run.settings.time_limit / MILLISECONDS_PER_SECOND,
             0, options_extra(options, EXTRA_VERIFY) ? SHARE_BEFORE_CHECK : 1);
  task->trace = open_extra(task, EXTRA_TRACE);
  task->matches = open_extra(task, EXTRA_MATCHES);
  task->saved_patterns = open_extra(task, EXTRA_SAVE_PATTERNS);
  if (task->saved_patterns)
    pattern_file_check_sink(task->saved_patterns);
  task->run.trace.scope = task->trace ? scope_child(call->scope) : NULL;
  task->report = report_begin(call, operation_name(operation));
  return task;
}

Netlist *task_read(Task *task, const char *key, const char *path, Format *format) {
  call_require(task->call, path, key);
  uint64_t start = clock_nanoseconds();
  task->library = options_library(task->call, task->options, task->library);
  ReadOptions options = options_for_reading(task->options, task->library);
  options.keep_tables = task->run.settings.lut;
  Netlist *netlist =
      netlist_read_with(task->call->scope, path, &options, format, &task->call->warnings);
  netlist->timing = options_timed_view(task->call, task->options, netlist)->timing;
  task_step(task, "read", start, netlist->logic);
  report_text(task->report, key, path);
  call_warn(task->call);
  return netlist;
}

const Netlist *task_view(Task *task, const Netlist *netlist) {
  const Circuit *free = netlist->dont_cares;
  Netlist *view = NEW(task->call->scope, Netlist);
  *view = *options_timed_view(task->call, task->options, netlist);
  if (!task->run.settings.dont_cares)
    view->dont_cares = NULL;
  else if (free && (free->inputs.count != netlist->logic->inputs.count ||
                    free->outputs.count != netlist->logic->outputs.count))
    scope_fail(task->call->scope, STATUS_BAD_USAGE,
               "dont-cares cannot be used, since ports were added after the netlist was read");
  return view;
}

uint64_t task_step(Task *task, const char *name, uint64_t start, const Circuit *circuit) {
  uint64_t end = clock_nanoseconds();
  trace_add(&task->run.trace, (TraceSpan){name, start, end, 0, circuit_gate_count(circuit)});
  return end - start;
}

void task_announce(Control *control, const char *stage) {
  control_begin(control, stage, 1);
  control_stopped(control);
}

Control *task_next_control(Task *task, double to) {
  Watch *watch = NEW(task->call->scope, Watch);
  watch_init(watch, task->options, 0, task->watch.to, to);
  watch->control.size = task->run.control->size;
  watch->control.unit = task->run.control->unit;
  return &watch->control;
}

void task_end(Task *task, simresub_report **report) {
  report_seconds(task->report, "seconds", clock_nanoseconds() - task->start);
  report_run(task->report, &task->run, task->options->operation);
  if (task->trace) {
    report_trace(task->trace, &task->run.trace, task->start);
    sink_commit(task->trace);
  }
  report_hand_over(task->call, task->report, report);
}
