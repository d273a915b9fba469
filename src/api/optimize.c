#include "api/verify.h"

#include "api/certificate.h"
#include "api/formats.h"
#include "api/mapped_run.h"
#include "api/patterns.h"
#include "flow/optimize.h"
#include "netlist/copy.h"
#include "netlist/loops.h"
#include "netlist/mapping_logic.h"
#include "verify/miter.h"

typedef struct {
  const simresub_options *options;
  simresub_report **report;
  simresub_netlist *handle;
  const char *input, *output, *format;
  Scope *holder; // owns a result that the handle has not taken
} Request;

// The optimiser's limits trade size for time. The check has none of them: it must give an answer.
static void check(Task *task, const Netlist *before, const Netlist *after, Stream *certificate) {
  uint64_t start = clock_nanoseconds();
  Options options = {0};
  options.given[OPTION_simd] = options.given[OPTION_seed] = options.given[OPTION_threads] = true;
  options.values[OPTION_simd] = task->run.settings.simd;
  options.values[OPTION_seed] = task->run.settings.seed;
  options.values[OPTION_threads] = task->run.settings.threads;
  Run run = {.settings = options_settle(task->call->scope, &options, FOR_VERIFY),
             .control = task_next_control(task, 1),
             .trace = task->run.trace};
  Report report = report_object(task->report, "verify");
  task_compare(task, &run,
               &(Comparison){netlist_as_written(task->call->scope, before, after), after,
                             .certificate = certificate},
               report);
  task->run.trace = run.trace;
  report_seconds(report, "seconds", task_step(task, "verify", start, before->logic));
}

// This may add gates. More than the input's are worth it only for a depth that was asked for, and
// the mapper has seen to its own results.
static void cut_loops(Scope *scope, const Settings *settings, const Netlist *input,
                      Netlist *result) {
  if (!netlist_cut_new_loops(scope, input, result) || result->mapping)
    return;
  uint32_t gates = circuit_gate_count(result->logic), old_gates = circuit_gate_count(input->logic);
  uint32_t depth = circuit_depth(scope, result->logic),
           old_depth = circuit_depth(scope, input->logic);
  if (gates < old_gates || (gates == old_gates && depth <= old_depth))
    return;
  if (settings_time_gates(settings) &&
      old_depth > max_u32(depth, (uint32_t)(settings->max_delay / MILLIONTHS)))
    return;
  circuit_release(result->logic);
  result->logic = circuit_clone(scope, input->logic);
}

// Of AND gates, from the inputs' arrivals. Warns if an output misses its own required time.
static uint32_t timed_depth(Task *task, const Netlist *result) {
  Scope *scope = scope_child(task->call->scope);
  PortLevels ports = port_levels_as_given(scope, result->timing);
  if (circuit_misses_required(scope, result->logic, ports)) {
    warnings_add(&task->call->warnings, "an output's required time cannot be met");
    call_warn(task->call);
  }
  uint32_t depth = circuit_timed_depth(scope, result->logic, ports);
  scope_release(scope);
  return depth;
}

// `known` is 0 if it is not.
static uint32_t depth_of(const Task *task, const Netlist *netlist, uint32_t known) {
  return known ? known : circuit_depth(task->report.scope, netlist->logic);
}

// Returns a view of `netlist` with other logic and mapping, which belong to `scope`. `format` is
// the one that it will be written in, if that is known. `reached` gets the logic as the optimiser
// left it.
static Netlist optimize(Task *task, Scope *scope, const Netlist *netlist, Format format,
                        Network *reached) {
  Report report = task->report;
  const Patterns *given = task_given_patterns(task, netlist);
  Patterns *saved = NULL;
  uint64_t start = clock_nanoseconds();
  Netlist result = *netlist;
  Patterns **to_save = task->saved_patterns ? &saved : NULL;
  control_best(task->run.control, circuit_gate_count(netlist->logic), "gates");
  task_announce(task->run.control, "optimize");
  task->run.two_level = netlist->two_level;
  task->run.ports = netlist->timing;
  task->run.dont_cares = netlist->dont_cares;
  // Steps that change an output, or that rest on white boxes, cannot be recorded, so the result is
  // then proved afterwards.
  bool is_recorded = !netlist->dont_cares && !port_timing_has_white_box(netlist->timing);
  struct CertificateWriter *writer = task->run.certificate;
  task->run.certificate = is_recorded ? writer : NULL;
  result.mapping =
      options_map(task->options) ? task_map(task, scope, netlist, format, given, to_save) : NULL;
  result.logic = result.mapping
                     ? mapping_logic(scope, result.mapping)
                     : optimize_circuit(scope, &task->run, netlist->logic, given, to_save);
  task->run.certificate = writer;
  *reached =
      is_recorded ? (Network){result.logic, result.mapping} : (Network){netlist->logic, NULL};
  const Circuit *uncut = result.logic;
  cut_loops(scope, &task->run.settings, netlist, &result);
  if (result.mapping)
    task_report_mapping(task, netlist, &result, format);
  control_best(task->run.control, circuit_gate_count(result.logic), "gates");
  uint64_t nanoseconds = task_step(task, "optimize", start, netlist->logic);

  report_count(report, "ands_before", circuit_gate_count(netlist->logic));
  report_count(report, "ands_after", circuit_gate_count(result.logic));
  report_count(report, "depth_before", depth_of(task, netlist, task->run.depth_before));
  uint32_t depth = depth_of(task, &result, result.logic == uncut ? task->run.depth_after : 0);
  report_count(report, "depth_after", depth);
  int64_t bound = task->run.settings.max_delay;
  if (!result.mapping && netlist->timing)
    depth = timed_depth(task, &result);
  if (!result.mapping && bound && depth > bound / MILLIONTHS) {
    warnings_add(&task->call->warnings, "max-delay is not met: the least depth found is %u", depth);
    call_warn(task->call);
  }
  report_ports(report, netlist);
  report_seconds(report, "optimize_seconds", nanoseconds);
  task_save_patterns(task, saved, netlist);
  if (saved)
    patterns_release(saved);
  return result;
}

