// The cheapest assemblies of a library's cells: up to three cells for a function of up to four
// inputs, or more where some cells are free, and one for a wider function. It is worked out for
// each library.
#pragma once

#include "map/target.h"

enum { ASSEMBLY_INPUTS = 4, MOST_PIECES = 8, FIRST_PIECE = CELL_TABLE_INPUTS };

typedef struct {
  const Placement *placement;
  uint8_t leaves[CELL_TABLE_INPUTS]; // an input, or FIRST_PIECE plus an earlier piece
} Piece;

typedef struct {
  Word table;
  Area area;
  Piece pieces[MOST_PIECES]; // the last gives the function
  uint32_t count;
} Assembly;

// The assemblies that use just the first so many inputs, the smallest first.
typedef struct {
  Assembly *assemblies;
  Word *tables; // theirs, padded for the kernels
  uint32_t count;
} Shelf;

typedef struct {
  Shelf shelves[CELL_TABLE_INPUTS + 1];
  bool has_free_cells;
} Catalog;

Catalog *catalog_new(Scope *scope, const Target *target);
// How many assemblies of the shelf are smaller than this.
uint32_t shelf_count_below(const Shelf *shelf, Area area);
// `arrivals` has one per input.
Time assembly_arrival(const Assembly *assembly, const Time *arrivals);
