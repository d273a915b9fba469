#include "io/nets/cell_models.h"

#include "io/stream/text.h"
#include "netlist/cell_likeness.h"

// Flattened bytes, far more than any model of a cell has. It bounds the work for each cell.
enum { LARGEST_MODEL = 1 << 18 };

typedef struct {
  Hierarchy bodies; // in which every model that has a body is flattened
  ReadOptions options;
  ReadDesign *read;
  const Cell *cell; // NULL for one of Yosys's types
  bool is_readable;
  Likeness likeness;
} Trial;

static void compare(Scope *scope, void *argument) {
  Trial *trial = argument;
  if (hierarchy_check_flattening(&trial->bodies) > LARGEST_MODEL)
    return;
  Netlist *netlist = netlist_new(scope);
  trial->read(&trial->bodies, &trial->options, netlist, NULL);
  trial->is_readable = true;
  if (trial->cell)
    trial->likeness = cell_likeness(scope, trial->options.library, trial->cell, netlist);
}

static void run(Trial *trial, const Source *source, uint32_t model) {
  Source own = *source;
  own.scope = scope_child(source->scope);
  trial->bodies.source = &own;
  trial->bodies.top = model;
  Error error;
  if (scope_try(own.scope, compare, trial, &error) == STATUS_NO_MEMORY)
    scope_fail(source->scope, STATUS_NO_MEMORY, "%s", error.message);
  scope_release(own.scope);
  trial->bodies.source = NULL;
}

// Flattening a body is always right, but a simulator's model or a memory's may be beyond the
// reader.
static bool is_taken_on_trust(const Trial *trial, const Model *model) {
  const Cell *cell = trial->cell;
  return cell && trial->likeness == LIKENESS_UNKNOWN &&
         (model->is_for_simulation || (!trial->is_readable && !cell->is_logic && !cell->behaviour));
}

typedef struct {
  Hierarchy *hierarchy;
  Trial blank;
  Warnings *warnings;
  bool has_trusted, has_flattened;
} Settler;

static void settle(Settler *self, Model *model) {
  const Source *source = self->hierarchy->source;
  const CellLibrary *library = self->blank.options.library;
  uint32_t number = library ? library_find(library, model->name) : NOT_FOUND;
  Trial trial = self->blank;
  trial.cell = number == NOT_FOUND ? NULL : &library->cells[number];
  run(&trial, source, (uint32_t)(model - self->hierarchy->at));
  bool is_trusted = is_taken_on_trust(&trial, model);
  model->is_box = trial.cell
                      ? is_trusted || (trial.likeness == LIKENESS_EQUAL && !model->has_parameters)
                      : !trial.is_readable;
  if (is_trusted && !self->has_trusted)
    warnings_add_at(self->warnings, source, model->name.at,
                    "%s '%.*s' cannot be compared with the library's cell of that name, and is "
                    "taken to be that cell, as are any others like it",
                    self->hierarchy->word, QUOTED(model->name));
  if (trial.cell && !model->is_box && !self->has_flattened)
    warnings_add_at(self->warnings, source, model->name.at,
                    "%s '%.*s' %s the library's cell of that name, so its body counts, as does "
                    "that of any other like it",
                    self->hierarchy->word, QUOTED(model->name),
                    trial.likeness == LIKENESS_DIFFERENT ? "differs from" : "need not be");
  self->has_trusted |= is_trusted;
  self->has_flattened |= trial.cell && !model->is_box;
}

void cell_models_settle(Hierarchy *hierarchy, const ReadOptions *options, ReadDesign *read,
                        Warnings *warnings) {
  Scope *scope = hierarchy->source->scope;
  uint32_t count = names_count(&hierarchy->names);
  Settler self = {hierarchy,
                  {*hierarchy, {.library = options->library}, read, .likeness = LIKENESS_UNKNOWN},
                  .warnings = warnings};
  Model *bodies = self.blank.bodies.at = COPY_ARRAY(scope, hierarchy->at, count);
  bool has_any = false;
  for (uint32_t i = 0; i < count; i++) {
    has_any |= bodies[i].shadows_cell;
    bodies[i].is_box &= !bodies[i].shadows_cell;
  }
  if (!has_any)
    return;
  bool *is_seen = NEW_ZEROED(scope, bool, count);
  Vec waiting = vec_new(scope);
  is_seen[hierarchy->top] = true;
  for (vec_push(&waiting, hierarchy->top); waiting.count;) {
    uint32_t outer = vec_pop(&waiting);
    for (uint32_t call = hierarchy->first_calls.at[outer];
         call < hierarchy->first_calls.at[outer + 1]; call++) {
      uint32_t inner = hierarchy_callee(hierarchy, call);
      if (inner == NOT_FOUND || is_seen[inner])
        continue;
      is_seen[inner] = true;
      if (hierarchy->at[inner].shadows_cell)
        settle(&self, &hierarchy->at[inner]);
      if (!hierarchy->at[inner].is_box)
        vec_push(&waiting, inner);
    }
  }
  hierarchy_check_flattening(hierarchy);
}
