// Power and well pins, which netlists from layout connect and which a Liberty file may not list.
#pragma once

#include "io/nets/calls.h"

// Fails if an instance has a pin that its cell lacks, unless that is such a pin by its name, or
// by its net where all of the cell's inputs are there too.
void power_check_pins(const Calls *calls);
