// What a simresub_netlist holds.
#pragma once

#include "api/call.h"
#include "io/formats.h"

struct simresub_netlist {
  Scope *root;
  Netlist *netlist;
  Scope *optimized; // what the last optimisation left, the logic included; or NULL
  Format format;    // the one it was read from
  Error spoiled;    // the first failure of a building call
};

// Fails if the handle is NULL or spoiled.
Netlist *netlist_of(Call *call, const simresub_netlist *handle, const char *name);
// The format in which to write `netlist`, which was read as `original`, to `path`. Fails if `name`,
// which may be NULL, is not a format, or if the format cannot hold the netlist.
Format output_format(Call *call, const Netlist *netlist, Format original, const char *path,
                     const char *name);
