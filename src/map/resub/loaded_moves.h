// The moves of a root under the timer, where time has a price and loads count.
#pragma once

#include "map/resub/moves.h"

// Keeps the best move over this support if it is the best so far. It would free `freed` of area,
// and the divisors have just worked that out. `relief` and `bonus` make it seem better.
void loaded_moves_weigh(const Moves *moves, const Support *support, Area freed, Area relief,
                        Area bonus, Move *best);
void loaded_move_make(const Moves *moves, const Move *move);
