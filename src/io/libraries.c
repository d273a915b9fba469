#include "io/libraries.h"

#include "io/detect.h"
#include "io/genlib/genlib.h"
#include "io/liberty/liberty.h"
#include "io/stream/text.h"
#include "netlist/usable_gates.h"

#include <fnmatch.h>

static void add_file(CellLibrary *library, Source *source, LibertyFiles *files,
                     Warnings *warnings) {
  source_decode_text(source);
  source_unify_spaces(source, false);
  if (detect_netlist_header(source->content))
    source_fail(source, 0, "this is a netlist, not a cell library");
  uint32_t known = library->cell_count;
  FaultyCells faulty = {.source = *source, .library = library, .warnings = warnings};
  uint32_t repeated = liberty_detect(source) ? liberty_read(&faulty, files) : genlib_read(&faulty);
  faulty_cells_finish(&faulty, repeated || library->cell_count > known);
  if (repeated)
    warnings_add(warnings, "%s: cells left out because earlier ones have their names: %u",
                 source->name, repeated);
  else if (library->cell_count == known)
    source_fail(source, 0, "the library holds no cell");
}

static void forbid(CellLibrary *library, const char *pattern, Warnings *warnings) {
  bool found = false;
  for (uint32_t i = 0; i < library->cell_count; i++)
    if (fnmatch(pattern, library->cells[i].name, 0) == 0)
      found = library->cells[i].dont_use = true;
  if (!found)
    warnings_add(warnings, "%s: no cell of the library matches this dont-use pattern", pattern);
}

static CellLibrary *finish(CellLibrary *library, LibertyFiles *files) {
  delays_finish(&files->delays, library);
  library_list_gates(library);
  return library;
}

CellLibrary *library_read(Scope *scope, const char *const *paths, size_t path_count,
                          const char *const *dont_use, size_t dont_use_count, Warnings *warnings) {
  CellLibrary *library = library_new(scope);
  LibertyFiles files = {.delays = delays_new(scope_child(scope))};
  for (size_t i = 0; i < path_count; i++) {
    Source source = source_open(scope_child(scope), paths[i]);
    add_file(library, &source, &files, warnings);
    scope_release(source.scope);
  }
  for (size_t i = 0; i < dont_use_count; i++)
    forbid(library, dont_use[i], warnings);
  return finish(library, &files);
}

CellLibrary *library_from_memory(Scope *scope, const char *name, Span content, Warnings *warnings) {
  CellLibrary *library = library_new(scope);
  LibertyFiles files = {.delays = delays_new(scope_child(scope))};
  Source source = source_from_memory(scope_child(scope), name, content);
  add_file(library, &source, &files, warnings);
  scope_release(source.scope);
  return finish(library, &files);
}

CellLibrary *library_restrict(Scope *scope, const CellLibrary *library, const char *const *dont_use,
                              size_t dont_use_count, Warnings *warnings) {
  Scope *own = scope_child(scope);
  CellLibrary *view = NEW(own, CellLibrary);
  *view = *library;
  view->scope = own;
  view->cells = memcpy(NEW_ARRAY(own, Cell, library->cell_count), library->cells,
                       library->cell_count * sizeof(Cell));
  for (size_t i = 0; i < dont_use_count; i++)
    forbid(view, dont_use[i], warnings);
  library_list_gates(view);
  return view;
}
