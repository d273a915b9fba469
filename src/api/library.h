// What a simresub_library holds. Options and netlists share it, and the last user frees it.
#pragma once

#include "api/call.h"
#include "netlist/library.h"

#include <stdatomic.h>

struct simresub_library {
  Scope *root;
  CellLibrary *cells;
  NameTable paths; // the files that it was read from
  atomic_size_t users;
};

// Adds a user, who calls simresub_library_free. Accepts NULL.
simresub_library *library_share(const simresub_library *library);
// Keeps the library, which may be NULL, for as long as `scope`.
void library_hold(Scope *scope, const simresub_library *library);
// Reads one that lasts as long as the call, unless `known`, which may be NULL, is from these files.
const simresub_library *library_load(Call *call, const char *const *paths, size_t count,
                                     const simresub_library *known);
