// What the caller of a reader knows about the file. All zero is the default.
#pragma once

#include "netlist/library.h"

typedef struct {
  const char *top; // the module or model that is the design; NULL if the file leaves no doubt
  // The cells that instances may be. It must outlive the netlist, which gets a mapping if all its
  // logic is cells.
  const CellLibrary *library;
  // The netlist gets a mapping if all its logic is functions of up to TABLE_MOST_INPUTS nets.
  bool keep_tables;
  bool dont_cares; // read the external don't-cares
} ReadOptions;
