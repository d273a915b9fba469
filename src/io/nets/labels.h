// The names under which a text format writes a netlist. Each port gets a label that is legal there
// and means one net; gates and inverters get names that no label can have.
#pragma once

#include "io/stream/sink.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"
#include "netlist/network.h"

#include <string.h>

typedef struct {
  const char *title; // of the format
  // Mends a name that has no white space or control character, keeping its size, or returns true
  // if it needs a '_' in front.
  bool (*mend)(char *name, size_t size, PortKind kind);
  // Per input of the logic: whether it is a register, which cannot be in one bus with a wire. NULL
  // if the format has no buses.
  bool *(*find_registers)(Scope *scope, const Netlist *netlist);
  bool input_can_be_output;
  bool writes_mapping;
  bool names_instances; // their names must differ from those of nets
  bool repeats_outputs; // an output may be listed twice
} LabelRules;

typedef struct {
  Scope *scope; // the caller releases it
  const Netlist *netlist;
  const LabelRules *rules;
  Network network; // what is written; all literals here are its own
  NameTable table;
  Vec of_input;         // per input of the logic: a number in `table`
  Vec of_output;        // per output of the logic; NOT_FOUND for a next state, and most pins
  Vec of_gate;          // per node of a mapping: the label of an output that it is, or NOT_FOUND
  Vec of_instance;      // if the rules name instances; NOT_FOUND for one without a name
  Vec buffered;         // the outputs whose label is no other port's net, and so needs a driver
  Vec outputs;          // those that are written as output ports, in order: properties come last
  uint32_t underscores; // in the names of gates
  uint32_t suffixes;    // the last number used to tell equal names apart
  char *spelling;
  size_t spelling_capacity;
} Labels;

// Warns if names had to change.
Labels labels_new(const Sink *sink, const Netlist *netlist, const LabelRules *rules,
                  Warnings *warnings);
// A legal label for the design itself, which none of its instances has as its type. Valid until the
// next change to `labels`. `file` is for the warning that it had to change.
const char *labels_model(Labels *labels, const char *file, Warnings *warnings);
// Adds a label like `name`, which is legal, and returns its number.
uint32_t labels_add(Labels *labels, const char *name);

static inline const char *labels_text(const Labels *labels, uint32_t number) {
  return names_text(&labels->table, number);
}
// A bit of a port that stays a bus has a label such as "a [3]", so "a[3]" is free for a scalar.
static inline bool labels_is_bus_bit(const Labels *labels, uint32_t number) {
  return strchr(labels_text(labels, number), ' ');
}
static inline uint32_t labels_of_port(const Labels *labels, Port port) {
  const Vec *numbers = port_is_source(port.kind) ? &labels->of_input : &labels->of_output;
  return numbers->at[netlist_position(labels->netlist, port)];
}
static inline Lit labels_output(const Labels *labels, uint32_t position) {
  return network_outputs(labels->network)->at[position];
}
static inline Lit labels_next(const Labels *labels, uint32_t latch) {
  return labels_output(labels, labels->netlist->latches[latch].next);
}
// What a port is or is driven by; not for a justice property.
static inline Lit labels_port_lit(const Labels *labels, Port port) {
  uint32_t position = netlist_position(labels->netlist, port);
  return port_is_source(port.kind) ? network_input(labels->network, position)
                                   : labels_output(labels, position);
}
// The label of the net that carries `lit`, or NOT_FOUND if that is an internal one.
uint32_t labels_of_lit(const Labels *labels, Lit lit);
// Writes the name of the net that carries `lit`. The writer must define that net if `lit` is
// negated or constant.
void labels_put(Sink *sink, const Labels *labels, Lit lit);
// Writes the name that such a net has when it has no label.
void labels_put_internal(Sink *sink, const Labels *labels, Lit lit);
// Writes another name that no label can have. `suffix` starts with '_'.
void labels_put_numbered(Sink *sink, const Labels *labels, uint32_t number, const char *suffix);

// Per literal, whether it needs such a net, as an input of a latch, a box, a table or a cell. Only
// latches need nets for constants, unless `all_constants`.
bool *labels_extra_nets(const Labels *labels, bool all_constants);
