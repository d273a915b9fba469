// What a mapped network is made of: tables of some size, or the cells of a library. The mapper and
// resubstitution know both only by their prices, and by which of them match a function.
#pragma once

#include "timing/model.h"

enum { PLAIN_WIRE = NODE_LIMIT, PLAIN_FALSE, PLAIN_TRUE }; // functions that take no cell

// A cell with its inputs in some order.
typedef struct {
  Price price;                     // by leaf
  uint32_t function;               // of the library, or one of the above
  uint32_t leaves;                 // how many
  uint8_t pins[CELL_TABLE_INPUTS]; // per input of the cell: its leaf, or TIED_TO_0 or TIED_TO_1
  // Per leaf: its variable. A variable that is two leaves is complemented in the second, which
  // makes a multiplexer or an XOR of an AND-OR cell.
  uint8_t variables[TABLE_MOST_INPUTS];
  Word table; // over the variables
} Placement;

typedef struct Match {
  const Placement *placement;
  const struct Match *next;
  uint32_t negations; // a bit per leaf that has to be complemented
} Match;

// All ways to make a function that is 0 where all its inputs are, and to make its complement.
typedef struct {
  Word table;
  const Match *first[2];
  Area area;  // the least of them,
  Time delay; // and the least of their longest delays
} Matches;

typedef struct {
  const CellLibrary *library; // NULL for tables
  DelayModel model;
  uint32_t size;   // the most inputs of a gate
  uint32_t phases; // 2 if complementing a signal takes a gate, else 1
  const Placement *inverter;

  Matches *classes; // open addressing by table, or per size of table
  uint32_t class_mask;
  const Placement **placements; // with a variable per leaf, no two alike
  size_t placement_count, placement_capacity;
  Placement simplest; // the smallest cell of two inputs that is not an XOR
} Target;

Target *target_of_tables(Scope *scope, uint32_t size);
// The library must be complete, as usable_gates.h checks.
Target *target_of_cells(Scope *scope, const CellLibrary *library);
// The same in two steps, between which the prices of the functions may be changed.
Price *cell_prices(Scope *scope, const CellLibrary *library);
Target *target_of_priced_cells(Scope *scope, const CellLibrary *library, Price *prices);

#define NO_MATCHES UINT32_MAX

// Which of `classes`, or NO_MATCHES if no cell matches. The table depends on each of its variables.
uint32_t target_class(const Target *target, Word table, uint32_t size);
// The first of the matches that give the table's function, or its complement.
static inline const Match *target_first_match(const Target *target, uint32_t class, Word table,
                                              bool complement) {
  return class == NO_MATCHES
             ? NULL
             : target->classes[class].first[target->library && (table & 1) != complement];
}

// The area of one simple gate.
static inline Area target_unit_area(const Target *target) {
  return target->library ? target->simplest.price.area : COST_UNIT;
}
// Writes the cell's fanins, given its leaves. Returns how many.
uint32_t placement_fanins(const Target *target, const Placement *placement, const Lit *leaves,
                          Lit *fanins);
