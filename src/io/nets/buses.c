#include "io/nets/buses.h"

#include "io/stream/text.h"

// Whether each bit still has the name of the first, with its own index.
static bool is_intact(const Netlist *netlist, const PortGroup *bus) {
  const char *first = netlist_name(netlist, bus->first);
  const char *bracket = first ? strrchr(first, '[') : NULL;
  for (uint32_t bit = 0; bracket && bit < shape_width(bus->shape); bit++) {
    const char *name = netlist_name(netlist, (Port){bus->first.kind, bus->first.index + bit});
    char index[SUFFIX_SIZE];
    (void)snprintf(index, sizeof index, "[%d]", shape_index(bus->shape, bit));
    if (!name || strncmp(name, first, (size_t)(bracket - first)) != 0 ||
        strcmp(name + (bracket - first), index) != 0)
      return false;
  }
  return bracket && bracket > first;
}

static bool is_own_register(const Claims *claims, Port port) {
  const Labels *labels = claims->labels;
  Lit lit = labels_port_lit(labels, port);
  if (lit_negated(lit) || lit == LIT_FALSE || network_is_gate(labels->network, lit_node(lit)))
    return false;
  uint32_t at = network_input_index(labels->network, lit_node(lit));
  const char *name = netlist_name(labels->netlist, netlist_input_port(labels->netlist, at));
  return claims->is_register[at] && name && strcmp(name, netlist_name(labels->netlist, port)) == 0;
}

// The roles that its bits start with, which keep out those that may not share them.
static uint32_t bus_roles(const Claims *claims, const PortGroup *bus) {
  if (bus->first.kind == PORT_INPUT)
    return AS_INPUT;
  uint32_t roles = AS_OUTPUT;
  for (uint32_t bit = 0; bit < shape_width(bus->shape); bit++)
    roles |= is_own_register(claims, (Port){PORT_OUTPUT, bus->first.index + bit}) ? 0 : NO_REGISTER;
  return bus->is_inout ? roles | NO_REGISTER : roles | NO_INPUT;
}

static void claim_bus(Claims *claims, const PortGroup *bus) {
  Labels *labels = claims->labels;
  const char *first = netlist_name(labels->netlist, bus->first);
  char *name = claims_legal_spelling(labels, first, bus->first.kind);
  bool is_changed = strcmp(name, first) != 0;
  char *index = strrchr(name, '[');
  uint32_t whole = names_count(&labels->table), roles = bus_roles(claims, bus);
  if (names_add(&labels->table, span_between(name, index)) != whole)
    return;
  claims_take(claims, whole, LIT_NONE, AS_STATE);
  if (is_changed)
    claims_note_change(claims, bus->first, whole);
  Vec *numbers = bus->first.kind == PORT_INPUT ? &labels->of_input : &labels->of_output;
  for (uint32_t bit = 0; bit < shape_width(bus->shape); bit++) {
    Port port = {bus->first.kind, bus->first.index + bit};
    (void)snprintf(index, SUFFIX_SIZE, " [%d]", shape_index(bus->shape, bit));
    numbers->at[netlist_position(labels->netlist, port)] = claims_take(
        claims, names_add(&labels->table, span_of(name)), labels_port_lit(labels, port), roles);
  }
}

void claim_buses(Claims *claims) {
  const Netlist *netlist = claims->labels->netlist;
  for (size_t i = 0; claims->labels->rules->find_registers && i < netlist->group_count; i++) {
    if (!netlist->groups[i].shape.is_bus || !is_intact(netlist, &netlist->groups[i]))
      continue;
    if (!claims->is_register)
      claims->is_register = claims->labels->rules->find_registers(claims->labels->scope, netlist);
    claim_bus(claims, &netlist->groups[i]);
  }
}

uint32_t share_bus_bit(Claims *claims, Port port, const char *name, Lit lit) {
  Labels *labels = claims->labels;
  const char *bracket = claims->is_register ? strrchr(name, '[') : NULL;
  bool is_input = port.kind == PORT_INPUT;
  if (!bracket || role_of(port.kind) == AS_OUTPUT || (is_input && !claims->is_inout[port.index]))
    return NOT_FOUND;
  size_t size = strlen(name), stem = (size_t)(bracket - name);
  char *spaced = memcpy(claims_spelling_room(labels, size), name, stem);
  spaced[stem] = ' ';
  memcpy(spaced + stem + 1, bracket, size - stem + 1);
  uint32_t number = names_find(&labels->table, span_of(spaced)), clash = is_input ? NO_INPUT : 0;
  if (port.kind != PORT_CLOCK && claims->is_register[netlist_position(labels->netlist, port)])
    clash = NO_REGISTER;
  if (number == NOT_FOUND || claims->lits.at[number] != lit || claims->roles.at[number] & clash)
    return NOT_FOUND;
  return claims_take(claims, number, lit, is_input ? AS_INOUT : role_of(port.kind));
}
