#include "api/fpga.h"
#include "api/loads.h"
#include "api/netlist.h"
#include "api/report.h"

typedef struct {
  const simresub_netlist *handle;
  const simresub_options *options;
  simresub_report **report;
} Request;

// Cells that drive clocks are kept as instances, but are logic all the same.
static uint64_t count_cells(const Netlist *netlist) {
  const Mapping *mapping = netlist->mapping;
  uint64_t count = 0;
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    count += !mapping_shares_instance(mapping, gate);
  for (uint32_t i = 0; i < netlist_instance_count(netlist); i++) {
    const Cell *cell = instance_type(&netlist->instances, &netlist->instances.at[i])->cell;
    count += cell && cell->is_logic;
  }
  return count;
}

// `model` may be NULL.
static void report_mapping(Report report, const Netlist *netlist, const LoadedModel *model,
                           const LutLibrary *tables, Time wire) {
  MappedCost loaded =
      model ? loads_cost(report.scope, model, netlist, FORMAT_UNKNOWN) : (MappedCost){0};
  Cost cost =
      model ? loaded.cost : timed_cost(report.scope, netlist, FORMAT_UNKNOWN, tables, wire).cost;
  report_mapping_kind(report, netlist->mapping);
  if (netlist->mapping->library)
    report_count(report, "cells", count_cells(netlist));
  else
    report_count(report, "tables",
                 (uint64_t)(mapping_cost(report.scope, netlist->mapping).area / COST_UNIT));
  report_cost(report, "area", "delay", cost);
  if (!model)
    return;
  report_count(report, "violations", loaded.violations);
  loads_report_critical_path(report, model, netlist);
}

// NULL unless the options ask for loads.
static const LoadedModel *model_for(Call *call, const simresub_options *options,
                                    const Netlist *netlist) {
  if (options && options->operation != FOR_STATS)
    scope_fail(call->scope, STATUS_BAD_USAGE, "these options are for %s, not for stats",
               operation_name(options->operation));
  if (!options || !options_settings(call, options).buffer)
    return NULL;
  if (!netlist->mapping || !netlist->mapping->library)
    scope_fail(call->scope, STATUS_BAD_INPUT,
               "loads cannot be timed, since not all of the logic is cells of the library");
  return loads_model(call->scope, options, netlist->mapping->library, netlist);
}

static void stats_body(Call *call, void *argument) {
  const Request *request = argument;
  const Netlist *netlist = netlist_of(call, request->handle, "netlist");
  const LoadedModel *model = model_for(call, request->options, netlist);
  netlist = options_timed_view(call, request->options, netlist);
  const LutLibrary *tables = options_lut_library(call, request->options);
  Time wire = request->options ? options_settings(call, request->options).wire_delay : 0;
  Report report = report_begin(call, "stats");
  report_text(report, "format", format_name(request->handle->format));
  report_text(report, "model", netlist->model);
  report_ports(report, netlist);
  report_count(report, "ands", circuit_gate_count(netlist->logic));
  report_count(report, "depth", circuit_depth(call->scope, netlist->logic));
  if (netlist->mapping)
    report_mapping(report, netlist, model, tables, wire);
  report_hand_over(call, report, request->report);
}

simresub_status simresub_stats(const simresub_netlist *netlist, simresub_report **report,
                               simresub_messages *messages) {
  return simresub_stats_with(netlist, NULL, report, messages);
}

simresub_status simresub_stats_with(const simresub_netlist *netlist,
                                    const simresub_options *options, simresub_report **report,
                                    simresub_messages *messages) {
  return call_reporting(NULL, stats_body, &(Request){netlist, options, report}, report, messages);
}
