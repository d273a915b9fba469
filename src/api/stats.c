#include "api/netlist.h"
#include "api/report.h"

typedef struct {
  const simresub_netlist *handle;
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

static void report_mapping(Report report, const Netlist *netlist) {
  Cost cost = netlist_cost(report.scope, netlist, FORMAT_UNKNOWN);
  report_mapping_kind(report, netlist->mapping);
  if (netlist->mapping->library)
    report_count(report, "cells", count_cells(netlist));
  else
    report_count(report, "tables", (uint64_t)(cost.area / COST_UNIT));
  report_cost(report, "area", "delay", cost);
}

static void stats_body(Call *call, void *argument) {
  const Request *request = argument;
  const Netlist *netlist = netlist_of(call, request->handle, "netlist");
  Report report = report_begin(call, "stats");
  report_text(report, "format", format_name(request->handle->format));
  report_text(report, "model", netlist->model);
  report_ports(report, netlist);
  report_count(report, "ands", circuit_gate_count(netlist->logic));
  report_count(report, "depth", circuit_depth(call->scope, netlist->logic));
  if (netlist->mapping)
    report_mapping(report, netlist);
  report_hand_over(call, report, request->report);
}

simresub_status simresub_stats(const simresub_netlist *netlist, simresub_report **report,
                               simresub_messages *messages) {
  return call_reporting(NULL, stats_body, &(Request){netlist, report}, report, messages);
}
