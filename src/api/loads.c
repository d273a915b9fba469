#include "api/loads.h"

#include "io/blif/blif.h"
#include "timing/loaded/analysis.h"

const LoadedModel *loads_model(Scope *scope, const simresub_options *options,
                               const CellLibrary *library, const Netlist *netlist) {
  const Options *engine = &options->engine;
  int64_t load = options_value(engine, OPTION_output_load, options->operation);
  return loaded_model_new(
      scope, library, netlist,
      (LoadConditions){options_extra(options, EXTRA_DRIVING_CELL),
                       (float)option_real(option_row(OPTION_output_load), load),
                       (uint32_t)options_value(engine, OPTION_max_fanout, options->operation)});
}

MappedCost loads_cost(Scope *scope, const LoadedModel *model, const Netlist *netlist,
                      Format format) {
  Scope *work = scope_child(scope);
  const Analysis *analysis =
      analysis_new(work, model, blif_mapping_if(work, netlist, format == FORMAT_BLIF));
  MappedCost result = {{netlist_cost(work, netlist, format).area, loaded_time(analysis->period)},
                       analysis->violations,
                       analysis_misses_required_time(analysis)};
  scope_release(work);
  return result;
}

static void report_amount(Report report, const char *key, float amount) {
  report_real(report, key, (double)loaded_time(amount) / COST_UNIT);
}

static void report_port(Report report, const Netlist *netlist, Port port) {
  const Instances *instances = &netlist->instances;
  for (const Instance *instance = instances->at; instance < instances->at + instances->count;
       instance++)
    for (uint32_t i = 0; i < instance->pin_count; i++) {
      const Pin *pin = &instance_pins(instances, instance)[i];
      if (port.kind < PORT_KINDS || pin->port.kind != port.kind || pin->port.index != port.index)
        continue;
      report_text(report, "cell", instance_type_name(instances, instance));
      report_text(report, "pin", pin_name(instance_type(instances, instance), pin));
      report_text(report, "name", instances_text(instances, instance->name));
      return;
    }
  report_text(report, "port", port_kind_name(port.kind));
  report_text(report, "name", netlist_name(netlist, port));
}

static void report_step(Report report, const Analysis *analysis, const Netlist *netlist,
                        PathStep step) {
  const Mapping *mapping = analysis->mapping;
  const Signal *signal = &analysis->signals[step.node];
  if (mapping_is_gate(mapping, step.node)) {
    uint32_t function = mapping_function(mapping, step.node);
    const Cell *cell = library_cell_of(mapping->library, function);
    report_text(report, "cell", cell->name);
    report_text(report, "pin", cell->pins[mapping->library->functions[function].pin].name);
  } else {
    report_port(report, netlist, netlist_input_port(netlist, step.node - 1));
  }
  report_text(report, "edge", step.edge == RISE ? "rise" : "fall");
  report_amount(report, "arrival", signal->arrivals[step.edge]);
  report_amount(report, "slew", signal->slews[step.edge]);
  report_amount(report, "load", signal->loads[step.edge]);
  report_count(report, "fanout", analysis->sinks[step.node].load.count);
}

void loads_report_critical_path(Report report, const LoadedModel *model, const Netlist *netlist) {
  const Analysis *analysis = analysis_new(report.scope, model, netlist->mapping);
  CriticalPath path = analysis_critical_path(analysis);
  Report steps = report_array(report, "critical_path");
  for (uint32_t i = 0; i < path.count; i++)
    report_step(report_object(steps, NULL), analysis, netlist, path.steps[i]);
  if (path.count) {
    Report end = report_object(steps, NULL);
    report_port(end, netlist, netlist_output_port(netlist, path.output));
    report_amount(end, "arrival", analysis->ends[path.output]);
  }
  scope_release(analysis->scope);
}
