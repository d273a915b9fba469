#include "io/verilog/port_list.h"

#include "io/stream/text.h"
#include "io/verilog/verilog.h"

// `first.index` of an output counts in labels.outputs.
typedef struct {
  PortGroup *at;
  size_t count;
} PortList;

static uint32_t label_in(const Writer *writer, const PortGroup *group, uint32_t bit) {
  const Labels *labels = &writer->labels;
  uint32_t index = group->first.index + bit;
  return group->first.kind == PORT_INPUT ? labels_of_port(labels, (Port){PORT_INPUT, index})
                                         : labels->of_output.at[labels->outputs.at[index]];
}

static void list_alone(Writer *writer, PortList *list, Port port, bool is_inout) {
  PortGroup group = {.first = port};
  LabelUse *use = &writer->uses[label_in(writer, &group, 0)];
  group.is_inout = is_inout || (port.kind == PORT_INPUT && use->is_output);
  if (!use->is_declared)
    list->at[list->count++] = group;
  use->is_declared = true;
}

static void list_bus(Writer *writer, PortList *list, const PortGroup *bus) {
  uint32_t width = shape_width(bus->shape);
  list->at[list->count++] = *bus;
  for (uint32_t bit = 0; bit < width; bit++) {
    LabelUse *use = &writer->uses[label_in(writer, bus, bit)];
    use->spelling = width > 1 ? SPELL_BUS_BIT : SPELL_LONE_BIT;
    use->is_declared = true;
  }
}

// Keeps the port list that was read; other ports, and the bits of spoilt buses, stand alone.
static PortList choose_groups(Writer *writer, Warnings *warnings) {
  const Netlist *netlist = writer->netlist;
  uint32_t inputs = netlist_count(netlist, PORT_INPUT), outputs = writer->labels.outputs.count;
  uint32_t spoilt = 0;
  PortList list = {NEW_ARRAY(writer->labels.scope, PortGroup, (size_t)inputs + outputs), 0};
  for (size_t i = 0; i < netlist->group_count; i++) {
    const PortGroup *group = &netlist->groups[i];
    if (labels_is_bus_bit(&writer->labels, label_in(writer, group, 0))) {
      list_bus(writer, &list, group);
      continue;
    }
    spoilt += group->shape.is_bus;
    for (uint32_t bit = 0; bit < shape_width(group->shape); bit++)
      list_alone(writer, &list, (Port){group->first.kind, group->first.index + bit},
                 group->is_inout);
  }
  for (uint32_t i = 0; i < inputs; i++)
    list_alone(writer, &list, (Port){PORT_INPUT, i}, false);
  for (uint32_t i = 0; i < outputs; i++)
    list_alone(writer, &list, (Port){PORT_OUTPUT, i}, false);
  if (spoilt)
    warnings_add(warnings, "%s: buses whose bits no longer belong together are split (%u in all)",
                 writer->sink->name, spoilt);
  return list;
}

static void declare_group(const Writer *writer, const char *keyword, const PortGroup *group) {
  sink_text(writer->sink, keyword);
  if (group->shape.is_bus)
    sink_printf(writer->sink, "[%d:%d] ", group->shape.left, group->shape.right);
  verilog_put_label(writer, label_in(writer, group, 0), true);
  sink_text(writer->sink, ";\n");
}

static void write_initial_values(const Writer *writer, const PortGroup *group) {
  uint32_t width = shape_width(group->shape), bit = 0;
  while (bit < width && writer->uses[label_in(writer, group, bit)].reset > RESET_ONE)
    bit++;
  if (bit == width)
    return;
  sink_printf(writer->sink, "  (* init = %u'b", width);
  for (bit = width; bit--;)
    sink_char(writer->sink, "01xx"[writer->uses[label_in(writer, group, bit)].reset]);
  sink_text(writer->sink, " *)\n");
}

void verilog_write_ports(Writer *writer, Warnings *warnings) {
  Sink *sink = writer->sink;
  PortList list = choose_groups(writer, warnings);
  const char *clock = writer->implicit_clock == NOT_FOUND
                          ? NULL
                          : labels_text(&writer->labels, writer->implicit_clock);
  sink_text(sink, "module ");
  verilog_put_name(sink, span_of(labels_model(&writer->labels, sink->name, warnings)));
  sink_text(sink, " (");
  for (size_t i = 0; i < list.count; i++) {
    sink_text(sink, i ? ",\n    " : "\n    ");
    verilog_put_label(writer, label_in(writer, &list.at[i], 0), true);
  }
  if (clock)
    sink_printf(sink, "%s\n    %s", list.count ? "," : "", clock);
  sink_text(sink, ");\n");
  for (const PortGroup *group = list.at; group < list.at + list.count; group++) {
    const char *keyword = group->first.kind == PORT_INPUT ? "  input " : "  output ";
    write_initial_values(writer, group);
    declare_group(writer, group->is_inout ? "  inout " : keyword, group);
    if (group->shape.is_bus && writer->uses[label_in(writer, group, 0)].is_register)
      declare_group(writer, "  reg ", group);
  }
  if (clock)
    sink_printf(sink, "  " VERILOG_IMPLICIT_CLOCK " input %s;\n", clock);
}
