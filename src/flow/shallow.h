// The rounds that cut the depth of a netlist. Each sets a depth that the design does not meet yet,
// so that every region has its share of each long path to shorten.
#pragma once

#include "flow/schedule.h"

// Goes a few levels at a time: the late gates are resubstituted with early divisors and balanced,
// and the design is shrunk again within the depth that it then has. Stops at the first depth within
// `bound`, or else ends with the shallowest design that it met. Returns the depth.
uint32_t cut_depth(Schedule *schedule, uint32_t bound);
// Goes towards `bound` as far as that costs no gate.
void recover_depth(Schedule *schedule, uint32_t bound);
