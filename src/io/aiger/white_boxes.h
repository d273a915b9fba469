// XAIGER's record 'a': a further AIGER file with the logic of all boxes. They share its inputs, pin
// by pin, and each has outputs of its own. Those of a black box are all 0.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/port_timing.h"

typedef struct {
  const Source *source;
  const char *record;
  // NULL if there is no record, or if its ports do not fit the boxes, which happens where Yosys
  // cannot turn a box into gates.
  const Circuit *all;
  Vec images; // per node of that: LIT_NONE between calls
} WhiteBoxes;

// For boxes of up to `most_inputs` inputs, with so many outputs in all.
WhiteBoxes white_boxes_read(const Source *source, Span payload, uint32_t most_inputs,
                            uint32_t outputs, Warnings *warnings);
// The logic of one box, whose outputs in `all` are given; NULL if it is black.
Circuit *white_box_cut_out(Scope *scope, WhiteBoxes *boxes, const Lit *outputs,
                           const BoxModel *model);
