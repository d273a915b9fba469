// What the readers of named nets share: a wiring, its nets by name, and the ports declared so far.
// Whatever the file's order, the netlist gets primary inputs, then latches, then boxes' nets.
#pragma once

#include "io/nets/calls.h"
#include "io/nets/options.h"
#include "netlist/netlist.h"

typedef struct {
  Lit state, next, clock; // nets; `clock` is LIT_NONE for the global one
  LatchType type;
  LatchReset reset;
  uint32_t name, clock_name; // from builder_keep_name; a clock may have 0
} LatchWiring;

typedef struct {
  const Source *source;
  const ReadOptions *options;
  Netlist *netlist;
  Wiring wiring;
  NameTable names; // of the model being read
  Vec nets;        // per name
  NamePool kept_names;
  Vec outputs, output_names;
  LatchWiring *latches;
  size_t latch_count, latch_capacity;
  Calls calls;
  Vec resets;    // per vertex: a LatchReset; may end early
  Vec kept_nets; // pairs of a net and its name from builder_keep_name
  Vec inouts;    // the nets of ports that either side may drive
} Builder;

// `netlist` is empty.
Builder builder_new(const Source *source, const ReadOptions *options, Netlist *netlist);
// Starts a model with names of its own, which `scope` will hold.
void builder_enter_model(Builder *builder, Scope *scope);

// The net of this name, which lies in the source. The first mention makes it.
Lit builder_net(Builder *builder, Span name);
// Gives a net of another model a name in this one. Returns false if the name is taken.
bool builder_bind(Builder *builder, Span name, Lit net);
uint32_t builder_keep_name(Builder *builder, Span name);

// `at` is the statement's place in the source.
void builder_add_input(Builder *builder, Lit net, Span name, const char *at);
void builder_add_output(Builder *builder, Lit net, Span name);
void builder_add_latch(Builder *builder, LatchWiring latch, const char *at);
// The designer wants this net to stay; see keep.h.
void builder_keep_net(Builder *builder, Lit net, Span name);
// Gives an initial value to the flip-flop that drives this net, or to the net if nothing does.
void builder_set_reset(Builder *builder, Lit net, LatchReset reset);
static inline Calls *builder_calls(Builder *builder) {
  builder->calls.wiring = &builder->wiring;
  return &builder->calls;
}

void builder_finish(Builder *builder, Resolution resolution, Warnings *warnings);

// A gate of any number of inputs that BENCH and Verilog both have.
typedef struct {
  const char *name;
  Operator kind;
  bool negated;
} GateType;

// Ignores letter case. NULL if there is no such gate.
const GateType *gate_type_find(Span name);
