#include "io/verilog/verilog.h"

#include "io/nets/labels.h"
#include "io/stream/text.h"
#include "io/verilog/lexer.h"
#include "io/verilog/signals.h"

typedef enum { SPELL_PLAIN, SPELL_ESCAPED, SPELL_BUS_BIT, SPELL_LONE_BIT } Spelling;

typedef struct {
  Sink *sink;
  const Netlist *netlist;
  Labels labels;
  uint8_t *spellings;      // per label
  bool *is_register;       // per label: a latch has it
  const PortGroup *groups; // the port list; `first.index` of an output counts in labels.outputs
  size_t group_count;
  uint32_t implicit_clock; // a label, or NOT_FOUND
} Writer;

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

static const LabelRules RULES = {"Verilog", mend_name, .input_can_be_output = false};

static void put_name(Sink *sink, Span name, bool escaped) {
  if (escaped)
    sink_char(sink, '\\');
  sink_write(sink, name.at, name.size);
  if (escaped)
    sink_char(sink, ' ');
}

static Span bus_name(const char *bit_name) {
  const char *bracket = strrchr(bit_name, '[');
  return span_between(bit_name, bracket ? bracket : bit_name);
}

// ABC knows a bus of one bit only by the name of the whole.
static void put_label(const Writer *writer, uint32_t label, bool whole_bus) {
  const char *text = labels_text(&writer->labels, label);
  Spelling spelling = writer->spellings[label];
  if (spelling <= SPELL_ESCAPED) {
    put_name(writer->sink, span_of(text), spelling == SPELL_ESCAPED);
    return;
  }
  Span bus = bus_name(text);
  put_name(writer->sink, bus, !verilog_is_plain_name(bus));
  if (spelling == SPELL_BUS_BIT && !whole_bus)
    sink_text(writer->sink, span_end(bus));
}

static void put_net(const Writer *writer, Lit lit) {
  uint32_t label = labels_of_lit(&writer->labels, lit);
  if (label == NOT_FOUND)
    labels_put_internal(writer->sink, &writer->labels, lit);
  else
    put_label(writer, label, false);
}

// ABC reads a bit of a bus with an escaped name in a gate, but not in an expression.
static bool needs_alias(const Writer *writer, Lit lit) {
  uint32_t label = labels_of_lit(&writer->labels, lit);
  return label != NOT_FOUND && writer->spellings[label] == SPELL_BUS_BIT &&
         !verilog_is_plain_name(bus_name(labels_text(&writer->labels, label)));
}

static void put_operand(const Writer *writer, Lit lit) {
  if (lit <= LIT_TRUE) {
    sink_text(writer->sink, lit == LIT_TRUE ? "1'b1" : "1'b0");
    return;
  }
  if (lit_negated(lit))
    sink_char(writer->sink, '~');
  if (needs_alias(writer, lit_regular(lit)))
    labels_put_internal(writer->sink, &writer->labels, lit_regular(lit));
  else
    put_net(writer, lit_regular(lit));
}

static Shape shape_of(const PortGroup *group) {
  return (Shape){group->is_bus, group->left, group->right};
}

static uint32_t label_in(const Writer *writer, const PortGroup *group, uint32_t bit) {
  const Labels *labels = &writer->labels;
  uint32_t index = group->first.index + bit;
  return group->first.kind == PORT_INPUT ? labels_of_port(labels, (Port){PORT_INPUT, index})
                                         : labels->of_output.at[labels->outputs.at[index]];
}

// Whether the bits are still named after their bus, and are all registers or all wires.
static bool is_intact(const Writer *writer, const PortGroup *bus, NameTable *bus_names) {
  const Labels *labels = &writer->labels;
  uint32_t first = label_in(writer, bus, 0), known = names_count(bus_names);
  Span name = bus_name(labels_text(labels, first));
  if (!name.size || names_find(&labels->table, name) != NOT_FOUND ||
      names_add(bus_names, name) != known)
    return false;
  for (uint32_t bit = 0; bit < shape_width(shape_of(bus)); bit++) {
    uint32_t label = label_in(writer, bus, bit);
    const char *text = labels_text(labels, label);
    char index[DECIMAL_DIGITS + sizeof "[]"];
    (void)snprintf(index, sizeof index, "[%u]", shape_index(shape_of(bus), bit));
    if (strncmp(text, name.at, name.size) != 0 || strcmp(text + name.size, index) != 0 ||
        writer->is_register[label] != writer->is_register[first])
      return false;
  }
  return true;
}

