#include "netlist/netlist.h"

#include <string.h>

Netlist *netlist_new(Scope *parent) {
  Scope *scope = scope_child(parent);
  Netlist *netlist = NEW(scope, Netlist);
  netlist->scope = scope;
  netlist->logic = circuit_new(scope);
  for (PortKind kind = 0; kind < ALL_PORT_KINDS; kind++)
    netlist->positions[kind] = netlist->names[kind] = vec_new(scope);
  netlist->input_ports = netlist->sink_ports = netlist->justice_sizes = vec_new(scope);
  netlist->box_resets = netlist->inouts = netlist->kept_nets = vec_new(scope);
  netlist->instances = instances_new(scope);
  netlist->pool = pool_new(scope);
  return netlist;
}

void netlist_release(Netlist *netlist) {
  scope_release(netlist->scope);
}

void netlist_replace_logic(Netlist *netlist, Circuit *logic) {
  circuit_release(netlist->logic);
  netlist->logic = logic;
}

static void make_room(Vec *vec, size_t more) {
  vec_reserve(vec, vec->count + more);
}

// Everything that can fail comes before the first change.
static void reserve_ports(Netlist *netlist, PortKind kind, uint32_t count) {
  size_t total = (size_t)netlist_count(netlist, kind) + count;
  if (total > PORT_LIMIT)
    scope_fail(netlist->scope, STATUS_BAD_INPUT, "more than %d ports of one kind (%s)", PORT_LIMIT,
               port_kind_name(kind));
  make_room(&netlist->positions[kind], count);
  if (kind == PORT_LATCH)
    netlist->latches = scope_reserve(netlist->scope, netlist->latches, &netlist->latch_capacity,
                                     total, sizeof(Latch));
}

static void reserve_outputs(Netlist *netlist, size_t count) {
  make_room(&netlist->sink_ports, count);
  make_room(&netlist->logic->outputs, count);
  if (netlist->timing)
    port_timing_reserve(netlist->timing, 0, netlist->timing->outputs + count);
}

void netlist_reserve(Netlist *netlist, const uint32_t counts[PORT_KINDS]) {
  size_t inputs = (size_t)counts[PORT_INPUT] + counts[PORT_LATCH], outputs = 0;
  for (PortKind kind = 0; kind < PORT_KINDS; kind++) {
    reserve_ports(netlist, kind, counts[kind]);
    outputs += kind == PORT_INPUT ? 0 : counts[kind];
  }
  make_room(&netlist->input_ports, inputs);
  make_room(&netlist->logic->inputs, inputs);
  reserve_outputs(netlist, outputs);
}

static uint32_t pack(PortKind kind, uint32_t index) {
  return index * ALL_PORT_KINDS + kind;
}

static Port unpack(uint32_t packed) {
  return (Port){(PortKind)(packed % ALL_PORT_KINDS), packed / ALL_PORT_KINDS};
}

static Lit add_source(Netlist *netlist, PortKind kind) {
  reserve_ports(netlist, kind, 1);
  make_room(&netlist->input_ports, 1);
  if (netlist->timing)
    port_timing_reserve(netlist->timing, (size_t)netlist->timing->inputs + 1, 0);
  Lit lit = circuit_add_input(netlist->logic);
  if (netlist->timing)
    netlist->timing->inputs++;
  vec_push(&netlist->input_ports, pack(kind, netlist_count(netlist, kind)));
  vec_push(&netlist->positions[kind], netlist->input_ports.count - 1);
  return lit;
}

static void push_output(Netlist *netlist, Port port, Lit lit) {
  vec_push(&netlist->sink_ports, pack(port.kind, port.index));
  vec_push(&netlist->logic->outputs, lit);
  if (netlist->timing)
    netlist->timing->outputs++;
}

static uint32_t add_outputs(Netlist *netlist, PortKind kind, const Lit *lits, uint32_t count) {
  reserve_ports(netlist, kind, 1);
  reserve_outputs(netlist, count);
  Port port = {kind, netlist_count(netlist, kind)};
  vec_push(&netlist->positions[kind], netlist->sink_ports.count);
  for (uint32_t i = 0; i < count; i++)
    push_output(netlist, port, lits[i]);
  return port.index;
}

