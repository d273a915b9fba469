#include "io/nets/calls.h"

#include "io/stream/text.h"
#include "netlist/storage.h"

Calls calls_new(Scope *scope, Instances *instances) {
  Vec empty = vec_new(scope);
  return (Calls){NULL, instances, empty, empty, empty, empty, pool_new(scope), empty};
}

bool calls_know(const CellLibrary *library, Span type) {
  Storage storage;
  return (library && library_find(library, type) != NOT_FOUND) || fixed_gate_find(type) ||
         storage_from_name(&storage, type) || span_equals(type, THREE_STATE_TYPE);
}

static PinType *add_pin(BoxType *type, Span name, Flow flow) {
  uint32_t number = box_type_pin(type, name);
  type->pins[number].flow = flow;
  type->known_pins = names_count(&type->pin_names);
  return &type->pins[number];
}

static void add_plain_pins(BoxType *type, const char *inputs, const char *output) {
  for (; *inputs; inputs++)
    add_pin(type, (Span){inputs, 1}, FLOW_IN);
  add_pin(type, span_of(output), FLOW_OUT);
}

static void add_storage_pins(BoxType *type, const Storage *storage) {
  bool is_clocked = storage->controls[STORAGE_CLOCK];
  for (StoragePin control = 0; control < STORAGE_CONTROLS; control++) {
    if (!storage->controls[control])
      continue;
    PinType *pin = add_pin(type, (Span){&STORAGE_PIN_LETTERS[control], 1}, FLOW_IN);
    pin->is_clock = control == (is_clocked ? STORAGE_CLOCK : STORAGE_ENABLE);
    pin->is_sampled = control == STORAGE_RESET ? storage->reset_time != RESET_AT_ONCE
                                               : control == STORAGE_ENABLE && is_clocked;
  }
  if (storage->controls[STORAGE_LOAD])
    add_pin(type, span_of("AD"), FLOW_IN);
  if (storage_has_data(storage))
    add_pin(type, span_of("D"), FLOW_IN)->is_sampled =
        is_clocked || !storage->controls[STORAGE_ENABLE];
  add_pin(type, span_of("Q"), FLOW_OUT);
}

static TypeKind add_cell_pins(BoxType *type, const Cell *cell) {
  type->cell = cell;
  for (const CellPin *own = cell->pins; own < cell->pins + cell->pin_count; own++) {
    PinType *pin = add_pin(type, span_of(own->name), (Flow)own->direction);
    pin->is_clock = own->is_clock;
    pin->is_sampled = own->is_sampled;
    pin->shape = own->shape;
  }
  return cell->is_logic && cell->pin_count > cell->input_count ? TYPE_CELL : TYPE_BOX;
}

static TypeKind describe(BoxType *type, const CellLibrary *library, Span name) {
  uint32_t cell = library ? library_find(library, name) : NOT_FOUND;
  if (cell != NOT_FOUND)
    return add_cell_pins(type, &library->cells[cell]);
  const FixedGate *gate = fixed_gate_find(name);
  if (gate) {
    add_plain_pins(type, gate->inputs, gate->output);
    type->pins->shape.is_bus = !gate->formula;
    return TYPE_GATE;
  }
  Storage storage;
  if (storage_from_name(&storage, name)) {
    add_storage_pins(type, &storage);
    return TYPE_STORAGE;
  }
  if (span_equals(name, THREE_STATE_TYPE))
    add_plain_pins(type, "AE", "Y");
  return TYPE_BOX;
}

uint32_t calls_type(Calls *calls, Span name) {
  Instances *instances = calls->instances;
  uint32_t number = instances_type(instances, name);
  if (number == calls->kinds.count)
    vec_push(&calls->kinds, describe(&instances->types[number], instances->library, name));
  return number;
}

Instance *calls_begin(Calls *calls, uint32_t type, Span name, const char *at) {
  vec_push(&calls->places, (uint32_t)(at - calls->wiring->source->content.at));
  return instances_add(calls->instances, type, name);
}

