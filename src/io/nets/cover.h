// Turns a sum of products, or a truth table, into few gates of a wiring. One Cover serves many
// functions in turn.
#pragma once

#include "io/nets/wiring.h"

typedef struct {
  Wiring *wiring;
  Vec inputs; // the caller sets them before each function
  struct Cube *cubes;
  size_t cube_count, cube_capacity;
  Vec terms, factors, tasks;
  uint8_t *table;
} Cover;

Cover cover_new(Wiring *wiring);
// Adds a product: '0', '1' or '-' for each input.
void cover_add_cube(Cover *cover, const char *values);
// The sum of the products added since the last call.
Lit cover_sum(Cover *cover);

// A table of zeros for the caller to set to 1: a byte for each assignment of at most
// LUT_INPUT_LIMIT inputs, the first input being the lowest bit.
uint8_t *cover_empty_table(Cover *cover);
// The function that the table now holds.
Lit cover_of_table(Cover *cover);
