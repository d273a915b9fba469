// The timer of the option "buffer", as the operations use it.
#pragma once

#include "api/fpga.h"
#include "io/formats.h"
#include "run/report.h"
#include "timing/loaded/model.h"

// What lies around the netlist's logic, under the options' conditions.
const LoadedModel *loads_model(Scope *scope, const simresub_options *options,
                               const CellLibrary *library, const Netlist *netlist);

// Of a netlist of cells as it is written in `format`. The delay is the clock period.
MappedCost loads_cost(Scope *scope, const LoadedModel *model, const Netlist *netlist,
                      Format format);
void loads_report_critical_path(Report report, const LoadedModel *model, const Netlist *netlist);
