// What a simresub_netlist holds.
#pragma once

#include "api/library.h"
#include "io/formats.h"

struct simresub_netlist {
  Scope *root;
  Netlist *netlist;
  Scope *optimized;                // what the last optimisation left, the logic included; or NULL
  const simresub_library *library; // the last that it was read with or mapped to; or NULL
  const simresub_library *first_library; // which its instances may come from
  Format format;                         // the one it was read from
  Vec images; // while tables or cells are being added: each one's literal among the AND gates
  struct Formulas *formulas; // for those; NULL until then
  Error spoiled;             // the first failure of a building call
};

// Fails if the handle is NULL or spoiled.
Netlist *netlist_of(Call *call, const simresub_netlist *handle, const char *name);
// Runs a building call, unless the handle is NULL or spoiled. Returns whether it succeeded.
bool netlist_build(simresub_netlist *handle, void (*body)(Scope *, void *), void *argument);
// The literal among the AND gates of a signal of the mapping that is being built.
Lit netlist_image(const simresub_netlist *handle, Lit signal);
// Leaves the logic as AND gates alone.
void netlist_drop_mapping(simresub_netlist *handle);
// Makes a library that the handle holds already its present one, unless it is NULL. Cannot fail.
void netlist_note_library(simresub_netlist *handle, const simresub_library *library);
// Does so, and keeps the library, which may be NULL, for as long as the handle.
void netlist_use_library(simresub_netlist *handle, const simresub_library *library);
