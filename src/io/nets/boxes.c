#include "io/nets/boxes.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"

typedef struct {
  Calls *calls;
  const Vec *resets;
  Netlist *netlist;
  const bool *is_inout; // per primary input
} Connector;

// The port that the pin may drive, made now if nothing drives the net; else an open one.
static Port driven_port(const Connector *self, uint32_t pin) {
  Calls *calls = self->calls;
  Lit net = wiring_root(calls->wiring, calls->nets.at[pin]);
  const Vertex *vertex = wiring_vertex(calls->wiring, net);
  Port open = {PORT_OPEN, 0};
  if (vertex->kind == UNDRIVEN && !lit_negated(net)) {
    Node node = lit_node(net);
    Port port = {PORT_FROM_BOX, netlist_count(self->netlist, PORT_FROM_BOX)};
    LatchReset reset = node < self->resets->count ? self->resets->at[node] : RESET_UNKNOWN;
    wiring_drive_by_input(calls->wiring, net, netlist_add_box_net(self->netlist, reset), NULL);
    netlist_set_name(self->netlist, port, span_of(calls->names.bytes + calls->net_names.at[pin]));
  }
  if (vertex->kind != RESOLVED || net <= LIT_TRUE || lit_negated(net))
    return open;
  Port port = netlist_input_port(
      self->netlist, circuit_input_index(self->netlist->logic, lit_node(vertex->fanins[0])));
  return port.kind == PORT_FROM_BOX || (port.kind == PORT_INPUT && self->is_inout[port.index])
             ? port
             : open;
}

static void connect_instance(const Connector *self, const Instance *instance) {
  const Calls *calls = self->calls;
  const BoxType *type = instance_type(calls->instances, instance);
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++) {
    Pin *pin = &calls->instances->pins[at];
    Flow flow = type->pins[pin->name].flow;
    if (calls->nets.at[at] == LIT_NONE)
      continue;
    if (calls->net_names.at[at])
      pin->port = driven_port(self, at);
    if (pin->port.kind != PORT_OPEN)
      continue;
    if (flow == FLOW_OUT)
      source_fail_at(calls->wiring->source, calls_place(calls, instance),
                     "'%.*s' has more than one driver", QUOTE_LIMIT,
                     calls->names.bytes + calls->net_names.at[at]);
    pin->port =
        (Port){PORT_TO_BOX, netlist_add_sink(self->netlist, PORT_TO_BOX, calls->nets.at[at])};
  }
}

static void warn_of_unknown_types(const Calls *calls, Warnings *warnings) {
  const Instances *instances = calls->instances;
  const Instance *first = NULL;
  uint32_t count = 0;
  for (uint32_t i = 0; i < instances->count; i++) {
    const BoxType *type = instance_type(instances, &instances->at[i]);
    if (!type->known_pins && !type->is_declared && !type->cell && !count++)
      first = &instances->at[i];
  }
  const Source *source = calls->wiring->source;
  if (first)
    warnings_add_at(warnings, source, calls_place(calls, first),
                    "'%.*s' is defined neither here nor in a library, so it stays a black box "
                    "(%u such instances in all)",
                    QUOTE_LIMIT, instance_type_name(instances, first), count);
}

void boxes_connect(Calls *calls, const bool *stays, const Vec *resets, Netlist *netlist,
                   Warnings *warnings) {
  bool *is_inout = NEW_ZEROED(calls->nets.scope, bool, netlist_count(netlist, PORT_INPUT));
  for (uint32_t i = 0; i < netlist->inouts.count; i++)
    is_inout[netlist->inouts.at[i]] = true;
  Connector self = {calls, resets, netlist, is_inout};
  for (uint32_t i = 0; i < calls->instances->count; i++)
    if (stays[i])
      connect_instance(&self, &calls->instances->at[i]);
  warn_of_unknown_types(calls, warnings);
}

void boxes_drop_others(Calls *calls, const bool *stays) {
  Instances *all = calls->instances, kept = instances_new(all->pool.scope);
  uint32_t staying = 0;
  for (uint32_t i = 0; i < all->count; i++)
    staying += stays[i];
  if (staying == all->count)
    return;
  for (uint32_t i = 0; i < all->count; i++)
    if (stays[i])
      instances_add_like(&kept, all, &all->at[i]);
  for (BoxType *type = all->types; type < all->types + calls->kinds.count; type++)
    if (type->module)
      type->module = pool_add(&kept.pool, span_of(instances_text(all, type->module)));
  kept.library = all->library;
  kept.type_names = all->type_names;
  kept.types = all->types;
  kept.type_capacity = all->type_capacity;
  scope_free(all->pool.bytes);
  scope_free(all->at);
  scope_free(all->pins);
  scope_free(all->settings);
  *all = kept;
}
