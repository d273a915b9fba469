#include "netlist/cell_likeness.h"

#include "netlist/behaviour.h"
#include "netlist/cell_cone.h"
#include "netlist/expand.h"
#include "netlist/storage.h"
#include "netlist/supplies.h"

#include <string.h>

// The largest cells have nine inputs, and their models four more for power.
enum { MOST_INPUTS = 16 };

typedef struct {
  const Netlist *model;
  const Cell *cell;
  Circuit *miter; // its inputs are the cell's, the state, and the model's others
  Lit *images;    // per node of the model's logic
  Lit *behaviour; // the model's, in the miter
  const Instance *storage;
} Comparison;

static Lit miter_input(const Comparison *self, uint32_t index) {
  return lit_of(self->miter->inputs.at[index]);
}

static uint32_t pin_of(const Comparison *self, Port port) {
  return cell_find_pin(self->cell, span_of(netlist_name(self->model, port)));
}

// An inout port is both an input and an output.
static bool has_same_ports(const Comparison *self, const CellLibrary *library) {
  const Cell *cell = self->cell;
  uint32_t missing = 0;
  for (const CellPin *pin = cell->pins; pin < cell->pins + cell->pin_count; pin++)
    missing += shape_width(pin->shape) * (pin->direction == PIN_INOUT ? 2 : 1);
  for (PortKind kind = PORT_INPUT; kind <= PORT_OUTPUT; kind += PORT_OUTPUT - PORT_INPUT) {
    for (Port port = {kind, 0}; port.index < netlist_count(self->model, kind); port.index++) {
      Span name = span_of(netlist_name(self->model, port));
      uint32_t pin = cell_find_pin(cell, name);
      if (pin == NOT_FOUND && pin_take_index(&name) != NO_INDEX)
        pin = cell_find_pin(cell, name);
      if (pin == NOT_FOUND
              ? !name_is_supply(library, name)
              : cell->pins[pin].direction == (kind == PORT_INPUT ? PIN_OUTPUT : PIN_INPUT))
        return false;
      missing -= pin != NOT_FOUND;
    }
  }
  return !missing;
}

static Port port_on(const Comparison *self, const Instance *instance, const char *name) {
  const Instances *instances = &self->model->instances;
  const Pin *pins = instance_pins(instances, instance);
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++)
    if (strcmp(pin_name(instance_type(instances, instance), pin), name) == 0)
      return pin->port;
  return (Port){PORT_OPEN, 0};
}

static Lit image_of(const Comparison *self, Port port) {
  return port.kind == PORT_OPEN ? LIT_FALSE : lit_map(self->images, netlist_lit(self->model, port));
}

static Lit control_of(const Comparison *self, const Storage *storage, StoragePin pin) {
  Port port = port_on(self, self->storage, (char[]){STORAGE_PIN_LETTERS[pin], '\0'});
  return lit_not_if(image_of(self, port), storage->controls[pin] == ACTIVE_LOW);
}

// Returns false unless it has one bit of state at most, and no other boxes than three-state ones.
static bool find_storage(Comparison *self, Storage *storage) {
  const Instances *instances = &self->model->instances;
  uint32_t states = netlist_count(self->model, PORT_LATCH);
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *one = &instances->at[i];
    const char *type = instance_type_name(instances, one);
    if (strcmp(type, THREE_STATE_TYPE) == 0)
      continue;
    if (!storage_from_name(storage, span_of(type)) || storage->controls[STORAGE_LOAD])
      return false;
    self->storage = one;
    states++;
  }
  return states <= 1;
}

static void copy_model(Comparison *self) {
  const Circuit *logic = self->model->logic;
  Port state = self->storage ? port_on(self, self->storage, "Q") : (Port){PORT_LATCH, 0};
  for (uint32_t i = 0; i < logic->inputs.count; i++) {
    Port port = netlist_input_port(self->model, i);
    uint32_t index = port.kind == PORT_INPUT ? pin_of(self, port)
                     : port.kind == state.kind && port.index == state.index
                         ? self->cell->input_count
                         : NOT_FOUND;
    self->images[logic->inputs.at[i]] =
        index == NOT_FOUND ? circuit_add_input(self->miter) : miter_input(self, index);
  }
  circuit_copy_gates(self->miter, logic, self->images);
}

