#include "support/cells.h"

CellLibrary *parsed_library(Scope *scope, const char *text, Warnings *warnings) {
  return library_from_memory(scope, "in", span_of(text), warnings);
}

const Cell *cell_named(const CellLibrary *library, const char *name) {
  uint32_t cell = library_find(library, span_of(name));
  assert_int_not_equal(cell, NOT_FOUND);
  return &library->cells[cell];
}

const CellFunction *function_of(const CellLibrary *library, const char *cell, uint32_t output) {
  assert_true(cell_named(library, cell)->is_logic);
  return &library->functions[cell_named(library, cell)->first_function + output];
}

const char *pin_names(Scope *scope, const Cell *cell) {
  Sink *names = sink_to_memory(scope);
  for (uint32_t i = 0; i < cell->pin_count; i++)
    sink_printf(names, "%s%s", i ? "|" : "", cell->pins[i].name);
  sink_printf(names, "%c", '\0');
  return sink_content(names).at;
}

void assert_arc(CellArc arc, double intrinsic, double slope) {
  assert_float_equal(arc.intrinsic, intrinsic, 1e-5);
  assert_float_equal(arc.slope, slope, 1e-5);
}

static void parse(Scope *scope, void *text) {
  parsed_library(scope, text, NULL);
}

void assert_libraries_refused(Scope *scope, const Refusal *cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    assert_fails(scope, parse, (void *)cases[i].text, STATUS_BAD_INPUT, cases[i].message);
}

Netlist *parsed_with_cells(Scope *scope, const char *text, Warnings *warnings) {
  ReadOptions options = {
      .library = library_read(scope, &(const char *){TEST_DATA "cells.lib"}, 1, NULL, 0, NULL)};
  return netlist_parse_with(scope, "in", span_of(text), &options, NULL, warnings);
}

static void parse_with_cells(Scope *scope, void *text) {
  parsed_with_cells(scope, text, NULL);
}

void assert_refused_with_cells(Scope *scope, const Refusal *cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    assert_fails(scope, parse_with_cells, (void *)cases[i].text, STATUS_BAD_INPUT,
                 cases[i].message);
}
