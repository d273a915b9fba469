// The paper's StuckAtCheck.
#pragma once

#include "prove/ladder.h"

// Gives each gate that looks constant a pattern with its other value, or else proves it constant
// and removes it.
void stuck_at_check(Ladder *ladder, Control *control, PhaseStats *stats);
