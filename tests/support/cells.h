// Shorthand for the tests of cell libraries.
#pragma once

#include "io/libraries.h"
#include "support/files.h"

// The file is called "in".
CellLibrary *parsed_library(Scope *scope, const char *text, Warnings *warnings);
const Cell *cell_named(const CellLibrary *library, const char *name);
const CellFunction *function_of(const CellLibrary *library, const char *cell, uint32_t output);
// The names of the pins, separated by '|'.
const char *pin_names(Scope *scope, const Cell *cell);
void assert_arc(CellArc arc, double intrinsic, double slope);
void assert_libraries_refused(Scope *scope, const Refusal *cases, size_t count);
// A netlist that may hold the cells of tests/data/cells.lib. The file is called "in".
Netlist *parsed_with_cells(Scope *scope, const char *text, Warnings *warnings);
void assert_refused_with_cells(Scope *scope, const Refusal *cases, size_t count);
