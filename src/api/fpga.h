// The options that describe an FPGA family: "lut-library" and "boxes". Here `options` may be NULL.
#pragma once

#include "api/options.h"
#include "io/formats.h"
#include "netlist/lut_library.h"
#include "netlist/netlist.h"

// Reads the library of tables that the options name, for as long as the call; else NULL.
const LutLibrary *options_lut_library(Call *call, const simresub_options *options);
// The netlist, or a view of it whose boxes have the delays of the file that the options name.
const Netlist *options_timed_view(Call *call, const simresub_options *options,
                                  const Netlist *netlist);

typedef struct {
  Cost cost;
  uint32_t violations; // nets beyond a limit on slew, load or fanout
  bool is_late;        // an output misses its own required time
} MappedCost;

// As netlist_cost, with the times around the logic and, for tables, these prices.
MappedCost timed_cost(Scope *scope, const Netlist *netlist, Format format, const LutLibrary *tables,
                      Time wire);
