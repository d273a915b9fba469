#include "io/blif/blif.h"

#include "io/nets/labels.h"

#include <string.h>

enum { NAMES_PER_LINE = 8 };

// A final backslash would join lines, and NIL as a clock means that there is none.
static bool mend_name(char *name, size_t size, PortKind kind) {
  (void)kind;
  for (size_t i = 0; i < size; i++)
    if (name[i] == '#' || (name[i] == '\\' && i + 1 == size))
      name[i] = '_';
  return strcmp(name, "NIL") == 0;
}

static const LabelRules RULES = {"BLIF", mend_name, .input_can_be_output = true};

static void put_port(Sink *sink, const char *directive, uint32_t place, const char *label) {
  if (place % NAMES_PER_LINE == 0) {
    sink_char(sink, '\n');
    sink_text(sink, directive);
  }
  sink_char(sink, ' ');
  sink_text(sink, label);
}

static void write_interface(Sink *sink, Labels *labels) {
  sink_printf(sink, ".model %s", labels_model(labels, &RULES));
  for (uint32_t i = 0; i < netlist_count(labels->netlist, PORT_INPUT); i++)
    put_port(sink, ".inputs", i,
             labels_text(labels, labels_of_port(labels, (Port){PORT_INPUT, i})));
  for (uint32_t i = 0; i < labels->outputs.count; i++)
    put_port(sink, ".outputs", i, labels_text(labels, labels->of_output.at[labels->outputs.at[i]]));
  sink_char(sink, '\n');
}

static void write_latch(Sink *sink, const Labels *labels, uint32_t index) {
  const Latch *latch = &labels->netlist->latches[index];
  sink_text(sink, ".latch ");
  labels_put(sink, labels, netlist_next(labels->netlist, index));
  sink_printf(sink, " %s", labels_text(labels, labels_of_port(labels, (Port){PORT_LATCH, index})));
  if (latch->type != LATCH_UNTYPED || latch->clock != NO_CLOCK)
    sink_printf(
        sink, " %s %s",
        blif_latch_type(latch->type == LATCH_UNTYPED ? LATCH_RISING_EDGE : latch->type),
        latch->clock == NO_CLOCK
            ? "NIL"
            : labels_text(labels, labels_of_port(labels, (Port){PORT_CLOCK, latch->clock})));
  sink_printf(sink, " %d\n", latch->reset);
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
  if (label)
    sink_text(sink, label);
  else
    labels_put(sink, labels, own);
  sink_char(sink, '\n');
  sink_write(sink, row, (size_t)(value - row));
  if (!is_false)
    sink_text(sink, value == row ? "1\n" : " 1\n");
}

void blif_write(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  const Circuit *logic = netlist->logic;
  Labels labels = labels_new(sink, netlist, &RULES, warnings);
  write_interface(sink, &labels);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    write_latch(sink, &labels, i);
  for (Node node = 1; node < logic->count; node++) {
    Lit fanins[] = {circuit_fanin(logic, node, 0), circuit_fanin(logic, node, 1)};
    if (circuit_is_gate(logic, node))
      write_product(sink, &labels, fanins, 2, NULL, lit_of(node));
  }
  const bool *needed = labels_next_state_nets(&labels);
  for (Lit lit = 0; lit < lit_of(logic->count); lit++)
    if (needed[lit])
      write_product(sink, &labels, &lit, 1, NULL, lit);
  for (uint32_t i = 0; i < labels.buffered.count; i++) {
    uint32_t output = labels.buffered.at[i];
    write_product(sink, &labels, &logic->outputs.at[output], 1,
                  labels_text(&labels, labels.of_output.at[output]), LIT_NONE);
  }
  sink_text(sink, ".end\n");
  scope_release(labels.scope);
}
