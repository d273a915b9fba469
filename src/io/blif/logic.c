#include "io/blif/logic.h"

#include "io/nets/rows.h"

static void put_target(Sink *sink, const Labels *labels, const char *label, Lit own) {
  if (label)
    sink_text(sink, label);
  else
    labels_put(sink, labels, own);
  sink_char(sink, '\n');
}

// Defines the product of `count` literals, under `label` or else as the net of `own`.
static void write_product(Sink *sink, const Labels *labels, const Lit *inputs, int count,
                          const char *label, Lit own) {
  char row[2], *value = row;
  bool is_false = false;
  for (int i = 0; i < count; i++)
    is_false |= inputs[i] == LIT_FALSE;
  sink_text(sink, ".names ");
  for (int i = 0; i < count && !is_false; i++) {
    if (inputs[i] == LIT_TRUE)
      continue;
    labels_put(sink, labels, lit_regular(inputs[i]));
    sink_char(sink, ' ');
    *value++ = lit_negated(inputs[i]) ? '0' : '1';
  }
  put_target(sink, labels, label, own);
  sink_write(sink, row, (size_t)(value - row));
  if (!is_false)
    sink_text(sink, value == row ? "1\n" : " 1\n");
}

static void write_table(Sink *sink, const Labels *labels, Node node) {
  const Mapping *mapping = labels->network.mapping;
  uint32_t inputs = mapping_fanin_count(mapping, node);
  sink_text(sink, ".names ");
  for (uint32_t i = 0; i < inputs; i++) {
    labels_put(sink, labels, mapping_fanins(mapping, node)[i]);
    sink_char(sink, ' ');
  }
  put_target(sink, labels, NULL, lit_of(node));
  Cubes cubes;
  bool negated = rows_of_table(&cubes, mapping_local_function(mapping, node));
  for (uint32_t cube = 0; cube < cubes.count; cube++) {
    char *at = sink_room(sink, TABLE_MOST_INPUTS + sizeof " 1\n");
    for (uint32_t i = 0; i < inputs; i++)
      *at++ = "-10"[cubes.cubes[cube] >> 2 * i & 3];
    *at++ = ' ';
    *at++ = negated ? '0' : '1';
    *at++ = '\n';
    sink->at = at;
  }
}

static void put_pin(Sink *sink, const Cell *cell, uint32_t pin) {
  sink_char(sink, ' ');
  sink_text(sink, cell->pins[pin].name);
  sink_char(sink, '=');
}

static void begin_cell(Sink *sink, const Labels *labels, const Cell *cell, const Lit *inputs) {
  sink_text(sink, ".gate ");
  sink_text(sink, cell->name);
  for (uint32_t i = 0; i < cell->input_count; i++) {
    put_pin(sink, cell, i);
    labels_put(sink, labels, inputs[i]);
  }
}

// ABC leaves out the tie cells of a Liberty file, and has constants of its own instead.
static bool abc_knows_ties(const CellLibrary *library) {
  return !*library->time_unit;
}

static void begin_abc_constant(Sink *sink, bool value) {
  sink_text(sink, value ? ".gate _const1_ z=" : ".gate _const0_ z=");
}

static void write_cell_output(Sink *sink, const Labels *labels, Node node) {
  const Mapping *mapping = labels->network.mapping;
  const CellFunction *function = &mapping->library->functions[mapping_function(mapping, node)];
  const Cell *cell = &mapping->library->cells[function->cell];
  if (!cell->input_count && !abc_knows_ties(mapping->library)) {
    begin_abc_constant(sink, function->table & 1);
    put_target(sink, labels, NULL, lit_of(node));
    return;
  }
  if (!mapping_shares_instance(mapping, node))
    begin_cell(sink, labels, cell, mapping_fanins(mapping, node));
  put_pin(sink, cell, function->pin);
  labels_put(sink, labels, lit_of(node));
  if (node + 1 == mapping->count || !mapping_shares_instance(mapping, node + 1))
    sink_char(sink, '\n');
}

// The smallest cell with this one function that may be used, or NULL.
static const Cell *smallest_cell(const CellLibrary *library, uint32_t inputs, Word table) {
  const Cell *best = NULL;
  for (const Cell *cell = library->cells; cell < library->cells + library->cell_count; cell++)
    if (cell->is_logic && !cell->dont_use && cell->input_count == inputs &&
        cell->pin_count == inputs + 1 && library->functions[cell->first_function].table == table &&
        (!best || cell->area < best->area))
      best = cell;
  return best;
}

