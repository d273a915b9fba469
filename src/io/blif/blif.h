// The Berkeley Logic Interchange Format: logic, latches, hierarchy and boxes.
#pragma once

#include "io/formats.h"

// BLIF's numbers have no sign. An attribute that follows a parameter, and has its name with this
// ending, gives it one.
#define BLIF_SIGN_MARK ".signed"

// Fills an empty netlist.
void blif_read(const Source *source, const ReadOptions *options, Netlist *netlist,
               Warnings *warnings);
void blif_write(Sink *sink, const Netlist *netlist, Warnings *warnings);
// For a netlist whose mapping is of cells: that mapping as blif_write gives it.
Mapping *blif_written_cells(Scope *scope, const Netlist *netlist);
// The netlist's mapping, which for BLIF has a buffer for each output that repeats another's cell.
static inline const Mapping *blif_mapping_if(Scope *scope, const Netlist *netlist, bool is_blif) {
  return is_blif && netlist->mapping->library ? blif_written_cells(scope, netlist)
                                              : netlist->mapping;
}
// The name of a type, pin, parameter or attribute that BLIF cannot hold, or NULL.
const char *blif_unfit_name(const Instances *instances);

// The word for a latch's type, which is not LATCH_UNTYPED.
static inline const char *blif_latch_type(LatchType type) {
  static const char *const words[] = {"fe", "re", "ah", "al", "as"};
  return words[type - LATCH_FALLING_EDGE];
}
// A comment after `.names`, for a net that is kept. Yosys refuses `.attr` there.
#define BLIF_KEEP_MARK "# (* keep *)"
