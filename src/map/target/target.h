// What a mapped network is made of: tables of some size, or the cells of a library. The mapper and
// resubstitution know both only by their prices, and by which of them match a function.
#pragma once

#include "timing/mapped.h"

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
  struct Match *next;
  uint32_t negations;                  // a bit per leaf that has to be complemented
  uint8_t literals[CELL_TABLE_INPUTS]; // per leaf: twice its variable, plus 1 to complement it

} Match;

// All ways to make a function that is 0 where all its inputs are, and to make its complement.
typedef struct {
  Word table;
  Match *first[2]; // the smallest

  Area area;  // the least of them,
  Time delay; // and the least of their longest delays
} Matches;

typedef struct {
  const CellLibrary *library; // NULL for tables
  DelayModel model;
  uint32_t size;       // the most inputs of a gate
  uint32_t usual_size; // of a table: a wider one costs as much as two
  uint32_t phases;     // 2 if complementing a signal takes a gate, else 1
  const Placement *inverter;

  Matches *classes; // open addressing by table, or per size of table
  uint32_t class_mask;
  Word *class_filter;           // a bit per hash of a table: whether it may have a class
  const Placement **placements; // with a variable per leaf, no two alike
  size_t placement_count, placement_capacity;
  // Per number of variables: the least area of a match, and the least delay of a class.
  Cost least[CELL_TABLE_INPUTS + 1];
  Placement simplest; // the smallest cell of two inputs that is not an XOR
} Target;

Target *target_of_tables(Scope *scope, uint32_t size);
// The library must be complete, as usable_gates.h checks.
Target *target_of_cells(Scope *scope, const CellLibrary *library);
// The same with other prices.
Target *target_of_priced_tables(Scope *scope, uint32_t size, DelayModel model);

Target *target_of_priced_cells(Scope *scope, const CellLibrary *library, DelayModel model);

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

// Whether some tables are put together from several of the usual size.
static inline bool target_has_wide_tables(const Target *target) {
  return !target->library && target->usual_size < target->size;
}

// The area of one simple gate.
static inline Area target_unit_area(const Target *target) {
  return target->library ? target->simplest.price.area
                         : target->model.prices[target->usual_size].area -
                               target->usual_size * target->model.fanin_area;
}
// About the delay that a level of AND gates comes to. A table takes in a level per two inputs.
static inline Time target_level_delay(const Target *target) {
  const Price *usual =
      target->library ? &target->simplest.price : &target->model.prices[target->usual_size];
  return max_i64(target->library ? usual->delays[0]
                                 : usual->delays[target->usual_size / 2] * 2 / target->usual_size,
                 1);
}
// Writes the cell's fanins, given its leaves. Returns how many.
uint32_t placement_fanins(const Target *target, const Placement *placement, const Lit *leaves,
                          Lit *fanins);