typedef struct {
  Sink *sink;
  const Labels *labels;
  const CellLibrary *library; // NULL unless the logic is cells
  const Cell *constants[2], *buffer;
} Copier;

static const Cell *cell_for_copy(const Copier *copier, Lit lit) {
  return lit <= LIT_TRUE ? copier->constants[lit] : copier->buffer;
}

// Defines `label`, or else the net of `lit` itself, as `lit`. Where the library lacks a cell for
// that, it uses ABC's words.
static void write_copy(const Copier *copier, Lit lit, const char *label) {
  Sink *sink = copier->sink;
  const Cell *cell = cell_for_copy(copier, lit);
  if (!copier->library) {
    write_product(sink, copier->labels, &lit, 1, label, lit);
    return;
  }
  if (cell) {
    begin_cell(sink, copier->labels, cell, &lit);
    put_pin(sink, cell, cell->input_count);
  } else if (lit <= LIT_TRUE) {
    begin_abc_constant(sink, lit == LIT_TRUE);
  } else {
    sink_text(sink, ".barbuf ");
    labels_put(sink, copier->labels, lit);
    sink_char(sink, ' ');
  }
  put_target(sink, copier->labels, label, lit);
}

static Copier copier_new(Sink *sink, const Labels *labels, const CellLibrary *library) {
  Copier copier = {sink, labels, .library = library};
  if (library)
    copier.buffer = smallest_cell(library, 1, cell_input_table(0));
  if (library && abc_knows_ties(library)) {
    copier.constants[0] = smallest_cell(library, 0, 0);
    copier.constants[1] = smallest_cell(library, 0, ~(Word)0);
  }
  return copier;
}

static void write_copies(Sink *sink, const Labels *labels, const CellLibrary *library) {
  Copier copier = copier_new(sink, labels, library);
  const bool *needed = labels_extra_nets(labels, true);
  for (Lit lit = 0; lit < lit_of(network_count(labels->network)); lit++)
    if (needed[lit])
      write_copy(&copier, lit, NULL);
  for (uint32_t i = 0; i < labels->buffered.count; i++) {
    uint32_t output = labels->buffered.at[i];
    write_copy(&copier, labels_output(labels, output),
               labels_text(labels, labels->of_output.at[output]));
  }
}

void blif_write_logic(Sink *sink, const Labels *labels) {
  Network network = labels->network;
  const CellLibrary *library = network.mapping ? network.mapping->library : NULL;
  for (Node node = 1; node < network_count(network); node++) {
    if (!network_is_gate(network, node))
      continue;
    if (library)
      write_cell_output(sink, labels, node);
    else if (network.mapping)
      write_table(sink, labels, node);
    else
      write_product(sink, labels, network_fanins(network, node), 2, NULL, lit_of(node));
  }
  write_copies(sink, labels, library);
}

static Lit add_copy(const Copier *copier, Mapping *mapping, Lit written, Lit lit) {
  const Cell *cell = cell_for_copy(copier, written);
  return cell ? mapping_add_cell(mapping, cell->first_function, &lit) : lit;
}

Mapping *blif_cells_with_copies(Scope *scope, const Labels *labels) {
  const Mapping *from = labels->network.mapping;
  Mapping *to = mapping_new(scope, from->library, from->inputs);
  Copier copier = copier_new(NULL, labels, from->library);
  const bool *needed = labels_extra_nets(labels, true);
  for (Lit lit = LIT_FALSE; lit <= LIT_TRUE; lit++)
    if (needed[lit])
      add_copy(&copier, to, lit, lit);
  Lit *images = NEW_ARRAY(labels->scope, Lit, from->count);
  for (Node node = 0; node < from->count; node++) {
    if (!mapping_is_gate(from, node))
      images[node] = lit_of(node);
    else if (mapping_fanin_count(from, node) || abc_knows_ties(from->library))
      images[node] = mapping_copy_gate(to, from, node, images);
    else
      images[node] = from->library->functions[mapping_function(from, node)].table & 1;
  }
  for (uint32_t i = 0; i < from->outputs.count; i++)
    vec_push(&to->outputs, lit_map(images, from->outputs.at[i]));
  for (uint32_t i = 0; i < labels->buffered.count; i++) {
    uint32_t at = labels->buffered.at[i];
    to->outputs.at[at] = add_copy(&copier, to, from->outputs.at[at], to->outputs.at[at]);
  }
  return to;
}
