#include "io/nets/faulty_cells.h"

#include "io/stream/text.h"

// A fault of a library's generator may be in every cell. The rest are only counted.
enum { FAULTS_SHOWN = 10 };

typedef struct {
  FaultyCells *faulty;
  Span name;
  void (*read)(Scope *, void *);
  void *argument;
} Attempt;

// Netlists give these names as they are, and BLIF has no way to quote one.
static void check_name(const Attempt *attempt, const char *name) {
  for (const char *c = name; *c; c++)
    if (is_control(*c) || strchr(" #=\\", *c))
      source_fail_at(&attempt->faulty->source, attempt->name.at,
                     "the name '%.*s' has '%c', which netlists cannot hold", QUOTED(span_of(name)),
                     *c);
}

static void read_and_check(Scope *scope, void *argument) {
  const Attempt *attempt = argument;
  const CellLibrary *library = attempt->faulty->library;
  uint32_t known = library->cell_count;
  attempt->read(scope, attempt->argument);
  if (library->cell_count == known)
    return;
  const Cell *cell = &library->cells[known];
  check_name(attempt, cell->name);
  for (uint32_t pin = 0; pin < cell->pin_count; pin++)
    check_name(attempt, cell->pins[pin].name);
}

bool faulty_cells_try(FaultyCells *faulty, Span name, void (*read)(Scope *, void *),
                      void *argument) {
  uint32_t known = faulty->library->cell_count;
  Error error;
  // A message that is not shown needs no line, which would be counted from the file's start.
  Span content = faulty->source.content;
  if (faulty->count >= FAULTS_SHOWN)
    faulty->source.content = (Span){span_end(content), 0};
  Status status = scope_try(faulty->source.scope, read_and_check,
                            &(Attempt){faulty, name, read, argument}, &error);
  faulty->source.content = content;
  if (status == STATUS_OK)
    return true;
  if (status != STATUS_BAD_INPUT)
    scope_fail(faulty->source.scope, status, "%s", error.message);
  if (faulty->library->cell_count > known)
    library_drop_last_cell(faulty->library);
  if (!faulty->count)
    faulty->first = error;
  if (faulty->count++ < FAULTS_SHOWN)
    warnings_add(faulty->warnings, "%s; cell '%.*s' is left out", error.message, QUOTED(name));
  return false;
}

void faulty_cells_finish(const FaultyCells *faulty, bool has_sound_cells) {
  if (faulty->count && !has_sound_cells)
    scope_fail(faulty->source.scope, STATUS_BAD_INPUT, "%s", faulty->first.message);
  if (faulty->count > FAULTS_SHOWN)
    warnings_add(faulty->warnings, "%s: further faulty cells left out: %u", faulty->source.name,
                 faulty->count - FAULTS_SHOWN);
}