// Keeps the port list that was read; other ports, and the bits of spoilt buses, stand alone.
static void choose_groups(Writer *writer, Warnings *warnings) {
  const Netlist *netlist = writer->netlist;
  uint32_t totals[] = {[PORT_INPUT] = netlist_count(netlist, PORT_INPUT),
                       [PORT_OUTPUT] = writer->labels.outputs.count};
  uint32_t done[PORT_OUTPUT + 1] = {0}, spoilt = 0;
  PortGroup *groups =
      NEW_ARRAY(writer->labels.scope, PortGroup, (size_t)totals[PORT_INPUT] + totals[PORT_OUTPUT]);
  NameTable bus_names = names_new(writer->labels.scope);
  for (size_t i = 0; i < netlist->group_count; i++) {
    const PortGroup *group = &netlist->groups[i];
    PortKind kind = group->first.kind;
    uint32_t width = shape_width(shape_of(group));
    bool keep = group->is_bus && is_intact(writer, group, &bus_names);
    spoilt += group->is_bus && !keep;
    if (keep)
      groups[writer->group_count++] = *group;
    for (uint32_t bit = 0; bit < width; bit++, done[kind]++) {
      if (keep)
        writer->spellings[label_in(writer, group, bit)] =
            width > 1 ? SPELL_BUS_BIT : SPELL_LONE_BIT;
      else
        groups[writer->group_count++] = (PortGroup){.first = {kind, done[kind]}};
    }
  }
  for (PortKind kind = PORT_INPUT; kind <= PORT_OUTPUT; kind++)
    while (done[kind] < totals[kind])
      groups[writer->group_count++] = (PortGroup){.first = {kind, done[kind]++}};
  writer->groups = groups;
  if (spoilt)
    warnings_add(warnings, "%s: buses whose bits no longer belong together are split (%u in all)",
                 writer->sink->name, spoilt);
}

static void declare_group(const Writer *writer, const char *keyword, const PortGroup *group) {
  sink_text(writer->sink, keyword);
  if (group->is_bus)
    sink_printf(writer->sink, "[%u:%u] ", group->left, group->right);
  put_label(writer, label_in(writer, group, 0), true);
  sink_text(writer->sink, ";\n");
}

static void write_ports(Writer *writer) {
  Sink *sink = writer->sink;
  Span model = span_of(labels_model(&writer->labels, &RULES));
  const char *clock = writer->implicit_clock == NOT_FOUND
                          ? NULL
                          : labels_text(&writer->labels, writer->implicit_clock);
  sink_text(sink, "module ");
  put_name(sink, model, !verilog_is_plain_name(model));
  sink_text(sink, " (");
  for (size_t i = 0; i < writer->group_count; i++) {
    sink_text(sink, i ? ",\n    " : "\n    ");
    put_label(writer, label_in(writer, &writer->groups[i], 0), true);
  }
  if (clock)
    sink_printf(sink, "%s\n    %s", writer->group_count ? "," : "", clock);
  sink_text(sink, ");\n");
  for (size_t i = 0; i < writer->group_count; i++) {
    const PortGroup *group = &writer->groups[i];
    declare_group(writer, group->first.kind == PORT_INPUT ? "  input " : "  output ", group);
    if (group->is_bus && writer->is_register[label_in(writer, group, 0)])
      declare_group(writer, "  reg ", group);
  }
  if (clock)
    sink_printf(sink, "  " VERILOG_IMPLICIT_CLOCK " input %s;\n", clock);
}

static void declare_label(const Writer *writer, const char *keyword, uint32_t label) {
  sink_text(writer->sink, keyword);
  put_label(writer, label, false);
  sink_text(writer->sink, ";\n");
}

static void write_declarations(const Writer *writer, const bool *next_state_nets) {
  const Labels *labels = &writer->labels;
  const Circuit *logic = writer->netlist->logic;
  for (uint32_t i = 0; i < netlist_count(writer->netlist, PORT_LATCH); i++) {
    uint32_t label = labels_of_port(labels, (Port){PORT_LATCH, i});
    if (writer->spellings[label] <= SPELL_ESCAPED)
      declare_label(writer, "  reg ", label);
  }
  for (uint32_t i = 0; i < labels->buffered.count; i++)
    if (netlist_output_port(writer->netlist, labels->buffered.at[i]).kind == PORT_CLOCK)
      declare_label(writer, "  wire ", labels->of_output.at[labels->buffered.at[i]]);
  for (Lit lit = 0; lit < lit_of(logic->count); lit++) {
    if (next_state_nets[lit] || needs_alias(writer, lit) ||
        (!lit_negated(lit) && circuit_is_gate(logic, lit_node(lit)))) {
      sink_text(writer->sink, "  wire ");
      labels_put_internal(writer->sink, labels, lit);
      sink_text(writer->sink, ";\n");
    }
  }
}

