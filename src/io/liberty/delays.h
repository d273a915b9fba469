// The line that stands for the timing tables of an arc, where loads are not known. What is typical
// depends on all of a library's files, so tables wait here until the last is read.
#pragma once

#include "netlist/library.h"

typedef struct {
  Scope *scope; // holds the tables' numbers too
  CellTable *tables;
  size_t count, capacity;
  Vec functions; // all that Liberty files describe, with or without tables
} Delays;

static inline Delays delays_new(Scope *scope) {
  return (Delays){.scope = scope, .functions = vec_new(scope)};
}
void delays_add(Delays *delays, CellTable table);
// Sets the arcs of `functions`, and hands the tables with their scope to the library.
void delays_finish(Delays *delays, CellLibrary *library);
