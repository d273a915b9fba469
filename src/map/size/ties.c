#include "map/size/ties.h"

typedef struct {
  const LoadedModel *model;
  Mapping *to;
  uint32_t functions[2]; // per value, or NOT_FOUND
  Lit latest[2];         // the cell that is being filled, or LIT_NONE
  Load loads[2];         // on it
} Ties;

static void find_tie_cells(Ties *ties) {
  const CellLibrary *library = ties->to->library;
  for (uint32_t function = 0; function < library->function_count; function++) {
    const Cell *cell = library_cell_of(library, function);
    uint32_t *best = &ties->functions[library->functions[function].table & 1];
    if (!cell->input_count && !cell->dont_use &&
        (*best == NOT_FOUND || cell->area < library_cell_of(library, *best)->area))
      *best = function;
  }
}

static Lit tie(Ties *ties, Lit lit, const Load *load) {
  if (lit > LIT_TRUE || ties->functions[lit] == NOT_FOUND)
    return lit;
  const TimedCells *cells = ties->model->cells;
  Signal signal = {.driver = cells->functions[ties->functions[lit]].output};
  load_add(&ties->loads[lit], load);
  load_with_wire(cells, &ties->loads[lit], signal.loads);
  if (ties->latest[lit] == LIT_NONE ||
      loaded_model_excess(ties->model, &signal, &ties->loads[lit], 1) > 0) {
    ties->latest[lit] = mapping_add_cell(ties->to, ties->functions[lit], &lit);
    ties->loads[lit] = *load;
  }
  return ties->latest[lit];
}

Mapping *mapping_with_ties(Scope *parent, const LoadedModel *model, const Mapping *mapping) {
  Mapping *copy = mapping_new(parent, mapping->library, mapping->inputs);
  Ties ties = {model, copy, {NOT_FOUND, NOT_FOUND}, {LIT_NONE, LIT_NONE}, {NO_LOAD, NO_LOAD}};
  find_tie_cells(&ties);
  Scope *work = scope_child(copy->scope);
  Lit *images = NEW_ARRAY(work, Lit, mapping->count);
  Vec fanins = vec_new(work);
  vec_reserve(&fanins, 1);
  for (Node node = 0; node < mapping->count; node++) {
    uint32_t function = mapping_function(mapping, node);
    if (!mapping_is_gate(mapping, node)) {
      images[node] = lit_of(node);
    } else if (mapping_shares_instance(mapping, node)) {
      images[node] = mapping_add_cell_output(copy, function);
    } else {
      vec_clear(&fanins);
      for (uint32_t i = 0; i < mapping_fanin_count(mapping, node); i++)
        vec_push(&fanins, tie(&ties, lit_map(images, mapping_fanins(mapping, node)[i]),
                              &model->cells->functions[function].inputs[i].load));
      images[node] = mapping_add_cell(copy, function, fanins.at);
    }
  }
  for (uint32_t output = 0; output < mapping->outputs.count; output++) {
    Lit lit = lit_map(images, mapping->outputs.at[output]);
    Sinks sink = loaded_model_sink(model, output);
    vec_push(&copy->outputs, sink.has_clock ? lit : tie(&ties, lit, &sink.load));
  }
  scope_release(work);
  return copy;
}

Mapping *mapping_without_ties(Scope *parent, const Mapping *mapping) {
  Mapping *copy = mapping_new(parent, mapping->library, mapping->inputs);
  Lit *images = NEW_ARRAY(copy->scope, Lit, mapping->count);
  for (Node node = 0; node < mapping->count; node++)
    if (!mapping_is_gate(mapping, node))
      images[node] = lit_of(node);
    else if (mapping_fanin_count(mapping, node))
      images[node] = mapping_copy_gate(copy, mapping, node, images);
    else
      images[node] = mapping->library->functions[mapping_function(mapping, node)].table & 1;
  for (uint32_t output = 0; output < mapping->outputs.count; output++)
    vec_push(&copy->outputs, lit_map(images, mapping->outputs.at[output]));
  scope_free(images);
  return copy;
}
