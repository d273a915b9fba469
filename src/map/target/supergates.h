// The cheapest supergates of a library's cells: up to three cells for a function of up to four
// inputs, or more where some cells are free, and one for a wider function. It is worked out for
// each library.
#pragma once

#include "map/target/target.h"

enum { SUPERGATE_INPUTS = 4, MOST_PIECES = 8, FIRST_PIECE = CELL_TABLE_INPUTS };

typedef struct {
  const Placement *placement;
  uint8_t leaves[CELL_TABLE_INPUTS]; // an input, or FIRST_PIECE plus an earlier piece
} Piece;

typedef struct {
  Word table;
  Area area;
  Piece pieces[MOST_PIECES]; // the last gives the function
  uint32_t count;
} Supergate;

// The supergates that use just the first so many inputs, the smallest first.
typedef struct {
  Supergate *supergates;
  Word *tables; // theirs, padded for the kernels
  uint32_t count;
} SupergateList;

typedef struct {
  SupergateList lists[CELL_TABLE_INPUTS + 1];
  bool has_free_cells;
} Supergates;

Supergates *supergates_new(Scope *scope, const Target *target);
// How many supergates of the list are smaller than this.
uint32_t supergates_below(const SupergateList *list, Area area);
// `arrivals` has one per input.
Time supergate_arrival(const Supergate *supergate, const Time *arrivals);
