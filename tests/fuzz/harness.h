// What the fuzz targets share. Each fuzz_NAME.c defines fuzz_one and nothing else.
#pragma once

#include "io/formats.h"

// May fail through the scope: refusing an input is no finding.
void fuzz_one(Scope *scope, Span input);

// Reads the input as text with one reader, then calls check_round_trips. Its size chooses between
// reading gates, tables and cells.
void fuzz_text_reader(Scope *scope, Span input,
                      void (*read)(const Source *, const ReadOptions *, Netlist *, Warnings *));
// Aborts unless each format that can hold the netlist gives it back with the same function.
void check_round_trips(Scope *scope, const Netlist *netlist);
