// A copy of the design, for rounds that may turn out not to pay.
#pragma once

#include "region/rounds.h"

typedef struct {
  Design design; // its circuit is NULL while there is none
  uint32_t gates, depth;
  struct Transcript *transcript; // the run's, which holds the design in `slot`
  uint32_t slot;
} Checkpoint;

// Replaces what the checkpoint held by the rounds' design.
void checkpoint_take(Checkpoint *checkpoint, Rounds *rounds);
// Goes back to it, which uses it up. The change in size is booked to `phase`.
void checkpoint_return(Checkpoint *checkpoint, Rounds *rounds, Phase phase);
void checkpoint_drop(Checkpoint *checkpoint);
