#include "netlist/expand.h"

#include "netlist/fixed_gates.h"
#include "netlist/storage.h"

typedef enum { STAYS, TO_LATCH, TO_GATES } Fate;

#define ON_PATH (LIT_NONE - 1)

typedef struct {
  const Netlist *from;
  Netlist *to;
  const uint8_t *fates; // per type
  Vec drivers;          // per input of the logic: the instance that it stands for, or NOT_FOUND
  Vec images;           // per node
  Vec clocks;           // per literal of the new logic: its clock, or NO_CLOCK; may end early
  Vec path, pins;
  CellCones cones;
  const FixedGate **gates; // per type, or NULL
  bool drops_nets, spares_kept;
  Vec sources; // per input of the new logic: its position in the old
} Expander;

static Fate fate_of_type(const Instances *instances, uint32_t type, const FixedGate *gate) {
  const Cell *cell = instances->types[type].cell;
  Storage storage;
  if (cell)
    return cell->is_logic && cell->pin_count > cell->input_count ? TO_GATES : STAYS;
  if (gate)
    return gate->formula ? TO_GATES : STAYS;
  return storage_from_name(&storage, span_of(names_text(&instances->type_names, type))) &&
                 storage_is_latch(&storage)
             ? TO_LATCH
             : STAYS;
}

static Fate fate_of(const Expander *self, uint32_t instance) {
  if (instance == NOT_FOUND)
    return STAYS;
  const Instance *one = &self->from->instances.at[instance];
  Fate fate = self->fates[one->type];
  return fate == TO_GATES && one->is_kept && self->spares_kept ? STAYS : fate;
}

// The net on a power pin may be a box's too.
static bool is_output(const Instances *instances, const Instance *instance, const Pin *pin) {
  return pin->port.kind == PORT_FROM_BOX &&
         instance_type(instances, instance)->pins[pin->name].flow == FLOW_OUT;
}

static void find_drivers(Expander *self) {
  const Instances *instances = &self->from->instances;
  vec_fill(&self->drivers, self->from->logic->inputs.count, NOT_FOUND);
  for (uint32_t i = 0; i < instances->count; i++) {
    const Pin *pins = instance_pins(instances, &instances->at[i]);
    for (uint32_t k = 0; fate_of(self, i) != STAYS && k < instances->at[i].pin_count; k++)
      if (is_output(instances, &instances->at[i], &pins[k]))
        self->drivers.at[netlist_position(self->from, pins[k].port)] = i;
  }
}

static void copy_name(const Expander *self, Port from, Port to) {
  const char *name = netlist_name(self->from, from);
  if (name)
    netlist_set_name(self->to, to, span_of(name));
}

static void add_sources(Expander *self) {
  const Netlist *from = self->from;
  vec_push(&self->images, LIT_FALSE);
  vec_extend(&self->images, from->logic->count, LIT_NONE);
  for (uint32_t at = 0; at < from->logic->inputs.count; at++) {
    Port port = netlist_input_port(from, at);
    Fate fate = fate_of(self, self->drivers.at[at]);
    if (fate == TO_GATES && self->drops_nets)
      continue;
    Lit lit;
    if (port.kind == PORT_INPUT)
      lit = netlist_add_input(self->to);
    else if (port.kind == PORT_LATCH)
      lit = netlist_add_latch(self->to, from->latches[port.index].reset);
    else if (fate == TO_LATCH)
      lit = netlist_add_latch(self->to, from->box_resets.at[port.index]);
    else
      lit = netlist_add_box_net(self->to, from->box_resets.at[port.index]);
    copy_name(self, port, netlist_input_port(self->to, self->sources.count));
    vec_push(&self->sources, at);
    if (fate != TO_GATES)
      self->images.at[from->logic->inputs.at[at]] = lit;
  }
}

static Lit image_of(const Expander *self, Port port) {
  return lit_map(self->images.at, netlist_lit(self->from, port));
}

static Lit add_gate(void *circuit, Lit a, Lit b) {
  return circuit_and(circuit, a, b);
}

static bool is_waiting(const Expander *self, Lit lit) {
  return self->images.at[lit_node(lit)] >= ON_PATH;
}

// Gives the cell's outputs their images, or returns an input that has none yet.
static Lit copy_cell(Expander *self, const Instance *instance) {
  const Instances *instances = &self->from->instances;
  const BoxType *type = instance_type(instances, instance);
  const Pin *pins = instance_pins(instances, instance), *end = pins + instance->pin_count;
  vec_fill(&self->pins, type->known_pins, LIT_FALSE);
  for (const Pin *pin = pins; pin < end; pin++) {
    if (type->pins[pin->name].flow != FLOW_IN || pin->port.kind == PORT_OPEN)
      continue;
    if (is_waiting(self, netlist_lit(self->from, pin->port)))
      return netlist_lit(self->from, pin->port);
    self->pins.at[pin->name] = image_of(self, pin->port);
  }
  if (type->cell)
    cell_cones_copy(&self->cones, type->cell, self->pins.at, add_gate, self->to->logic);
  else
    self->pins.at[type->known_pins - 1] =
        fixed_gate_copy(self->gates[instance->type], self->pins.at, add_gate, self->to->logic);
  for (const Pin *pin = pins; pin < end; pin++)
    if (is_output(instances, instance, pin))
      self->images.at[lit_node(netlist_lit(self->from, pin->port))] = self->pins.at[pin->name];
  return LIT_NONE;
}

