// Reads cell libraries: Liberty or genlib by their content, gzipped or not.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/library.h"

// The files make one library, in a child of `scope`, with the units of the first Liberty file. Of
// cells with one name the first counts. Cells whose names match a shell pattern in `dont_use` are
// marked so. Nothing is asked of the cells here; see library_check_complete.
CellLibrary *library_read(Scope *scope, const char *const *paths, size_t path_count,
                          const char *const *dont_use, size_t dont_use_count, Warnings *warnings);
// The same for one file's content, which `name` stands for in messages.
CellLibrary *library_from_memory(Scope *scope, const char *name, Span content, Warnings *warnings);
// The library with more cells marked dont_use, numbered as before. It borrows from `library`.
CellLibrary *library_restrict(Scope *scope, const CellLibrary *library, const char *const *dont_use,
                              size_t dont_use_count, Warnings *warnings);
