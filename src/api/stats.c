#include "api/netlist.h"
#include "api/report.h"

typedef struct {
  const simresub_netlist *handle;
  simresub_report **report;
} Request;

static void stats_body(Call *call, void *argument) {
  const Request *request = argument;
  const Netlist *netlist = netlist_of(call, request->handle, "netlist");
  Report report = report_begin(call, "stats");
  report_text(report, "format", format_name(request->handle->format));
  report_text(report, "model", netlist->model);
  report_ports(report, netlist);
  report_count(report, "ands", circuit_gate_count(netlist->logic));
  report_count(report, "depth", circuit_depth(call->scope, netlist->logic));
  if (netlist->mapping) {
    report_mapping_kind(report, netlist->mapping);
    report_mapping(report, netlist->mapping, "");
  }
  report_hand_over(call, report, request->report);
}

simresub_status simresub_stats(const simresub_netlist *netlist, simresub_report **report,
                               simresub_messages *messages) {
  return call_reporting(NULL, stats_body, &(Request){netlist, report}, report, messages);
}