// The same for any node.
static Lit copy_node(Expander *self, Node node) {
  const Circuit *logic = self->from->logic;
  if (!circuit_is_gate(logic, node))
    return copy_cell(self,
                     &self->from->instances.at[self->drivers.at[circuit_input_index(logic, node)]]);
  Lit a = circuit_fanin(logic, node, 0), b = circuit_fanin(logic, node, 1);
  if (is_waiting(self, a) || is_waiting(self, b))
    return is_waiting(self, a) ? a : b;
  self->images.at[node] =
      circuit_and(self->to->logic, lit_map(self->images.at, a), lit_map(self->images.at, b));
  return LIT_NONE;
}

// Returns false if it meets a loop.
static bool copy_cone(Expander *self, Node root) {
  for (vec_push(&self->path, root); self->path.count;) {
    self->images.at[vec_top(&self->path)] = ON_PATH;
    Lit waiting = copy_node(self, vec_top(&self->path));
    if (waiting == LIT_NONE)
      vec_pop(&self->path);
    else if (self->images.at[lit_node(waiting)] == ON_PATH)
      return false;
    else
      vec_push(&self->path, lit_node(waiting));
  }
  return true;
}

static void add_sinks(Expander *self) {
  const Netlist *from = self->from;
  for (Port port = {PORT_OUTPUT, 0}; port.kind <= PORT_CLOCK; port.kind++) {
    for (port.index = 0; port.index < netlist_count(from, port.kind); port.index++) {
      uint32_t first = netlist_position(from, port);
      uint32_t size = port.kind == PORT_JUSTICE ? from->justice_sizes.at[port.index] : 1;
      vec_clear(&self->pins);
      for (uint32_t at = first; at < first + size; at++)
        vec_push(&self->pins, lit_map(self->images.at, from->logic->outputs.at[at]));
      if (port.kind == PORT_JUSTICE)
        netlist_add_justice(self->to, self->pins.at, size);
      else
        netlist_add_sink(self->to, port.kind, *self->pins.at);
      copy_name(self, port, port);
    }
  }
}

static uint32_t clock_of(Expander *self, Lit lit) {
  vec_extend(&self->clocks, (size_t)lit + 1, NO_CLOCK);
  if (self->clocks.at[lit] == NO_CLOCK)
    self->clocks.at[lit] = netlist_add_sink(self->to, PORT_CLOCK, lit);
  return self->clocks.at[lit];
}

// What a pin with a name of one letter gets, or 0 if it is open.
static Lit pin_value(const Expander *self, const Instance *instance, char letter) {
  const Instances *instances = &self->from->instances;
  const Pin *pins = instance_pins(instances, instance);
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++)
    if (*pin_name(instance_type(instances, instance), pin) == letter && pin->port.kind != PORT_OPEN)
      return image_of(self, pin->port);
  return LIT_FALSE;
}

static void wire_flip_flop(Expander *self, const Instance *instance, uint32_t index) {
  Storage storage;
  storage_from_name(&storage, span_of(instance_type_name(&self->from->instances, instance)));
  const uint8_t *controls = storage.controls;
  Circuit *logic = self->to->logic;
  Lit enable = pin_value(self, instance, 'E'), next = pin_value(self, instance, 'D');
  Lit reset = lit_not_if(pin_value(self, instance, 'R'), controls[STORAGE_RESET] == ACTIVE_LOW);
  Lit value = lit_not_if(LIT_FALSE, storage.reset_value);
  Latch *latch = &self->to->latches[index];
  if (controls[STORAGE_CLOCK]) {
    latch->clock = clock_of(self, pin_value(self, instance, 'C'));
    latch->type = controls[STORAGE_CLOCK] == ACTIVE_HIGH ? LATCH_RISING_EDGE : LATCH_FALLING_EDGE;
    if (storage.reset_time == RESET_IF_ENABLED)
      next = circuit_mux(logic, reset, value, next);
    next = circuit_mux(logic, lit_not_if(enable, controls[STORAGE_ENABLE] != ACTIVE_HIGH), next,
                       netlist_lit(self->to, (Port){PORT_LATCH, index}));
    if (storage.reset_time == RESET_ON_CLOCK)
      next = circuit_mux(logic, reset, value, next);
  } else if (controls[STORAGE_ENABLE]) {
    latch->clock = clock_of(self, enable);
    latch->type = controls[STORAGE_ENABLE] == ACTIVE_HIGH ? LATCH_ACTIVE_HIGH : LATCH_ACTIVE_LOW;
  }
  netlist_set_next(self->to, index, next);
}

