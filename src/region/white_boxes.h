// The boxes whose logic is known, as a mapped round looks them up. A region may count on that
// logic, because the inputs of a box keep their functions.
#pragma once

#include "timing/boxes.h"

#define NO_BOX UINT32_MAX

typedef struct WhiteBoxes {
  const PortTiming *ports;
  const bool *links; // as carry_links gives them
  uint32_t *drivers; // per node: the white box of which it is an output, or NO_BOX
  uint32_t *users;   // per node: the first white box that it feeds, or NO_BOX
  // Per node: its place in an order that runs through the boxes. Those of a box's outputs follow
  // one another.
  uint32_t *places;
  Node *nodes; // per place
} WhiteBoxes;

// NULL if there are none. `ports` may be NULL.
const WhiteBoxes *white_boxes_new(Scope *scope, const Mapping *mapping, const PortTiming *ports);
