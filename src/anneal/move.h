// One step of the random walk: another way to compute a gate, from any nodes outside its TFO and
// with all its don't-cares. It is right on the sample. Unlike opt/dependency.h, it takes the first
// small move that it comes across, since a walk needs many moves rather than good ones.
#pragma once

#include "anneal/sample.h"

typedef struct Mover Mover;

Mover *mover_new(Scope *scope, Sample *sample, Random *random);
// Tries a gate at random. The circuit may grow by `rise` gates. Returns whether it changed.
bool mover_move(Mover *mover, uint32_t rise);
