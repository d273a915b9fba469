// A whole design: combinational logic and its interface. The logic's inputs are the primary inputs,
// latch states and nets that boxes drive; its outputs are all that must keep its function. The
// interface knows them by position alone, so any circuit with the same inputs and outputs can take
// the logic's place.
#pragma once

#include "aig/circuit.h"
#include "netlist/instances.h"
#include "netlist/mapping.h"
#include "netlist/port_timing.h"

// The values are BLIF's. AIGER's "uninitialised" is RESET_UNKNOWN.
typedef enum { RESET_ZERO, RESET_ONE, RESET_DONT_CARE, RESET_UNKNOWN } LatchReset;

typedef enum {
  LATCH_UNTYPED,
  LATCH_FALLING_EDGE,
  LATCH_RISING_EDGE,
  LATCH_ACTIVE_HIGH,
  LATCH_ACTIVE_LOW,
  LATCH_ASYNCHRONOUS,
} LatchType;

#define NO_CLOCK UINT32_MAX

typedef struct {
  uint32_t next;  // position among the logic's outputs
  uint32_t clock; // index of a PORT_CLOCK, or NO_CLOCK for the global one
  uint8_t reset;  // a LatchReset
  uint8_t type;   // a LatchType
} Latch;

// One declaration in a Verilog port list: a run of primary inputs or outputs, the least
// significant bit (index `right`) first, as in ABC and Yosys.
typedef struct {
  Port first;
  Shape shape;   // each bit of a bus is named `name[index]`
  bool is_inout; // a run of outputs; see also Netlist.inouts
} PortGroup;

typedef struct {
  Scope *scope; // its own, a child of the one given to netlist_new
  Circuit *logic;
  Mapping *mapping; // NULL, or the same logic as tables or cells
  // NULL, or a circuit with the logic's inputs and outputs: 1 where an output may take any value.
  Circuit *dont_cares;
  PortTiming *timing; // NULL if all inputs arrive at 0 and nothing else is known
  bool two_level;     // read from a truth table or a PLA, so that the logic's depth means nothing
  Vec positions[ALL_PORT_KINDS]; // among the logic's inputs (sources) or outputs (the rest)
  Vec names[ALL_PORT_KINDS];     // offsets in `pool`, 0 for none; may end early
  Vec input_ports, sink_ports;   // the packed port of each input and each output of the logic
  Vec justice_sizes;             // a justice property's outputs follow one another
  Latch *latches;
  size_t latch_capacity;
  Instances instances;
  Vec box_resets; // per PORT_FROM_BOX: a LatchReset
  Vec inouts;     // the inputs that are the same port as the output of their name
  Vec kept_nets;  // the inputs of the logic whose nets the designer has marked to stay
  NamePool pool;
  bool names_are_nets;          // so outputs of one name are one output, listed several times
  bool format_lacks_properties; // so outputs may stand for them
  const char *model;            // may be NULL
  Span comments;                // AIGER's comment section
  Span extensions;              // AIGER's binary records that stay true whatever the logic
  PortGroup *groups;            // the port list, if read from Verilog
  size_t group_count;
} Netlist;

Netlist *netlist_new(Scope *parent);
void netlist_release(Netlist *netlist);
// Releases the logic and adopts `logic`, which has the same inputs and outputs in the same order
// and lives in netlist->scope.
void netlist_replace_logic(Netlist *netlist, Circuit *logic);

// Building. Ports come in any order, mixed with gates added to `logic`. A call that fails leaves
// the netlist as it was.

// Makes room for this many more ports of each kind.
void netlist_reserve(Netlist *netlist, const uint32_t counts[PORT_KINDS]);
Lit netlist_add_input(Netlist *netlist);
// Returns its state. It is untyped and keeps its value until netlist_set_next says otherwise.
Lit netlist_add_latch(Netlist *netlist, LatchReset reset);
// `reset` is its initial value, if a flip-flop drives it.
Lit netlist_add_box_net(Netlist *netlist, LatchReset reset);
// Adds a port of any other kind but a justice property, and returns its index.
uint32_t netlist_add_sink(Netlist *netlist, PortKind kind, Lit lit);
uint32_t netlist_add_justice(Netlist *netlist, const Lit *lits, uint32_t count);
// The name is copied, and has no NUL in it. An empty one removes the name.
void netlist_set_name(Netlist *netlist, Port port, Span name);
void netlist_set_model(Netlist *netlist, Span name);

static inline void netlist_set_next(Netlist *netlist, uint32_t latch, Lit next) {
  netlist->logic->outputs.at[netlist->latches[latch].next] = next;
}

// Looking up.

static inline uint32_t netlist_count(const Netlist *netlist, PortKind kind) {
  return netlist->positions[kind].count;
}
static inline uint32_t netlist_instance_count(const Netlist *netlist) {
  return netlist->instances.count;
}
// The port's position among the logic's inputs (sources) or outputs (the rest).
static inline uint32_t netlist_position(const Netlist *netlist, Port port) {
  return netlist->positions[port.kind].at[port.index];
}
// A source's literal, or what drives any other port but a justice property.
static inline Lit netlist_lit(const Netlist *netlist, Port port) {
  uint32_t position = netlist_position(netlist, port);
  return port_is_source(port.kind) ? lit_of(netlist->logic->inputs.at[position])
                                   : netlist->logic->outputs.at[position];
}
static inline Lit netlist_next(const Netlist *netlist, uint32_t latch) {
  return netlist->logic->outputs.at[netlist->latches[latch].next];
}
// NULL if it has none. Valid until a name is set.
static inline const char *netlist_name(const Netlist *netlist, Port port) {
  const Vec *names = &netlist->names[port.kind];
  return port.index < names->count && names->at[port.index]
             ? netlist->pool.bytes + names->at[port.index]
             : NULL;
}
// The port to which an input or an output of the logic belongs.
Port netlist_input_port(const Netlist *netlist, uint32_t position);
Port netlist_output_port(const Netlist *netlist, uint32_t position);
// Whether it is a primary input, or the complement of one.
bool netlist_is_input(const Netlist *netlist, Lit lit);
// A view, which borrows from `netlist`, in which properties are further outputs without names, as
// in the formats that have none.
Netlist netlist_without_properties(Scope *scope, const Netlist *netlist);
// "input", "latch", "output", "bad state" and so on.
const char *port_kind_name(PortKind kind);
