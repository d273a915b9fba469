// The moves of a root under the timer, where time has a price and loads count.
#pragma once

#include "map/resub/moves.h"
#include "map/size/loaded_net.h"

// Gives the gates their times too.
MovePricing loaded_move_pricing(LoadedNet *loaded);
