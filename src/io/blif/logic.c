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

static void write_cell_output(Sink *sink, const Labels *labels, Node node) {
  const Mapping *mapping = labels->network.mapping;
  const CellFunction *function = &mapping->library->functions[mapping_function(mapping, node)];
  const Cell *cell = &mapping->library->cells[function->cell];
  if (!mapping_shares_instance(mapping, node))
    begin_cell(sink, labels, cell, mapping_fanins(mapping, node));
  put_pin(sink, cell, function->pin);
  labels_put(sink, labels, lit_of(node));
  if (node + 1 == mapping->count || !mapping_shares_instance(mapping, node + 1))
    sink_char(sink, '\n');
}

// Defines `label`, or else the net of `lit` itself, as `lit`.
static void write_copy(Sink *sink, const Labels *labels, Lit lit, const char *label) {
  if (!labels->network.mapping || !labels->network.mapping->library) {
    write_product(sink, labels, &lit, 1, label, lit);
    return;
  }
  if (lit <= LIT_TRUE) {
    sink_text(sink, lit == LIT_TRUE ? ".gate _const1_ z=" : ".gate _const0_ z=");
  } else {
    sink_text(sink, ".barbuf ");
    labels_put(sink, labels, lit);
    sink_char(sink, ' ');
  }
  put_target(sink, labels, label, lit);
}

static void write_copies(Sink *sink, const Labels *labels) {
  const bool *needed = labels_extra_nets(labels, true);
  for (Lit lit = 0; lit < lit_of(network_count(labels->network)); lit++)
    if (needed[lit])
      write_copy(sink, labels, lit, NULL);
  for (uint32_t i = 0; i < labels->buffered.count; i++) {
    uint32_t output = labels->buffered.at[i];
    write_copy(sink, labels, labels_output(labels, output),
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
  write_copies(sink, labels);
}
