#include "io/verilog/logic.h"

#include "io/nets/rows.h"

static bool is_gate(const Writer *writer, Lit lit) {
  return !lit_negated(lit) && network_is_gate(writer->labels.network, lit_node(lit));
}

static void declare_nets(const Writer *writer) {
  const Labels *labels = &writer->labels;
  for (Lit lit = 0; lit < lit_of(network_count(labels->network)); lit++) {
    if (writer->extra_nets[lit] || verilog_needs_alias(writer, lit) ||
        (is_gate(writer, lit) && labels_of_lit(labels, lit) == NOT_FOUND)) {
      sink_text(writer->sink, "  wire ");
      labels_put_internal(writer->sink, labels, lit);
      sink_text(writer->sink, ";\n");
    }
  }
}

static void write_aliases(const Writer *writer) {
  for (Node node = 1; node < network_count(writer->labels.network); node++) {
    if (!verilog_needs_alias(writer, lit_of(node)))
      continue;
    sink_text(writer->sink, "  buf (");
    labels_put_internal(writer->sink, &writer->labels, lit_of(node));
    sink_text(writer->sink, ", ");
    verilog_put_net(writer, lit_of(node));
    sink_text(writer->sink, ");\n");
  }
}

static void put_product(const Writer *writer, const Lit *inputs, uint32_t cube, bool encloses) {
  encloses &= __builtin_popcount(cube) > 1;
  sink_text(writer->sink, encloses ? "(" : cube ? "" : "1'b1");
  for (; cube; cube &= cube - 1) {
    int bit = __builtin_ctz(cube);
    verilog_put_operand(writer, lit_not_if(inputs[bit / 2], bit % 2));
    sink_text(writer->sink, cube & (cube - 1) ? " & " : encloses ? ")" : "");
  }
}

// As a sum of products, which every tool reads.
static void put_table(const Writer *writer, Node node) {
  LocalFunction function = mapping_local_function(writer->labels.network.mapping, node);
  Cubes cubes;
  bool negated = rows_of_table(&cubes, function);
  sink_text(writer->sink, negated ? "~(" : "");
  for (uint32_t i = 0; i < cubes.count; i++) {
    sink_text(writer->sink, i ? " | " : "");
    put_product(writer, function.inputs, cubes.cubes[i], cubes.count > 1);
  }
  sink_text(writer->sink, negated ? ")" : "");
}

static void put_pin(const Writer *writer, const Cell *cell, uint32_t pin, Lit lit, bool is_first) {
  sink_text(writer->sink, is_first ? " (." : ", .");
  verilog_put_name(writer->sink, span_of(cell->pins[pin].name));
  sink_char(writer->sink, '(');
  verilog_put_signal(writer, lit);
  sink_char(writer->sink, ')');
}

static void write_cell_output(const Writer *writer, Node node) {
  const Mapping *mapping = writer->labels.network.mapping;
  const CellFunction *function = &writer->library->functions[mapping_function(mapping, node)];
  const Cell *cell = &writer->library->cells[function->cell];
  bool begins = !mapping_shares_instance(mapping, node);
  if (begins) {
    sink_text(writer->sink, "  ");
    verilog_put_name(writer->sink, span_of(cell->name));
    sink_char(writer->sink, ' ');
    labels_put_numbered(writer->sink, &writer->labels, node, "_cell");
    for (uint32_t i = 0; i < cell->input_count; i++)
      put_pin(writer, cell, i, mapping_fanins(mapping, node)[i], !i);
  }
  put_pin(writer, cell, function->pin, lit_of(node), begins && !cell->input_count);
  if (node + 1 == mapping->count || !mapping_shares_instance(mapping, node + 1))
    sink_text(writer->sink, ");\n");
}

static void write_assignment(const Writer *writer, Lit lit) {
  Network network = writer->labels.network;
  sink_text(writer->sink, "  assign ");
  verilog_put_net(writer, lit);
  sink_text(writer->sink, " = ");
  if (!is_gate(writer, lit)) {
    verilog_put_operand(writer, lit);
  } else if (network.mapping) {
    put_table(writer, lit_node(lit));
  } else {
    verilog_put_operand(writer, circuit_fanin(network.circuit, lit_node(lit), 0));
    sink_text(writer->sink, " & ");
    verilog_put_operand(writer, circuit_fanin(network.circuit, lit_node(lit), 1));
  }
  sink_text(writer->sink, ";\n");
}

void verilog_write_logic(const Writer *writer) {
  const Labels *labels = &writer->labels;
  declare_nets(writer);
  write_aliases(writer);
  for (Lit lit = 0; lit < lit_of(network_count(labels->network)); lit++) {
    if (is_gate(writer, lit) && writer->library)
      write_cell_output(writer, lit_node(lit));
    else if (is_gate(writer, lit) || writer->extra_nets[lit])
      write_assignment(writer, lit);
  }
  for (uint32_t i = 0; i < labels->buffered.count; i++) {
    sink_text(writer->sink, "  assign ");
    verilog_put_label(writer, labels->of_output.at[labels->buffered.at[i]], false);
    sink_text(writer->sink, " = ");
    verilog_put_operand(writer, labels_output(labels, labels->buffered.at[i]));
    sink_text(writer->sink, ";\n");
  }
}