static void wire_latches(Expander *self) {
  const Netlist *from = self->from;
  for (Port port = {PORT_LATCH, 0}; port.index < netlist_count(self->to, PORT_LATCH);
       port.index++) {
    uint32_t at = self->sources.at[netlist_position(self->to, port)];
    if (self->drivers.at[at] != NOT_FOUND) {
      wire_flip_flop(self, &from->instances.at[self->drivers.at[at]], port.index);
      continue;
    }
    uint32_t old = netlist_input_port(from, at).index;
    self->to->latches[port.index].type = from->latches[old].type;
    self->to->latches[port.index].clock = from->latches[old].clock;
    netlist_set_next(self->to, port.index, lit_map(self->images.at, netlist_next(from, old)));
  }
}

static Port copy_connection(Expander *self, Port port) {
  if (port.kind == PORT_OPEN)
    return port;
  uint32_t at = netlist_position(self->from, port);
  if (port.kind != PORT_TO_BOX && self->drivers.at[at] == NOT_FOUND)
    return netlist_input_port(self->to,
                              circuit_input_index(self->to->logic, lit_node(image_of(self, port))));
  return (Port){PORT_TO_BOX, netlist_add_sink(self->to, PORT_TO_BOX, image_of(self, port))};
}

static void add_boxes(Expander *self) {
  const Instances *from = &self->from->instances;
  Instances *to = &self->to->instances;
  *to = *from;
  to->at = NEW_ARRAY(self->to->scope, Instance, from->count);
  to->pins = COPY_ARRAY(self->to->scope, from->pins, from->pin_count);
  to->count = 0;
  for (uint32_t i = 0; i < from->count; i++) {
    if (fate_of(self, i) != STAYS)
      continue;
    const Instance *instance = &from->at[i];
    to->at[to->count++] = *instance;
    for (uint32_t k = instance->first_pin; k < instance->first_pin + instance->pin_count; k++)
      to->pins[k].port = copy_connection(self, from->pins[k].port);
  }
}

// NULL if there is a loop through the instances that become gates.
static const Netlist *try_expansion(Scope *scope, Expander self) {
  const Netlist *netlist = self.from;
  bool changes = false;
  for (uint32_t i = 0; i < netlist->instances.count; i++)
    changes |= fate_of(&self, i) != STAYS;
  if (!changes)
    return netlist;
  self.to = netlist_new(scope);
  self.to->model = netlist->model;
  self.to->groups = netlist->groups;
  self.to->group_count = netlist->group_count;
  self.to->format_lacks_properties = netlist->format_lacks_properties;
  if (netlist->instances.library)
    self.cones = cell_cones_new(self.path.scope, netlist->instances.library);
  find_drivers(&self);
  add_sources(&self);
  for (Node node = 1; node < netlist->logic->count; node++) {
    if (self.images.at[node] == LIT_NONE && !copy_cone(&self, node)) {
      netlist_release(self.to);
      return NULL;
    }
  }
  add_sinks(&self);
  wire_latches(&self);
  add_boxes(&self);
  return self.to;
}

static const Netlist *expand(Scope *scope, const Netlist *netlist, bool drops_nets) {
  const Instances *instances = &netlist->instances;
  if (!instances->count)
    return netlist;
  Scope *work = scope_child(scope);
  uint32_t count = names_count(&instances->type_names);
  uint8_t *fates = NEW_ARRAY(work, uint8_t, count);
  const FixedGate **gates = NEW_ARRAY(work, const FixedGate *, count);
  for (uint32_t type = 0; type < count; type++) {
    gates[type] = fixed_gate_find(span_of(names_text(&instances->type_names, type)));
    fates[type] = (uint8_t)fate_of_type(instances, type, gates[type]);
  }
  Vec empty = vec_new(work);
  Expander self = {netlist,         NULL,  fates,         empty,          empty,
                   empty,           empty, .pins = empty, .gates = gates, .drops_nets = drops_nets,
                   .sources = empty};
  const Netlist *expanded = try_expansion(scope, self);
  self.spares_kept = true;
  if (!expanded && !(expanded = try_expansion(scope, self)))
    scope_fail(scope, STATUS_BAD_INPUT, "the cells that drive a clock form a combinational loop");
  scope_release(work);
  return expanded;
}

const Netlist *netlist_expand(Scope *scope, const Netlist *netlist) {
  return expand(scope, netlist, false);
}

const Netlist *netlist_expand_without_nets(Scope *scope, const Netlist *netlist) {
  return expand(scope, netlist, true);
}
