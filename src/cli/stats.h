#pragma once

#include "cli/command.h"

// Reads the command's one input, or exits.
simresub_netlist *stats_read(const Arguments *arguments);
// Prints the netlist's figures as the summary, and writes them to `json` unless that is NULL.
void stats_show(const Arguments *arguments, const simresub_netlist *netlist, simresub_file *json);