static void write_aliases(const Writer *writer) {
  const Vec *inputs = &writer->netlist->logic->inputs;
  for (uint32_t i = 0; i < inputs->count; i++) {
    Lit lit = lit_of(inputs->at[i]);
    if (!needs_alias(writer, lit))
      continue;
    sink_text(writer->sink, "  buf (");
    labels_put_internal(writer->sink, &writer->labels, lit);
    sink_text(writer->sink, ", ");
    put_net(writer, lit);
    sink_text(writer->sink, ");\n");
  }
}

// Completes "assign net"; `b` may be LIT_NONE.
static void write_value(const Writer *writer, Lit a, Lit b) {
  sink_text(writer->sink, " = ");
  put_operand(writer, a);
  if (b != LIT_NONE) {
    sink_text(writer->sink, " & ");
    put_operand(writer, b);
  }
  sink_text(writer->sink, ";\n");
}

static void write_assignments(const Writer *writer, const bool *next_state_nets) {
  const Labels *labels = &writer->labels;
  const Circuit *logic = writer->netlist->logic;
  for (Lit lit = 0; lit < lit_of(logic->count); lit++) {
    Node node = lit_node(lit);
    bool is_gate = !lit_negated(lit) && circuit_is_gate(logic, node);
    if (!is_gate && !next_state_nets[lit])
      continue;
    sink_text(writer->sink, "  assign ");
    put_net(writer, lit);
    write_value(writer, is_gate ? circuit_fanin(logic, node, 0) : lit,
                is_gate ? circuit_fanin(logic, node, 1) : LIT_NONE);
  }
  for (uint32_t i = 0; i < labels->buffered.count; i++) {
    sink_text(writer->sink, "  assign ");
    put_label(writer, labels->of_output.at[labels->buffered.at[i]], false);
    write_value(writer, logic->outputs.at[labels->buffered.at[i]], LIT_NONE);
  }
}

static void write_flip_flop(const Writer *writer, uint32_t index) {
  Sink *sink = writer->sink;
  const Latch *latch = &writer->netlist->latches[index];
  uint32_t label = labels_of_port(&writer->labels, (Port){PORT_LATCH, index});
  sink_text(sink,
            latch->type == LATCH_FALLING_EDGE ? "  always @(negedge " : "  always @(posedge ");
  put_label(writer,
            latch->clock == NO_CLOCK
                ? writer->implicit_clock
                : labels_of_port(&writer->labels, (Port){PORT_CLOCK, latch->clock}),
            false);
  sink_text(sink, ") ");
  put_label(writer, label, false);
  sink_text(sink, " <= ");
  put_net(writer, netlist_next(writer->netlist, index));
  sink_text(sink, ";\n");
  if (latch->reset <= RESET_ONE) {
    sink_text(sink, "  initial ");
    put_label(writer, label, false);
    write_value(writer, latch->reset == RESET_ONE ? LIT_TRUE : LIT_FALSE, LIT_NONE);
  }
}

static void classify_labels(Writer *writer) {
  const Labels *labels = &writer->labels;
  uint32_t count = names_count(&labels->table);
  writer->spellings = NEW_ARRAY(labels->scope, uint8_t, count);
  writer->is_register = NEW_ZEROED(labels->scope, bool, count);
  for (uint32_t i = 0; i < count; i++)
    writer->spellings[i] =
        verilog_is_plain_name(span_of(labels_text(labels, i))) ? SPELL_PLAIN : SPELL_ESCAPED;
  for (uint32_t i = 0; i < netlist_count(writer->netlist, PORT_LATCH); i++)
    writer->is_register[labels_of_port(labels, (Port){PORT_LATCH, i})] = true;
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

void verilog_write(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  Writer writer = {sink, netlist, .labels = labels_new(sink, netlist, &RULES, warnings)};
  writer.implicit_clock = add_implicit_clock(&writer, warnings);
  classify_labels(&writer);
  choose_groups(&writer, warnings);
  const bool *next_state_nets = labels_extra_nets(&writer.labels);
  write_ports(&writer);
  write_declarations(&writer, next_state_nets);
  write_aliases(&writer);
  write_assignments(&writer, next_state_nets);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    write_flip_flop(&writer, i);
  sink_text(sink, "endmodule\n");
  scope_release(writer.labels.scope);
}
