// The steps of one pass over a network that is edited. The provers work on its shadow, so it is the
// shadow's gates that have names, and each gate of the network is shown to equal its shadow.
#pragma once

#include "map/shadow.h"
#include "map/witness.h"

typedef struct Minutes Minutes;

// Follows shadow_load. The ledger has names for the inputs and the context of the shadow's graph,
// and those of the network's inputs are known to equal the witness's.
Minutes *minutes_open(Witness *witness, Shadow *shadow);
// These follow shadow_follow. `core` is what proved the move, which may have relied on the last
// cone's don't-cares.
void minutes_move(Minutes *minutes, Node root, bool used_cone, const Vec *core);
void minutes_repacking(Minutes *minutes, Node root);
// Claims that the network, as it will be saved, equals its shadow.
void minutes_close(Minutes *minutes);
