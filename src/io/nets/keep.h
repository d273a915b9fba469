// What the designer wants kept. A kept instance stays a box. So does the cell that drives a kept
// wire; if logic drives it, a $_BUF_ without a name holds its place. See instance_is_wire.
#pragma once

#include "io/nets/builder.h"

// Whether an attribute says so: keep, dont_touch and their like in any case, unless the value is 0
// or a word such as "false".
bool keep_is_mark(Span name, Span value);
// Marks or adds the instances that builder->kept_nets need, and gives those that are kept for
// another reason than an attribute one that says so. Call it once all logic and latches are there.
void keep_hold_nets(Builder *builder);
// Lists those nets in the netlist, once the boxes are connected.
void keep_list_nets(const Builder *builder);
