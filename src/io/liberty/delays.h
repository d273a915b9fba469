// The delay model: timing tables over slew and load, and the line that stands for those of an arc.
// What is typical depends on all of a library's files, so tables wait here until the last is read.
#pragma once

#include "netlist/library.h"

typedef enum { RISE_DELAY, FALL_DELAY, RISE_SLEW, FALL_SLEW, TABLE_KINDS } TableKind;

// Points rise strictly. A table that does not vary along an axis has one point there.
typedef struct {
  const double *points;
  uint32_t count, stride; // between the values of neighbouring points
} TableAxis;

typedef struct {
  uint32_t function, input;
  TableKind kind;
  TableAxis slews, loads;
  const double *values;
} DelayTable;

typedef struct {
  Scope *scope;
  DelayTable *tables;
  size_t count, capacity;
  Vec functions; // all that Liberty files describe, with or without tables
} Delays;

static inline Delays delays_new(Scope *scope) {
  return (Delays){.scope = scope, .functions = vec_new(scope)};
}
void delays_add(Delays *delays, DelayTable table);
// Sets the arcs of `functions`.
void delays_fit(Delays *delays, CellLibrary *library);