static void describe_storage(Comparison *self, const Storage *storage) {
  Lit *controls = self->behaviour, data = image_of(self, port_on(self, self->storage, "D"));
  Lit enable = control_of(self, storage, STORAGE_ENABLE);
  Lit reset = control_of(self, storage, STORAGE_RESET);
  bool is_clocked = storage->controls[STORAGE_CLOCK];
  controls[BEHAVIOUR_EDGE] = control_of(self, storage, STORAGE_CLOCK);
  controls[BEHAVIOUR_LEVEL] = is_clocked ? LIT_FALSE : enable;
  controls[BEHAVIOUR_NEXT] =
      is_clocked && storage->controls[STORAGE_ENABLE]
          ? circuit_mux(self->miter, enable, data, miter_input(self, self->cell->input_count))
          : data;
  controls[BEHAVIOUR_PRESET] =
      circuit_and(self->miter, control_of(self, storage, STORAGE_SET), lit_not(reset));
  controls[storage->reset_value ? BEHAVIOUR_PRESET : BEHAVIOUR_CLEAR] = reset;
}

// One without a clock steps on an input of its own, so it is like no cell.
static void describe_latch(Comparison *self) {
  const Latch *latch = self->model->latches;
  Lit clock = latch->clock == NO_CLOCK || latch->type == LATCH_ASYNCHRONOUS
                  ? circuit_add_input(self->miter)
                  : image_of(self, (Port){PORT_CLOCK, latch->clock});
  self->behaviour[latch->type > LATCH_RISING_EDGE ? BEHAVIOUR_LEVEL : BEHAVIOUR_EDGE] =
      lit_not_if(clock, latch->type == LATCH_FALLING_EDGE || latch->type == LATCH_ACTIVE_LOW);
  self->behaviour[BEHAVIOUR_NEXT] = lit_map(self->images, netlist_next(self->model, 0));
}

// The net of a three-state buffer is a free input, so it stays one if it has a second driver.
static void describe_output(Comparison *self, Port port, Lit *pair) {
  const Instances *instances = &self->model->instances;
  Lit net = image_of(self, port);
  uint32_t drivers = 0;
  pair[0] = net;
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *one = &instances->at[i];
    if (one == self->storage || net <= LIT_TRUE || image_of(self, port_on(self, one, "Y")) != net)
      continue;
    pair[0] = drivers++ ? net : image_of(self, port_on(self, one, "A"));
    pair[1] = lit_not(image_of(self, port_on(self, one, "E")));
  }
}

static Lit add_gate(void *circuit, Lit a, Lit b) {
  return circuit_and(circuit, a, b);
}

static uint32_t behaviour_size(const Cell *cell) {
  return BEHAVIOUR_CONTROLS + 2 * (cell->pin_count - cell->input_count);
}

static const Lit *describe_cell(Scope *scope, const Comparison *self, const CellLibrary *library) {
  const Cell *cell = self->cell;
  const Circuit *own = cell->behaviour;
  Lit *behaviour = NEW_ZEROED(scope, Lit, behaviour_size(cell));
  Lit *lits = NEW_ZEROED(scope, Lit, own ? own->count : cell->pin_count + 1);
  for (uint32_t i = 0; i <= cell->input_count; i++)
    lits[own ? own->inputs.at[i] : i] = miter_input(self, i);
  if (own) {
    circuit_copy_gates(self->miter, own, lits);
    for (uint32_t i = 0; i < behaviour_size(cell); i++)
      behaviour[i] = lit_map(lits, own->outputs.at[i]);
    return behaviour;
  }
  CellCones cones = cell_cones_new(scope, library);
  cell_cones_copy(&cones, cell, lits, add_gate, self->miter);
  for (uint32_t i = cell->input_count; i < cell->pin_count; i++)
    behaviour[BEHAVIOUR_CONTROLS + 2 * (i - cell->input_count)] = lits[i];
  return behaviour;
}

