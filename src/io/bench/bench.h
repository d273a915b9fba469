// The ISCAS BENCH format, with ABC's additions.
#pragma once

#include "io/formats.h"

// Fills an empty netlist.
void bench_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                Warnings *warnings);
void bench_write(Sink *sink, const Netlist *netlist, Warnings *warnings);

static inline bool bench_is_separator(char c) {
  return c == '(' || c == ')' || c == ',' || c == '=' || c == '#';
}
