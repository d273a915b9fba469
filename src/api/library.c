#include "api/library.h"

#include "io/libraries.h"

#include <math.h>
#include <stdlib.h>

simresub_library *library_share(const simresub_library *library) {
  simresub_library *shared = (simresub_library *)library;
  if (shared)
    shared->users++;
  return shared;
}

void simresub_library_free(simresub_library *library) {
  if (!library || --library->users)
    return;
  scope_release(library->root);
  free(library);
}

static void let_go(void *library) {
  simresub_library_free(library);
}

void library_hold(Scope *scope, const simresub_library *library) {
  if (library)
    scope_defer(scope, let_go, library_share(library));
}

typedef struct {
  const char *const *paths;
  size_t count;
  const Span *content; // NULL for files
  simresub_library **result, *library;
  Warnings *warnings;
} Loading;

static void read_cells(Scope *root, void *argument) {
  const Loading *loading = argument;
  simresub_library *library = loading->library;
  library->paths = names_new(root);
  if (loading->content) {
    library->cells =
        library_from_memory(root, loading->paths[0], *loading->content, loading->warnings);
    return;
  }
  library->cells = library_read(root, loading->paths, loading->count, NULL, 0, loading->warnings);
  for (size_t i = 0; i < loading->count; i++)
    names_add(&library->paths, span_of(loading->paths[i]));
}

// The library has a tree of scopes to itself, since it can outlive every other handle.
static simresub_library *load(Call *call, Loading *loading) {
  simresub_library *library = loading->library = calloc(1, sizeof *library);
  call_allocated(call, library);
  library->users = 1;
  scope_defer(call->scope, let_go, library);
  call_allocated(call, library->root = scope_new());
  Warnings warnings = warnings_new(library->root);
  loading->warnings = &warnings;
  Error error;
  if (scope_try(library->root, read_cells, loading, &error) != STATUS_OK)
    scope_fail(call->scope, error.status, "%s", error.message);
  for (uint32_t i = 0; i < warnings_count(&warnings); i++)
    warnings_add(&call->warnings, "%s", warnings_text(&warnings, i));
  return library;
}

const simresub_library *library_load(Call *call, const char *const *paths, size_t count,
                                     const simresub_library *known) {
  bool same = known && known->paths.offsets.count == count;
  for (size_t i = 0; same && i < count; i++)
    same = names_find(&known->paths, span_of(paths[i])) == i;
  return same ? known : load(call, &(Loading){paths, .count = count});
}

static void load_body(Call *call, void *argument) {
  Loading *loading = argument;
  call_require(call, loading->result, "library");
  call_require(call, loading->paths, "paths");
  if (!loading->count)
    scope_fail(call->scope, STATUS_BAD_USAGE, "a library needs at least one file");
  for (size_t i = 0; i < loading->count; i++)
    call_require(call, loading->paths[i], loading->content ? "name" : "paths");
  if (loading->content)
    call_require(call, loading->content->at, "bytes");
  *loading->result = library_share(load(call, loading));
}

static simresub_status load_handle(Loading loading, simresub_messages *messages) {
  if (loading.result)
    *loading.result = NULL;
  return call_run(NULL, load_body, &loading, messages);
}

simresub_status simresub_library_read(const char *const *paths, size_t count,
                                      simresub_library **library, simresub_messages *messages) {
  return load_handle((Loading){paths, count, .result = library}, messages);
}

simresub_status simresub_library_parse(const char *name, const void *bytes, size_t size,
                                       simresub_library **library, simresub_messages *messages) {
  return load_handle((Loading){&name, 1, &(Span){size ? bytes : "", size}, .result = library},
                     messages);
}

const char *simresub_library_time_unit(const simresub_library *library) {
  return library ? library->cells->time_unit : NULL;
}

double simresub_library_load_unit(const simresub_library *library) {
  return library ? library->cells->load_unit : (double)NAN;
}

const char *simresub_cell_name(const simresub_library *library, uint32_t index) {
  return library && index < library->cells->cell_count ? library->cells->cells[index].name : NULL;
}

static const Cell *find_cell(const simresub_library *library, const char *name) {
  uint32_t index = library && name ? library_find(library->cells, span_of(name)) : NOT_FOUND;
  return index == NOT_FOUND ? NULL : &library->cells->cells[index];
}

double simresub_cell_area(const simresub_library *library, const char *cell) {
  const Cell *found = find_cell(library, cell);
  return found ? found->area : (double)NAN;
}

const char *simresub_cell_input(const simresub_library *library, const char *cell, uint32_t index) {
  const Cell *found = find_cell(library, cell);
  return found && index < found->input_count ? found->pins[index].name : NULL;
}

const char *simresub_cell_output(const simresub_library *library, const char *cell,
                                 uint32_t index) {
  const Cell *found = find_cell(library, cell);
  return found && index < found->pin_count - found->input_count
             ? found->pins[found->input_count + index].name
             : NULL;
}
