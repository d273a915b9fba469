// Finds and reads the files that `include names. Each is read once, however often it is included.
#pragma once

#include "io/verilog/macros.h"

typedef struct {
  NameTable identities; // of the files that were read, whatever their paths
  Span *contents;
  size_t capacity;
  uint32_t count; // of includes
} Includes;

// Looks beside macros->file, then in the working directory. The result lives as long as that file.
// A new file adds to the budget of `macros`.
const Source *includes_open(Includes *includes, Macros *macros, Span name);
