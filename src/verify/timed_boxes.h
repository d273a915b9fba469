// XAIGER's boxes and registers, which two netlists must have in the same places.
#pragma once

#include "verify/difference.h"
#include "verify/partners.h"

// Notes a difference in their kinds, their logic or their pins' partners, or a box that depends on
// itself or on a later one. Fails if the two have different numbers of them.
void compare_timed_boxes(Scope *scope, const Partners *partners, Difference *difference);
// The box whose input this output of the logic is, or NOT_FOUND.
uint32_t timed_box_of_sink(const Netlist *netlist, uint32_t position);
