// What every operation on a circuit is given, and what it reports besides its result.
#pragma once

#include "base/control.h"
#include "base/stats.h"
#include "base/trace.h"
#include "netlist/library.h"
#include "netlist/lut_library.h"
#include "netlist/port_timing.h"
#include "run/options.h"

typedef struct {
  Settings settings;
  const CellLibrary *library;      // whose cells the result is to be made of, or NULL
  const struct LoadedModel *loads; // NULL unless those cells are timed under their real loads
  const LutLibrary *lut_library;   // NULL if every table is one of area and one level
  const PortTiming *ports;         // the times around the logic, or NULL
  const Circuit *dont_cares;       // as in a Netlist; NULL if outputs must stay as they are
  bool two_level;                  // the circuit came as a table, so that its depth means nothing
  Control *control;
  struct CertificateWriter *certificate; // NULL unless a certificate is being written
  Trace trace;                           // set its scope to have spans kept there

  Stats stats;
  unsigned threads;                   // the most that worked at once
  uint32_t passes;                    // over the whole netlist
  uint32_t depth_before, depth_after; // of AND gates; 0 where the run has not worked that out
  uint64_t patterns;                  // in the store at the end
} Run;
