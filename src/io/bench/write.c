#include "io/bench/bench.h"

#include "io/nets/labels.h"

#include <string.h>

// ABC reads only ASCII, and takes any line that starts with INPUT or OUTPUT for a port.
static bool mend_name(char *name, size_t size, PortKind kind) {
  for (size_t i = 0; i < size; i++)
    if (bench_is_separator(name[i]) || (uint8_t)name[i] > '~')
      name[i] = '_';
  return kind != PORT_INPUT && (strncmp(name, "INPUT", strlen("INPUT")) == 0 ||
                                strncmp(name, "OUTPUT", strlen("OUTPUT")) == 0);
}

static const LabelRules RULES = {"BENCH", mend_name, .input_can_be_output = true,
                                 .repeats_outputs = true};

static void write_interface(Sink *sink, Labels *labels) {
  const Netlist *netlist = labels->netlist;
  static const char *const flip_flops[] = {[RESET_ZERO] = " = DFF0(",
                                           [RESET_ONE] = " = DFF1(",
                                           [RESET_DONT_CARE] = " = DFF(",
                                           [RESET_UNKNOWN] = " = DFF("};
  if (netlist->model)
    sink_printf(sink, "# %s\n", labels_model(labels, sink->name, NULL));
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_INPUT); i++)
    sink_printf(sink, "INPUT(%s)\n",
                labels_text(labels, labels_of_port(labels, (Port){PORT_INPUT, i})));
  for (uint32_t i = 0; i < labels->outputs.count; i++)
    sink_printf(sink, "OUTPUT(%s)\n",
                labels_text(labels, labels->of_output.at[labels->outputs.at[i]]));
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++) {
    labels_put(sink, labels, netlist_lit(netlist, (Port){PORT_LATCH, i}));
    sink_text(sink, flip_flops[netlist->latches[i].reset]);
    labels_put(sink, labels, netlist_next(netlist, i));
    sink_text(sink, ")\n");
  }
}

// Completes a line that starts with a net's name, so that the net carries `lit`.
static void write_copy(Sink *sink, const Labels *labels, Lit lit) {
  if (lit <= LIT_TRUE) {
    sink_text(sink, lit == LIT_TRUE ? " = vdd\n" : " = gnd\n");
    return;
  }
  sink_text(sink, lit_negated(lit) ? " = NOT(" : " = BUFF(");
  labels_put(sink, labels, lit_regular(lit));
  sink_text(sink, ")\n");
}

static void define_once(Sink *sink, const Labels *labels, bool *defined, Lit lit) {
  if (defined[lit] || !(lit_negated(lit) || lit == LIT_FALSE))
    return;
  defined[lit] = true;
  labels_put(sink, labels, lit);
  write_copy(sink, labels, lit);
}

static void write_gate(Sink *sink, const Labels *labels, bool *defined, Node node) {
  Lit a = circuit_fanin(labels->netlist->logic, node, 0);
  Lit b = circuit_fanin(labels->netlist->logic, node, 1);
  bool as_nor = lit_negated(a) && lit_negated(b);
  a = lit_not_if(a, as_nor);
  b = lit_not_if(b, as_nor);
  define_once(sink, labels, defined, a);
  define_once(sink, labels, defined, b);
  labels_put(sink, labels, lit_of(node));
  sink_text(sink, as_nor ? " = NOR(" : " = AND(");
  labels_put(sink, labels, a);
  sink_text(sink, ", ");
  labels_put(sink, labels, b);
  sink_text(sink, ")\n");
}

void bench_write(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  const Circuit *logic = netlist->logic;
  Labels labels = labels_new(sink, netlist, &RULES, warnings);
  write_interface(sink, &labels);
  bool *defined = NEW_ZEROED(labels.scope, bool, lit_of(logic->count));
  for (Node node = 1; node < logic->count; node++)
    if (circuit_is_gate(logic, node))
      write_gate(sink, &labels, defined, node);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    define_once(sink, &labels, defined, netlist_next(netlist, i));
  for (uint32_t i = 0; i < labels.buffered.count; i++) {
    uint32_t output = labels.buffered.at[i];
    sink_text(sink, labels_text(&labels, labels.of_output.at[output]));
    write_copy(sink, &labels, logic->outputs.at[output]);
  }
  scope_release(labels.scope);
}
