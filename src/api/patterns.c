#include "api/patterns.h"

#include "io/patterns/pattern_file.h"
#include "patgen/generate.h"

const Patterns *task_given_patterns(Task *task, const Netlist *netlist) {
  const char *path = options_extra(task->options, EXTRA_PATTERNS);
  if (!path)
    return NULL;
  uint64_t start = clock_nanoseconds();
  Source source = source_open(scope_child(task->call->scope), path);
  PatternFile file = pattern_file_read(&source);
  PatternMatch match = pattern_file_match(task->call->scope, &file, netlist);
  Report report = report_object(task->report, "given_patterns");
  report_text(report, "file", path);
  report_count(report, "patterns", match.patterns->count);
  report_count(report, "inputs_matched", match.matched);
  report_count(report, "inputs_new", match.patterns->inputs - match.matched);
  report_count(report, "inputs_gone", file.patterns->inputs - match.matched);
  report_text(report, "matched_by", match.by_name ? "name" : "position");
  scope_release(source.scope);
  report_seconds(report, "seconds", task_step(task, "read patterns", start, netlist->logic));
  return match.patterns;
}

static uint64_t write_patterns(Task *task, Sink *sink, const Patterns *patterns,
                               const Netlist *netlist) {
  uint64_t start = clock_nanoseconds();
  pattern_file_write(sink, patterns, netlist);
  sink_commit(sink);
  return task_step(task, "write patterns", start, netlist->logic);
}

void task_save_patterns(Task *task, const Patterns *patterns, const Netlist *netlist) {
  if (!task->saved_patterns)
    return;
  Report report = report_object(task->report, "saved_patterns");
  report_text(report, "file", options_extra(task->options, EXTRA_SAVE_PATTERNS));
  report_count(report, "patterns", patterns->count);
  report_seconds(report, "seconds", write_patterns(task, task->saved_patterns, patterns, netlist));
}

static void report_literals(Report parent, const char *count_key, const char *key,
                            const Vec *lits) {
  report_count(parent, count_key, lits->count);
  Report list = report_array(parent, key);
  for (uint32_t i = 0; i < lits->count; i++)
    report_count(list, NULL, lits->at[i]);
}

static void report_generation(Task *task, const Generation *generation) {
  Report report = task->report;
  report_count(report, "random", generation->random);
  report_count(report, "generated", generation->generated);
  report_count(report, "undecided", generation->undecided);
  report_literals(report, "constant", "constant_literals", &generation->constants);
  report_literals(report, "unobservable", "unobservable_literals", &generation->unobservable);
  if (task->run.settings.keep) {
    report_count(report, "distinctions", generation->distinctions);
    report_count(report, "distinctions_kept", generation->distinctions_kept);
  }
}

typedef struct {
  const simresub_options *options;
  simresub_report **report;
  const char *output;
  const simresub_netlist *handle;
  const char *input;
  bool from_file;
} Request;

static void generate(Call *call, void *argument) {
  const Request *request = argument;
  Task *task = task_begin(call, request->options, FOR_PATTERNS);
  call_require(call, request->output, "output");
  Sink *sink = sink_open(call->scope, request->output);
  pattern_file_check_sink(sink);
  const Netlist *netlist = request->from_file ? task_read(task, "input", request->input, NULL)
                                              : netlist_of(call, request->handle, "netlist");
  report_text(task->report, "output", request->output);
  report_count(task->report, "ands", circuit_gate_count(netlist->logic));
  report_ports(task->report, netlist);
  const Patterns *given = task_given_patterns(task, netlist);

  uint64_t start = clock_nanoseconds();
  task_announce(task->run.control, "patterns");
  Generation generation = generate_patterns(call->scope, &task->run, netlist->logic, given);
  report_seconds(task->report, "generate_seconds",
                 task_step(task, "generate", start, netlist->logic));
  report_generation(task, &generation);
  report_seconds(task->report, "write_seconds",
                 write_patterns(task, sink, generation.patterns, netlist));
  task_end(task, request->report);
}

simresub_status simresub_patterns(const simresub_netlist *netlist, const char *output,
                                  const simresub_options *options, simresub_report **report,
                                  simresub_messages *messages) {
  Request request = {options, report, output, .handle = netlist};
  return call_reporting(NULL, generate, &request, report, messages);
}

simresub_status simresub_patterns_file(const char *input, const char *output,
                                       const simresub_options *options, simresub_report **report,
                                       simresub_messages *messages) {
  Request request = {options, report, output, .input = input, .from_file = true};
  return call_reporting(NULL, generate, &request, report, messages);
}
