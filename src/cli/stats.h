#pragma once

#include "cli/command.h"

// The caller frees the report.
simresub_report *stats_of(const simresub_netlist *netlist);
// Prints the figures of the netlist that was read from `path` as the summary.
void stats_show(const Arguments *arguments, const char *path, const simresub_report *report);
// Whether the delay of tables is their number on the longest path.
bool counts_levels(const Arguments *arguments);