// True where the two differ in something that the cell defines.
static Lit difference(const Comparison *self, const Lit *own) {
  Circuit *miter = self->miter;
  Lit any = LIT_FALSE, is_latch = own[BEHAVIOUR_EDGE] == LIT_FALSE ? LIT_TRUE : LIT_FALSE;
  for (uint32_t i = 0; i < behaviour_size(self->cell); i++) {
    Lit ignored = LIT_FALSE;
    if (i == BEHAVIOUR_NEXT)
      ignored = circuit_or(miter, circuit_and(miter, is_latch, lit_not(own[BEHAVIOUR_LEVEL])),
                           circuit_or(miter, own[BEHAVIOUR_CLEAR], own[BEHAVIOUR_PRESET]));
    else if (i == BEHAVIOUR_CLEAR || i == BEHAVIOUR_PRESET)
      ignored = circuit_and(miter, own[BEHAVIOUR_CLEAR], own[BEHAVIOUR_PRESET]);
    else if (i >= BEHAVIOUR_CONTROLS && (i - BEHAVIOUR_CONTROLS) % 2 == 0)
      ignored = own[i + 1];
    any = circuit_or(
        miter, any,
        circuit_and(miter, circuit_xor(miter, own[i], self->behaviour[i]), lit_not(ignored)));
  }
  return any;
}

static uint64_t word_of(const uint64_t *words, Lit lit) {
  return lit_negated(lit) ? ~words[lit_node(lit)] : words[lit_node(lit)];
}

static bool can_be_true(Scope *scope, const Circuit *miter, Lit lit) {
  uint64_t *words = NEW_ZEROED(scope, uint64_t, miter->count);
  for (uint32_t row = 0; !(row >> miter->inputs.count); row += 1U << CELL_TABLE_INPUTS) {
    for (uint32_t i = 0; i < miter->inputs.count; i++)
      words[miter->inputs.at[i]] =
          i < CELL_TABLE_INPUTS ? cell_input_table(i) : -(uint64_t)(row >> i & 1);
    for (Node node = 1; node < miter->count; node++)
      if (circuit_is_gate(miter, node))
        words[node] = word_of(words, circuit_fanin(miter, node, 0)) &
                      word_of(words, circuit_fanin(miter, node, 1));
    if (word_of(words, lit))
      return true;
  }
  return false;
}

Likeness cell_likeness(Scope *scope, const CellLibrary *library, const Cell *cell,
                       const Netlist *model) {
  model = netlist_expand_without_nets(scope, model);
  Comparison self = {model, cell, circuit_new(scope), NEW_ZEROED(scope, Lit, model->logic->count),
                     .behaviour = NEW_ZEROED(scope, Lit, behaviour_size(cell))};
  Storage storage = {0};
  if (!has_same_ports(&self, library))
    return LIKENESS_DIFFERENT;
  if ((!cell->is_logic && !cell->behaviour) || !find_storage(&self, &storage) ||
      self.model->logic->inputs.count > MOST_INPUTS)
    return LIKENESS_UNKNOWN;
  for (uint32_t i = 0; i <= cell->input_count; i++)
    circuit_add_input(self.miter);
  copy_model(&self);
  if (self.storage)
    describe_storage(&self, &storage);
  else if (netlist_count(self.model, PORT_LATCH))
    describe_latch(&self);
  for (Port port = {PORT_OUTPUT, 0}; port.index < netlist_count(self.model, PORT_OUTPUT);
       port.index++)
    if (pin_of(&self, port) != NOT_FOUND)
      describe_output(&self, port,
                      self.behaviour + BEHAVIOUR_CONTROLS +
                          2 * (size_t)(pin_of(&self, port) - cell->input_count));
  return can_be_true(scope, self.miter, difference(&self, describe_cell(scope, &self, library)))
             ? LIKENESS_DIFFERENT
             : LIKENESS_EQUAL;
}
