// The mapped network that is edited: gates with fanouts, levels and times.
//
// Node 0 is constant false and nodes 1 to `inputs` are the inputs. No live gate is dangling, and
// its level is above its fanins'. Arrivals may be too late, and required times too early, until
// the network is next loaded. Adding a gate may move the others.
#pragma once

#include "aig/level_queue.h"
#include "aig/node_set.h"
#include "map/target/target.h"
#include "timing/constraints.h"

// A connection into a gate: TABLE_MOST_INPUTS times the gate, plus the input. 0 ends a list.
typedef uint32_t GatePin;

typedef struct {
  LocalFunction local; // over signals
  uint32_t function;   // of the library
  uint32_t refs;       // fanouts and outputs
  uint32_t level;
  Lit forward; // the signal that replaced it, or LIT_NONE
  bool is_output, is_dead;
  GatePin first_out;
  const Price *price;
  Time arrival, required;
  uint32_t rank, last_rank; // as in timing/constraints.h, and kept up like those two
  Node through_box;         // an input that a white box computes from this node, or 0

  GatePin next_out[TABLE_MOST_INPUTS], previous_out[TABLE_MOST_INPUTS];
} Gate;

typedef struct {
  Scope *scope;
  const Target *target;
  Gate *gates;
  size_t capacity;
  Node inputs, count;
  bool timed;
  Vec outputs; // signals that may have been replaced since
  LevelQueue queue;
  Vec stack;
} MappedNetwork;

MappedNetwork net_new(Scope *scope, const Target *target);
// Every gate of the mapping has a table, and none is dangling. The timing has no ports.
void net_load(MappedNetwork *net, const Mapping *mapping, const Timing *timing);
// The live gates, in depth-first order.
Mapping *net_save(Scope *parent, MappedNetwork *net);

// A gate that nothing uses yet. For tables, `function` is ignored.
Lit net_add(MappedNetwork *net, const LocalFunction *local, uint32_t function);
// Gives the gate other fanins, none of them in its TFO, and deletes what is left dangling.
void net_rewire(MappedNetwork *net, Node gate, const LocalFunction *local, uint32_t function);
// Moves the gate's fanouts and outputs to `lit`. Only tables can take in a complement.
void net_replace(MappedNetwork *net, Node node, Lit lit);
// Lowers the gate's level and arrival to what its fanins now need.
void net_refresh(MappedNetwork *net, Node node);

static inline bool net_is_gate(const MappedNetwork *net, Node node) {
  return node > net->inputs;
}
static inline Node net_fanin(const MappedNetwork *net, Node gate, uint32_t input) {
  return lit_node(net->gates[gate].local.inputs[input]);
}
static inline Node pin_gate(GatePin pin) {
  return pin / TABLE_MOST_INPUTS;
}
static inline GatePin net_next_pin(const MappedNetwork *net, GatePin pin) {
  return net->gates[pin_gate(pin)].next_out[pin % TABLE_MOST_INPUTS];
}
