// What Liberty files say of time, as they say it: tables over slew and load, the limits of pins and
// the wire load. All numbers are in the units of the library's first file.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum { RISE, FALL, EDGES } Transition;

// Each has the edge, of the output or of the data, that its lowest bit says.
typedef enum { RISE_DELAY, FALL_DELAY, RISE_SLEW, FALL_SLEW, RISE_SETUP, FALL_SETUP } TableKind;

// Which edges of the input cause an edge of the output.
typedef enum {
  SENSE_UNSTATED,
  SENSE_POSITIVE,
  SENSE_NEGATIVE,
  SENSE_NON_UNATE,
  SENSE_RISING,  // that of a three-state cell's enable
  SENSE_FALLING, // likewise
  SENSE_CLOCKED
} ArcSense;

// Points rise strictly. A table that does not vary along an axis has one point there.
typedef struct {
  const double *points;
  uint32_t count, stride; // between the values of neighbouring points
} TableAxis;

// A set-up time belongs to the data pin, which is both `from` and `to`, and has the clock's slew
// where others have the load.
typedef struct {
  uint32_t cell, from, to; // the last two are pins of the cell
  uint32_t number;         // in the order of the files
  TableKind kind;
  ArcSense sense;
  TableAxis slews, loads;
  const double *values;
} CellTable;

// Limits are 0 where there are none.
typedef struct {
  float capacitances[EDGES]; // 0 if they are the pin's one capacitance
  float fanout_load;
  float max_transition, max_capacitance, max_fanout;
} PinRatings;

// The length of a net's wire by its number of sinks.
typedef struct {
  const double *fanouts, *lengths; // the fanouts rise strictly
  uint32_t count;
  double slope;                   // beyond them
  double capacitance, resistance; // per length; their product is a time
} WireLoad;

// The shares of an edge's swing at which a slew starts, a delay ends, and a slew ends.
typedef struct {
  double early, middle, late;
} Thresholds;

typedef struct {
  const CellTable *tables; // by cell, then `to`, then `from`
  size_t count;
  WireLoad wire; // the default one; all zero if there is none
  Thresholds thresholds[EDGES];
} CellTables;

// The outer segments go on for ever.
double cell_table_at(const CellTable *table, double slew, double load);
