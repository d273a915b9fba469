// Cells for the plain connections and constants of a mapping, where a file cannot state those.
#pragma once

#include "io/nets/labels.h"

typedef struct {
  bool buffers;    // an output that repeats another signal needs a cell
  bool constants;  // so does a constant
  bool drops_ties; // constant cells become plain constants
} CopyNeeds;

// Whether it was read from genlib.
static inline bool library_is_genlib(const CellLibrary *library) {
  return !*library->time_unit;
}

// Whether any cell, even one that may not be used, has this many inputs and this one function.
bool library_has_cell(const CellLibrary *library, uint32_t inputs, Word table);

// The netlist's mapping, which is of cells, with the further cells that it needs when it is written
// under these rules. Where the library has no buffer or constant, other cells make one. What no
// cells can make stays as it is, and so does a copy of a net that may float. `name` stands for the
// file in warnings.
Mapping *mapping_with_copies(Scope *scope, const Netlist *netlist, const LabelRules *rules,
                             CopyNeeds needs, const char *name, Warnings *warnings);
