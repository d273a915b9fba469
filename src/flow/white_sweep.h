// A sweep that sees through white boxes. An output of a box may turn out to be a constant or to
// equal another signal, as the upper bits of an adder often do, and a gate may equal such an
// output.
#pragma once

#include "flow/schedule.h"

// Returns logic with the same inputs and outputs, which is equivalent given what the run's white
// boxes compute, and keeps their order. It belongs to `scope`.
Circuit *sweep_through_boxes(Scope *scope, const Schedule *schedule, const Circuit *logic);
