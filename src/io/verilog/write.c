#include "io/verilog/verilog.h"

#include "io/nets/copies.h"
#include "io/verilog/boxes.h"
#include "io/verilog/lexer.h"
#include "io/verilog/logic.h"
#include "io/verilog/port_list.h"
#include "io/verilog/processes.h"

// Verilog allows any escaped name, but ABC stumbles over these, and over unmatched parentheses.
static bool mend_name(char *name, size_t size, PortKind kind) {
  (void)kind;
  size_t open = 0;
  bool matched = true;
  for (size_t i = 0; i < size && matched; i++) {
    matched = name[i] != ')' || open;
    open += (size_t)((name[i] == '(') - (name[i] == ')'));
  }
  for (size_t i = 0; i < size; i++)
    if (strchr(matched && !open ? ",;" : ",;()", name[i]))
      name[i] = '_';
  return strcmp(name, "wire") == 0 || strcmp(name, "begin") == 0;
}

static const LabelRules RULES = {"Verilog", mend_name, verilog_find_registers,
                                 .writes_mapping = true, .names_instances = true};

static void declare_label(Writer *writer, uint32_t label) {
  LabelUse *use = &writer->uses[label];
  if (use->is_declared && !((use->is_register || use->is_kept) && use->spelling <= SPELL_ESCAPED))
    return;
  use->is_declared = true;
  if (use->is_kept)
    sink_text(writer->sink, "  (* keep *)\n");
  if (use->reset <= RESET_ONE)
    sink_printf(writer->sink, "  (* init = 1'b%d *)\n", use->reset);
  sink_text(writer->sink, use->is_register ? "  reg " : "  wire ");
  verilog_put_label(writer, label, false);
  sink_text(writer->sink, ";\n");
}

static void declare_labels(Writer *writer) {
  static const PortKind kinds[] = {PORT_LATCH, PORT_FROM_BOX, PORT_CLOCK, PORT_TO_BOX};
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
    for (Port port = {kinds[i], 0}; port.index < netlist_count(writer->netlist, port.kind);
         port.index++) {
      uint32_t label = labels_of_port(&writer->labels, port);
      if (port_is_source(port.kind) || (label != NOT_FOUND && !writer->uses[label].is_declared))
        declare_label(writer, label);
    }
  }
}

static void classify_labels(Writer *writer) {
  const Netlist *netlist = writer->netlist;
  const Labels *labels = &writer->labels;
  uint32_t count = names_count(&labels->table);
  LabelUse *uses = writer->uses = NEW_ARRAY(labels->scope, LabelUse, count);
  for (uint32_t i = 0; i < count; i++)
    uses[i] = (LabelUse){verilog_is_plain_name(span_of(labels_text(labels, i))) ? SPELL_PLAIN
                                                                                : SPELL_ESCAPED,
                         .reset = RESET_UNKNOWN};
  for (uint32_t i = 0; i < labels->outputs.count; i++)
    uses[labels->of_output.at[labels->outputs.at[i]]].is_output = true;
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    uses[labels_of_port(labels, (Port){PORT_LATCH, i})].is_register = true;
  for (uint32_t i = 0; i < netlist->kept_nets.count; i++)
    uses[labels->of_input.at[netlist->kept_nets.at[i]]].is_kept = true;
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_FROM_BOX); i++)
    uses[labels_of_port(labels, (Port){PORT_FROM_BOX, i})].reset =
        (uint8_t)netlist->box_resets.at[i];
  for (uint32_t i = 0; i < netlist->instances.count; i++)
    if (verilog_is_statement(&netlist->instances, &netlist->instances.at[i]))
      verilog_prepare_statement(writer, &netlist->instances.at[i]);
}

static uint32_t add_implicit_clock(Writer *writer, Warnings *warnings) {
  for (uint32_t i = 0; i < netlist_count(writer->netlist, PORT_LATCH); i++) {
    if (writer->netlist->latches[i].clock == NO_CLOCK) {
      uint32_t label = labels_add(&writer->labels, "clock");
      warnings_add(warnings, "%s: latches without a clock get the added input '%s'",
                   writer->sink->name, labels_text(&writer->labels, label));
      return label;
    }
  }
  return NOT_FOUND;
}

// ABC, for which genlib is made, reads an assignment as the library's buffer or constant, and fails
// if there is none. It reads no boxes in any case.
static Mapping *written_cells(Scope *scope, const Netlist *netlist, const char *name,
                              Warnings *warnings) {
  const CellLibrary *library = netlist->mapping->library;
  if (!library_is_genlib(library) || netlist->instances.count)
    return netlist->mapping;
  CopyNeeds needs = {.buffers = !library_has_cell(library, 1, cell_input_table(0)),
                     .constants = !library_has_cell(library, 0, 0) ||
                                  !library_has_cell(library, 0, ~(Word)0)};
  return needs.buffers || needs.constants
             ? mapping_with_copies(scope, netlist, &RULES, needs, name, warnings)
             : netlist->mapping;
}

Mapping *verilog_written_cells(Scope *scope, const Netlist *netlist) {
  return written_cells(scope, netlist, "", NULL);
}

static void write_modules(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  const Instances *instances = &netlist->instances;
  Writer writer = {sink, netlist, netlist->mapping ? netlist->mapping->library : NULL,
                   .labels = labels_new(sink, netlist, &RULES, warnings)};
  writer.implicit_clock = add_implicit_clock(&writer, warnings);
  writer.extra_nets = labels_extra_nets(&writer.labels, false);
  classify_labels(&writer);
  verilog_write_ports(&writer, warnings);
  declare_labels(&writer);
  verilog_write_logic(&writer);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    verilog_write_latch(&writer, i);
  for (uint32_t i = 0; i < instances->count; i++) {
    if (verilog_is_statement(instances, &instances->at[i]))
      verilog_write_statement(&writer, &instances->at[i]);
    else
      verilog_write_box(&writer, i);
  }
  sink_text(sink, "endmodule\n");
  verilog_write_box_modules(&writer);
  scope_release(writer.labels.scope);
}

void verilog_write(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  Scope *work = scope_child(sink->scope);
  Netlist view = *netlist;
  if (view.mapping && view.mapping->library)
    view.mapping = written_cells(work, netlist, sink->name, warnings);
  write_modules(sink, &view, warnings);
  scope_release(work);
}