// Whether every format holds its logic as it is, and that is all there is to compare.
static bool is_plain(const Netlist *netlist) {
  return !netlist->mapping && !netlist_instance_count(netlist) && !netlist->dont_cares &&
         !port_timing_has_boxes(netlist->timing);
}

// Ends the certificate, and checks it if that is asked for. It is kept only with the result.
static void conclude(Task *task, Certificate *certificate, const Netlist *input, Network reached,
                     const Netlist *result, const Netlist *output) {
  uint64_t start = clock_nanoseconds();
  certificate_end(certificate, input, reached, is_plain(result) ? NULL : output);
  task_step(task, "certify", start, reached.circuit);
  if (task->call->verdict == SIMRESUB_OK && options_extra(task->options, EXTRA_VERIFY))
    check(task, input, output, certificate_read_copy(certificate));
  if (task->call->verdict == SIMRESUB_OK)
    certificate_commit(certificate);
}

static void optimize_handle(Call *call, void *argument) {
  Request *request = argument;
  simresub_netlist *handle = request->handle;
  Netlist *netlist = netlist_of(call, handle, "netlist");
  Task *task = task_begin(call, request->options, FOR_OPTIMIZE);
  task->library = options_library(call, task->options, handle->library);
  if (task->library != handle->library)
    library_hold(handle->root, task->library);
  request->holder = scope_child(netlist->scope);
  Certificate *certificate = certificate_open(task);
  if (certificate)
    certificate_begin(certificate, netlist->logic);
  Network reached;
  const Netlist *input = task_view(task, netlist);
  Netlist result = optimize(task, request->holder, input, FORMAT_UNKNOWN, &reached);
  if (certificate)
    conclude(task, certificate, input, reached, &result, &result);
  task_end(task, request->report);
  if (call->verdict != SIMRESUB_OK)
    return;
  netlist_note_library(handle, task->library);
  netlist_drop_mapping(handle);
  netlist_replace_logic(netlist, result.logic);
  netlist->mapping = result.mapping;
  scope_release(handle->optimized);
  handle->optimized = request->holder;
  request->holder = NULL;
}

static const Netlist *read_back(Task *task, const Sink *draft) {
  ReadOptions options = options_for_reading(NULL, task->library);
  return netlist_parse_with(task->call->scope, "the result", sink_content(draft), &options, NULL,
                            NULL);
}

static void optimize_path(Call *call, void *argument) {
  const Request *request = argument;
  Task *task = task_begin(call, request->options, FOR_OPTIMIZE);
  call_require(call, request->output, "output");
  Sink *sink = sink_open(call->scope, request->output);
  Certificate *certificate = certificate_open(task);
  Format format;
  const Netlist *netlist = task_read(task, "input", request->input, &format);
  report_text(task->report, "output", request->output);
  report_seconds(task->report, "read_seconds", clock_nanoseconds() - task->start);
  format = output_format(
      call, netlist, sink,
      (FormatWish){request->output, request->format, format, options_result_kind(task->options)});
  call_warn(call);

  if (certificate)
    certificate_begin(certificate, netlist->logic);
  Network reached;
  Netlist result = optimize(task, call->scope, netlist, format, &reached);

  // What is to be read back waits in memory, since a pipe could not take it back.
  bool reads_back =
      certificate && (options_extra(task->options, EXTRA_VERIFY) || !is_plain(&result));
  Sink *draft = reads_back ? sink_to_memory(call->scope) : sink;
  draft->name = sink->name;
  uint64_t start = clock_nanoseconds();
  netlist_write(draft, &result, format, &call->warnings);
  uint64_t nanoseconds = task_step(task, "write", start, result.logic);
  if (certificate)
    conclude(task, certificate, netlist, reached, &result,
             reads_back ? read_back(task, draft) : &result);
  if (call->verdict == SIMRESUB_OK) {
    start = clock_nanoseconds();
    if (reads_back)
      sink_write(sink, sink_content(draft).at, sink_content(draft).size);
    sink_commit(sink);
    report_seconds(task->report, "write_seconds", nanoseconds + clock_nanoseconds() - start);
  }
  task_end(task, request->report);
}

simresub_status simresub_optimize(simresub_netlist *netlist, const simresub_options *options,
                                  simresub_report **report, simresub_messages *messages) {
  Request request = {options, report, .handle = netlist};
  simresub_status status =
      call_reporting(netlist ? netlist->root : NULL, optimize_handle, &request, report, messages);
  scope_release(request.holder);
  return status;
}

simresub_status simresub_optimize_file(const char *input, const char *output, const char *format,
                                       const simresub_options *options, simresub_report **report,
                                       simresub_messages *messages) {
  Request request = {options, report, .input = input, .output = output, .format = format};
  return call_reporting(NULL, optimize_path, &request, report, messages);
}