static const Instance *current(const Calls *calls) {
  return &calls->instances->at[calls->instances->count - 1];
}

static _Noreturn void refuse_pin(const Calls *calls, Span pin, const char *fault) {
  source_fail_at(calls->wiring->source, calls_place(calls, current(calls)),
                 "pin '%.*s' of '%.*s' %s", QUOTED(pin), QUOTE_LIMIT,
                 instance_type_name(calls->instances, current(calls)), fault);
}

uint32_t calls_pin(Calls *calls, Span name) {
  const Instances *instances = calls->instances;
  BoxType *type = &instances->types[current(calls)->type];
  uint32_t number = box_type_pin(type, name);
  bool is_position = position_named(names_text(&type->pin_names, number));
  // A cell may have further pins for power; power_check_pins sees to those.
  if (number >= type->known_pins && (type->known_pins || type->is_declared) &&
      (!type->cell || is_position))
    refuse_pin(calls, name,
               is_position && !type->is_declared && !type->cell
                   ? "is connected by position, but the pins of Yosys's cells have only names"
                   : "does not exist");
  if (type->pins[number].last_user == instances->count)
    refuse_pin(calls, name, "is connected twice");
  type->pins[number].last_user = instances->count;
  return number;
}

bool calls_want_name(const Calls *calls, uint32_t pin) {
  return instance_type(calls->instances, current(calls))->pins[pin].flow != FLOW_IN;
}

void calls_claim(Calls *calls, Lit net, Claim claim) {
  Node node = lit_node(wiring_root(calls->wiring, net));
  vec_extend(&calls->claims, (size_t)node + 1, CLAIM_NONE);
  calls->claims.at[node] = max_u32(calls->claims.at[node], claim);
}

void calls_join(Calls *calls, Lit inner, Lit outer, const char *at) {
  wiring_join(calls->wiring, inner, outer, at);
  if (lit_node(inner) < calls->claims.count)
    calls_claim(calls, inner, calls->claims.at[lit_node(inner)]);
}

void calls_connect(Calls *calls, uint32_t pin, int32_t index, Lit net, Span net_name) {
  const Instance *instance = current(calls);
  const BoxType *type = instance_type(calls->instances, instance);
  Span name = span_of(names_text(&type->pin_names, pin));
  Flow flow = type->pins[pin].flow;
  bool is_box = calls->kinds.at[instance->type] == TYPE_BOX;
  bool is_net = net != LIT_NONE && wiring_is_net(calls->wiring, net);
  if (index != NO_INDEX && pin < type->known_pins && !type->pins[pin].shape.is_bus) {
    // Verilog cuts a value down to its pin, such as the 32 bits of a plain 0.
    if (index && (flow != FLOW_IN || net > LIT_TRUE))
      refuse_pin(calls, name, "has one bit, and is connected to more");
    if (index)
      return;
    index = NO_INDEX;
  }
  if (flow == FLOW_OUT && net != LIT_NONE && !is_net)
    refuse_pin(calls, name, "is an output, and must be connected to a net");
  if (flow == FLOW_OUT && is_net && !is_box) {
    Lit stand_in = wiring_forward(calls->wiring);
    wiring_drive(calls->wiring, net, stand_in, calls_place(calls, instance));
    net = stand_in;
  } else if (flow != FLOW_IN && is_net && (is_box || flow == FLOW_UNKNOWN)) {
    calls_claim(calls, net, flow == FLOW_UNKNOWN ? CLAIM_MAYBE : CLAIM_SURE);
  }
  instances_add_pin(calls->instances, pin, index);
  vec_push(&calls->nets, net);
  vec_push(&calls->net_names, flow != FLOW_IN && is_net ? pool_add(&calls->names, net_name) : 0);
}

bool calls_is_driven(const Calls *calls, Lit net, Claim least) {
  Node node = lit_node(wiring_root(calls->wiring, net));
  return wiring_is_driven(calls->wiring, net) ||
         (node < calls->claims.count && calls->claims.at[node] >= least);
}