Lit netlist_add_input(Netlist *netlist) {
  return add_source(netlist, PORT_INPUT);
}

Lit netlist_add_latch(Netlist *netlist, LatchReset reset) {
  reserve_outputs(netlist, 1);
  Port port = {PORT_LATCH, netlist_count(netlist, PORT_LATCH)};
  Lit state = add_source(netlist, PORT_LATCH);
  netlist->latches[port.index] =
      (Latch){.next = netlist->sink_ports.count, .clock = NO_CLOCK, .reset = (uint8_t)reset};
  push_output(netlist, port, state);
  return state;
}

Lit netlist_add_box_net(Netlist *netlist, LatchReset reset) {
  make_room(&netlist->box_resets, 1);
  Lit net = add_source(netlist, PORT_FROM_BOX);
  vec_push(&netlist->box_resets, reset);
  return net;
}

uint32_t netlist_add_sink(Netlist *netlist, PortKind kind, Lit lit) {
  return add_outputs(netlist, kind, &lit, 1);
}

uint32_t netlist_add_justice(Netlist *netlist, const Lit *lits, uint32_t count) {
  make_room(&netlist->justice_sizes, 1);
  uint32_t index = add_outputs(netlist, PORT_JUSTICE, lits, count);
  vec_push(&netlist->justice_sizes, count);
  return index;
}

void netlist_set_name(Netlist *netlist, Port port, Span name) {
  Vec *names = &netlist->names[port.kind];
  vec_extend(names, netlist_count(netlist, port.kind), 0);
  names->at[port.index] = name.size ? pool_add(&netlist->pool, name) : 0;
}

void netlist_set_model(Netlist *netlist, Span name) {
  char *copy = NEW_ZEROED(netlist->scope, char, name.size + 1);
  netlist->model = name.size ? memcpy(copy, name.at, name.size) : NULL;
}

Port netlist_input_port(const Netlist *netlist, uint32_t position) {
  return unpack(netlist->input_ports.at[position]);
}

Port netlist_output_port(const Netlist *netlist, uint32_t position) {
  return unpack(netlist->sink_ports.at[position]);
}

bool netlist_is_input(const Netlist *netlist, Lit lit) {
  const Circuit *logic = netlist->logic;
  Node node = lit_node(lit);
  return node && !circuit_is_gate(logic, node) &&
         netlist_input_port(netlist, circuit_input_index(logic, node)).kind == PORT_INPUT;
}

const char *port_kind_name(PortKind kind) {
  static const char *const names[ALL_PORT_KINDS] = {
      "input",
      "latch",
      "output",
      "bad state",
      "constraint",
      "justice property",
      "fairness property",
      "clock",
      "box input",
      "box output",
  };
  return names[kind];
}

Netlist netlist_without_properties(Scope *scope, const Netlist *netlist) {
  Netlist view = *netlist;
  Vec *positions = &view.positions[PORT_OUTPUT], *names = &view.names[PORT_OUTPUT];
  for (PortKind kind = PORT_OUTPUT; kind <= PORT_FAIRNESS; kind++)
    view.positions[kind] = view.names[kind] = vec_new(scope);
  view.justice_sizes = view.sink_ports = vec_new(scope);
  vec_append(&view.sink_ports, netlist->sink_ports.at, netlist->sink_ports.count);
  for (Port port = {PORT_OUTPUT, 0}; port.kind <= PORT_FAIRNESS; port.kind++)
    for (port.index = 0; port.index < netlist_count(netlist, port.kind); port.index++) {
      uint32_t size = port.kind == PORT_JUSTICE ? netlist->justice_sizes.at[port.index] : 1;
      bool is_named = port.kind == PORT_OUTPUT && netlist_name(netlist, port);
      for (uint32_t i = 0; i < size; i++) {
        vec_push(names, is_named ? netlist->names[PORT_OUTPUT].at[port.index] : 0);
        vec_push(positions, netlist_position(netlist, port) + i);
        view.sink_ports.at[vec_top(positions)] = pack(PORT_OUTPUT, positions->count - 1);
      }
    }
  return view;
}
