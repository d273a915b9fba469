// A circuit as a list of AND gates that name their fanins by truth table. No two gates have the
// same or opposite functions, each comes after its fanins, and the last one is the output.
#pragma once

#include "opt/generator/npn.h"

enum { CHAIN_CAPACITY = 24, CHAIN_NODES = LIBRARY_FIRST_GATE + CHAIN_CAPACITY };

typedef struct {
  unsigned size;
  Truth fanins[CHAIN_CAPACITY][2];
} Chain;

static inline Truth chain_function(const Chain *chain, unsigned gate) {
  return chain->fanins[gate][0] & chain->fanins[gate][1];
}

// Appends a & b unless its function is there already.
void chain_add(Chain *chain, Truth a, Truth b);
// Appends the gates of another chain, with its variables transformed.
void chain_merge(Chain *chain, const Chain *other, const Transform *transform);
// Drops the gates that `output` does not need.
void chain_trim(Chain *chain, Truth output);
// The literal of a function that the chain has, numbered as in library.h.
uint16_t chain_literal(const Chain *chain, Truth f);
// Whether some gate could give way to a constant or an earlier node without changing the output.
bool chain_is_reducible(const Chain *chain);
// The output's level if variable `late` comes after all else; LIBRARY_VARIABLES for none.
unsigned chain_depth(const Chain *chain, unsigned late);
// Depends on the gates but not on their order.
uint64_t chain_hash(const Chain *chain);
