// One visit to every node of a network under the timer, with each move that pays there.
#pragma once

#include "base/control.h"
#include "map/network/adders.h"
#include "map/size/loaded_net.h"

// `order` has the nodes, each after its fanins. `adders` and `control` may be NULL. Returns the
// number of moves.
uint32_t size_sweep(LoadedNet *loaded, const Vec *order, Adders *adders, Control *control);
