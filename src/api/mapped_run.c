#include "api/mapped_run.h"

#include "api/fpga.h"
#include "api/loads.h"
#include "flow/loaded.h"
#include "flow/optimize.h"
#include "flow/presets.h"
#include "io/libraries.h"
#include "netlist/cost.h"
#include "netlist/usable_gates.h"

// The task's library without the cells that "dont-use" names; NULL for tables.
static const CellLibrary *usable_cells(Task *task, Scope *scope) {
  if (!task->library)
    return NULL;
  Call *call = task->call;
  const Values *patterns = &task->options->extras[EXTRA_DONT_USE];
  const CellLibrary *cells = task->library->cells;
  if (patterns->count)
    cells = library_restrict(scope, cells, (const char *const *)patterns->at, patterns->count,
                             &call->warnings);
  library_check_complete(call->scope, cells);
  return cells;
}

static bool could_be_result(const Mapping *mapping, const Run *run) {
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    if (run->library ? library_cell_of(run->library, mapping_function(mapping, gate))->dont_use
                     : mapping_fanin_count(mapping, gate) > run->settings.lut)
      return false;
  return true;
}

// The netlist's mapping if it is of these cells, or of tables for NULL; otherwise NULL.
static const Mapping *same_kind(const Netlist *netlist, const CellLibrary *cells) {
  const Mapping *mapping = netlist->mapping;
  if (!mapping || !mapping->library != !cells)
    return NULL;
  return !cells || mapping->library->whole == cells->whole ? mapping : NULL;
}

// The don't-cares are used on AND gates, by the passes that the preset gives those before it maps
// them. A bound on the delay is not in their levels, so under one they only keep their depth.
static Mapping *map_with_dont_cares(Scope *scope, Run *run, const Netlist *netlist, Format format,
                                    const Patterns *given) {
  const Settings asked = run->settings;
  run->settings.preset = preset_row(asked.preset)->searches ? PRESET_DEFAULT : asked.preset;
  run->settings.lut = run->settings.max_delay = 0;
  const PortTiming *ports = run->ports;
  run->ports = NULL; // Their times are not in levels.

  run->settings.objective = OBJECTIVE_AREA;
  run->settings.preserve_depth = asked.preserve_depth || settings_time_gates(&asked);
  const Circuit *freed = optimize_circuit(scope, run, netlist->logic, given, NULL);
  run->settings = asked;
  run->ports = ports;
  run->dont_cares = NULL;
  return (run->loads ? optimize_loaded : optimize_mapped)(scope, run, freed, NULL, netlist, format,
                                                          given, NULL);
}

// Of a netlist that is mapped as the run asks.
static MappedCost run_cost(Scope *scope, const Run *run, const Netlist *netlist, Format format) {
  return run->loads
             ? loads_cost(scope, run->loads, netlist, format)
             : timed_cost(scope, netlist, format, run->lut_library, run->settings.wire_delay);
}

static bool is_no_worse(Scope *scope, const Run *run, const Netlist *netlist, Format format,
                        Mapping *first, Mapping *second) {
  Netlist a = *netlist, b = *netlist;
  a.mapping = first;
  b.mapping = second;
  MappedCost own = run_cost(scope, run, &a, format), other = run_cost(scope, run, &b, format);
  bool timed = run->settings.preserve_depth || settings_time_gates(&run->settings);
  return own.cost.area <= other.cost.area && (!timed || own.cost.delay <= other.cost.delay) &&
         own.is_late <= other.is_late;
}

Mapping *task_map(Task *task, Scope *scope, const Netlist *netlist, Format format,
                  const Patterns *given, Patterns **saved) {
  Run *run = &task->run;
  const CellLibrary *cells = task->library ? task->library->cells : NULL;
  const Mapping *before = same_kind(netlist, cells);
  run->library = usable_cells(task, scope);
  if (run->settings.buffer)
    run->loads = loads_model(task->call->scope, task->options, run->library, netlist);
  call_warn(task->call);
  Mapping *start = NULL;
  if (before && could_be_result(before, run)) {
    start = NEW(task->call->scope, Mapping);
    *start = *before;
    start->library = run->library;
  }
  if (!start && run->settings.preserve_depth)
    scope_fail(scope, STATUS_BAD_USAGE,
               "preserve-depth needs an input that is mapped to such %s already; use max-delay",
               cells ? "cells" : "tables");
  // Fewer gates do not always map better, so the logic is also mapped as it is.
  Mapping *freed = run->dont_cares ? map_with_dont_cares(scope, run, netlist, format, given) : NULL;
  Mapping *result = (run->loads ? optimize_loaded : optimize_mapped)(
      scope, run, netlist->logic, start, netlist, format, given, saved);
  return freed && is_no_worse(scope, run, netlist, format, freed, result) ? freed : result;
}

static void warn_if_late(Task *task, Time delay) {
  Time most = task->run.settings.max_delay;
  if (!most || delay <= most)
    return;
  char bound[OPTION_TEXT_SIZE], reached[OPTION_TEXT_SIZE];
  option_format(option_row(OPTION_max_delay), most, bound);
  option_format(option_row(OPTION_max_delay), delay, reached);
  warnings_add(&task->call->warnings, "max-delay %s cannot be met: the fastest result takes %s",
               bound, reached);
}

// `before` and `after` are the areas of an input of cells and of its result.
static void warn_if_larger(Task *task, const Netlist *input, const Netlist *result, Format format,
                           Area before, Area after) {
  Warnings *warnings = &task->call->warnings;
  if (after > before && !could_be_result(input->mapping, &task->run))
    warnings_add(warnings, "the area grows, because the input has cells that may not be used");
  else if (after > before)
    netlist_warn_of_growth(task->call->scope, result, format, before, warnings);
}

void task_report_mapping(Task *task, const Netlist *input, const Netlist *result, Format format) {
  Report report = task->report;
  const CellLibrary *cells = result->mapping->library;
  MappedCost mapped = run_cost(report.scope, &task->run, result, format);
  Cost cost = mapped.cost;
  if (task->run.loads)
    report_count(report, "violations", mapped.violations);
  if (mapped.violations)
    warnings_add(&task->call->warnings,
                 "nets that stay beyond a limit on their slew, load or fanout: %u",
                 mapped.violations);
  warn_if_late(task, cost.delay);
  if (mapped.is_late)
    warnings_add(&task->call->warnings, "an output's required time cannot be met");
  control_best(task->run.control, (double)cost.area / COST_UNIT,
               cells || task->run.lut_library ? "area" : "tables");
  report_mapping_kind(report, result->mapping);
  if (same_kind(input, cells)) {
    Cost before = run_cost(report.scope, &task->run, input, FORMAT_UNKNOWN).cost;
    report_cost(report, "area_before", "delay_before", before);
    if (cells && !task->run.loads)
      warn_if_larger(task, input, result, format, before.area, cost.area);
  }
  report_cost(report, "area_after", "delay_after", cost);
}
