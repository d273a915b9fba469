#include "verify/miter.h"

// Ports of the same name are partners, and those that are left pair up in order.
static uint32_t *match_ports(Scope *scope, const Netlist *a, const Netlist *b, PortKind kind,
                             Warnings *warnings) {
  uint32_t count = netlist_count(a, kind);
  if (count != netlist_count(b, kind))
    scope_fail(scope, STATUS_BAD_INPUT,
               "the ports cannot be matched: the %s count is %u in the first netlist and %u in "
               "the second",
               port_kind_name(kind), count, netlist_count(b, kind));
  uint32_t *partners = NEW_ARRAY(scope, uint32_t, count);
  Scope *work = scope_child(scope);
  bool *taken = NEW_ZEROED(work, bool, count);
  PortIndex index = port_index_new(work, b, kind);
  for (uint32_t i = 0; i < count; i++) {
    const char *name = netlist_name(a, (Port){kind, i});
    uint32_t partner = name ? port_index_find(&index, span_of(name)) : NOT_FOUND;
    partners[i] = partner != NOT_FOUND && !taken[partner] ? partner : NOT_FOUND;
    if (partners[i] != NOT_FOUND)
      taken[partner] = true;
  }

  bool warned = false;
  for (uint32_t i = 0, next = 0; i < count; i++) {
    if (partners[i] != NOT_FOUND)
      continue;
    while (taken[next])
      next++;
    partners[i] = next++;
    const char *name = netlist_name(a, (Port){kind, i});
    const char *other = netlist_name(b, (Port){kind, partners[i]});
    if (!warned && name && other && port_index_find(&index, span_of(name)) == NOT_FOUND) {
      warnings_add(warnings, "%s names differ, so those ports are matched by order: '%s' with '%s'",
                   port_kind_name(kind), name, other);
      warned = true;
    }
  }
  scope_release(work);
  return partners;
}

static void copy_logic(Miter *miter, const Netlist *a, const Netlist *b) {
  size_t gates = (size_t)circuit_gate_count(a->logic) + circuit_gate_count(b->logic);
  circuit_reserve(miter->circuit, 1 + a->logic->inputs.count + gates);
  circuit_reserve_table(miter->circuit, gates);
  for (uint32_t i = 0; i < a->logic->inputs.count; i++) {
    Port port = netlist_input_port(a, i);
    Port partner = {port.kind, miter->partners[port.kind][port.index]};
    Lit input = circuit_add_input(miter->circuit);
    miter->images[0][lit_node(netlist_lit(a, port))] = input;
    miter->images[1][lit_node(netlist_lit(b, partner))] = input;
  }
  circuit_copy_gates(miter->circuit, a->logic, miter->images[0]);
  circuit_copy_gates(miter->circuit, b->logic, miter->images[1]);
}

static void add_pair(Miter *miter, const Netlist *a, uint32_t in_a, const Netlist *b,
                     uint32_t in_b) {
  vec_push(&miter->circuit->outputs, lit_map(miter->images[0], a->logic->outputs.at[in_a]));
  vec_push(&miter->circuit->outputs, lit_map(miter->images[1], b->logic->outputs.at[in_b]));
  vec_push(&miter->pairs, in_a);
}

static void pair_sinks(Miter *miter, const Netlist *a, const Netlist *b, PortKind kind) {
  for (uint32_t i = 0; i < netlist_count(a, kind); i++) {
    uint32_t partner = miter->partners[kind][i];
    uint32_t size = kind == PORT_JUSTICE ? a->justice_sizes.at[i] : 1;
    if (kind == PORT_JUSTICE && size != b->justice_sizes.at[partner])
      scope_fail(miter->circuit->scope, STATUS_BAD_INPUT,
                 "the ports cannot be matched: justice property %u differs in length", i);
    for (uint32_t offset = 0; offset < size; offset++)
      add_pair(miter, a, netlist_position(a, (Port){kind, i}) + offset, b,
               netlist_position(b, (Port){kind, partner}) + offset);
  }
}

// Clocks pair up through the latches that they drive, whatever they are called.
static void pair_latches(Scope *scope, Miter *miter, const Netlist *a, const Netlist *b) {
  Vec paired = vec_new(scope);
  vec_fill(&paired, netlist_count(a, PORT_CLOCK), NO_CLOCK);
  for (uint32_t i = 0; i < netlist_count(a, PORT_LATCH); i++) {
    Latch latch = a->latches[i], partner = b->latches[miter->partners[PORT_LATCH][i]];
    add_pair(miter, a, latch.next, b, partner.next);
    if (latch.clock == NO_CLOCK || partner.clock == NO_CLOCK ||
        paired.at[latch.clock] == partner.clock)
      continue;
    paired.at[latch.clock] = partner.clock;
    add_pair(miter, a, netlist_position(a, (Port){PORT_CLOCK, latch.clock}), b,
             netlist_position(b, (Port){PORT_CLOCK, partner.clock}));
  }
}

Miter miter_new(Scope *scope, const Netlist *a, const Netlist *b, Warnings *warnings) {
  Miter miter = {.circuit = circuit_new(scope), .pairs = vec_new(scope)};
  for (PortKind kind = 0; kind < PORT_CLOCK; kind++)
    miter.partners[kind] = match_ports(scope, a, b, kind, warnings);
  miter.images[0] = NEW_ARRAY(scope, Lit, a->logic->count);
  miter.images[1] = NEW_ARRAY(scope, Lit, b->logic->count);
  copy_logic(&miter, a, b);
  for (PortKind kind = PORT_OUTPUT; kind < PORT_CLOCK; kind++)
    pair_sinks(&miter, a, b, kind);
  pair_latches(scope, &miter, a, b);
  return miter;
}
