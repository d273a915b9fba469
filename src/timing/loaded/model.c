#include "timing/loaded/model.h"

// Between wider buses of a macro, paths are cut rather than listed bit by bit.
enum { MOST_THROUGH_PINS = 256 };

typedef struct {
  uint32_t input;
  Launch launch;
} Listed;

typedef struct {
  Scope *work;
  const Netlist *netlist;
  LoadedModel *model;
  bool *has_cell, *is_clock; // per input
  Listed *listed;
  size_t count, capacity;
} Builder;

static void add_launch(Builder *builder, uint32_t input, Launch launch) {
  builder->listed = scope_reserve(builder->work, builder->listed, &builder->capacity,
                                  builder->count + 1, sizeof(Listed));
  builder->listed[builder->count++] = (Listed){input, launch};
}

static bool has_clock(const Cell *cell) {
  for (uint32_t pin = 0; pin < cell->input_count; pin++)
    if (cell->pins[pin].is_clock)
      return true;
  return false;
}

// Its role is settled unless an arc turns out to start there.
static Terminal terminal_of(const Cell *cell, const TimedPin *pins, uint32_t pin) {
  if (cell->pins[pin].is_clock)
    return (Terminal){&pins[pin], SINK_CLOCK, .is_port = false};
  bool ends = pins[pin].arc_count || cell->pins[pin].is_sampled || !has_clock(cell);
  return (Terminal){&pins[pin], ends ? SINK_ENDS_PATHS : SINK_UNTIMED, .is_port = false};
}

static void add_arc(Builder *builder, const Instance *instance, uint32_t input, Launch launch) {
  const Instances *instances = &builder->netlist->instances;
  if (launch.arc->is_clocked) {
    add_launch(builder, input, launch);
    return;
  }
  const Pin *pins = instance_pins(instances, instance);
  for (uint32_t i = 0; i < instance->pin_count && instance->pin_count <= MOST_THROUGH_PINS; i++) {
    if (pins[i].name != launch.arc->input || pins[i].port.kind != PORT_TO_BOX)
      continue;
    launch.from = netlist_position(builder->netlist, pins[i].port);
    Terminal *terminal = &builder->model->terminals[launch.from];
    if (terminal->pin->arc_count) // No time is borrowed through an open latch.
      continue;
    if (terminal->role == SINK_CLOCK)
      launch.from = NOT_FOUND;
    else
      terminal->role = SINK_PASSES_PATHS;
    add_launch(builder, input, launch);
  }
}

static void add_instance(Builder *builder, const Instance *instance) {
  const Netlist *netlist = builder->netlist;
  const BoxType *type = instance_type(&netlist->instances, instance);
  const TimedCells *cells = builder->model->cells;
  const Cell *cell = type->cell;
  uint32_t index = cell ? library_find(cells->library, span_of(cell->name)) : NOT_FOUND;
  const TimedPin *timed =
      index != NOT_FOUND && netlist->instances.library->whole == cells->library->whole
          ? cells->pins[index]
          : NULL;
  const Pin *pins = instance_pins(&netlist->instances, instance);
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++) {
    if (pin->port.kind != PORT_TO_BOX)
      continue;
    Terminal *terminal = &builder->model->terminals[netlist_position(netlist, pin->port)];
    if (timed && pin->name < cell->input_count)
      *terminal = terminal_of(cell, timed, pin->name);
    else if (type->pins[pin->name].is_clock || (timed && pin->name >= cell->pin_count)) // or power
      terminal->role = SINK_CLOCK;
  }
  for (const Pin *pin = pins; timed && pin < pins + instance->pin_count; pin++) {
    if (pin->port.kind != PORT_FROM_BOX || pin->name < cell->input_count ||
        pin->name >= cell->pin_count)
      continue;
    uint32_t input = netlist_position(netlist, pin->port);
    const TimedPin *driver = &timed[pin->name];
    builder->has_cell[input] = true;
    for (uint32_t i = 0; i < driver->arc_count; i++)
      add_arc(builder, instance, input, (Launch){driver, &driver->arcs[i], NOT_FOUND, 0});
  }
}

static const TimedPin *driving_pin(Scope *scope, const TimedCells *cells, const char *name) {
  uint32_t index = library_find(cells->library, span_of(name));
  if (index == NOT_FOUND)
    scope_fail(scope, STATUS_BAD_USAGE, "driving-cell: the library has no cell '%s'", name);
  const Cell *cell = &cells->library->cells[index];
  for (uint32_t pin = cell->input_count; pin < cell->pin_count; pin++)
    if (cells->pins[index][pin].arc_count)
      return &cells->pins[index][pin];
  scope_fail(scope, STATUS_BAD_USAGE, "driving-cell: the cell '%s' has no output with delays",
             name);
}

// Only what the load adds to the driving cell's delay belongs to the design.
static void drive_ports(Builder *builder, const TimedPin *driver) {
  for (uint32_t i = 0; i < driver->arc_count; i++) {
    const TimingArc *arc = &driver->arcs[i];
    float unloaded = arc_sample(driver, arc, 0, axis_place(&driver->loads, 0)).delay.value;
    for (uint32_t input = 0; input < builder->netlist->logic->inputs.count; input++)
      if (!builder->has_cell[input])
        add_launch(builder, input,
                   (Launch){driver, arc, NOT_FOUND,
                            loaded_model_arrival(builder->model, input) - unloaded});
  }
}

// Leaves out those into clock nets.
static void sort_launches(Scope *scope, const Builder *builder) {
  LoadedModel *model = builder->model;
  uint32_t inputs = builder->netlist->logic->inputs.count;
  vec_fill(&model->first_launches, (size_t)inputs + 2, 0);
  uint32_t *firsts = model->first_launches.at;
  for (size_t i = 0; i < builder->count; i++)
    firsts[builder->listed[i].input + 2] += !builder->is_clock[builder->listed[i].input];
  for (uint32_t input = 0; input < inputs; input++) {
    model->most_arcs = max_u32(model->most_arcs, firsts[input + 2]);
    firsts[input + 2] += firsts[input + 1];
  }
  model->launches = NEW_ARRAY(scope, Launch, firsts[inputs + 1]);
  for (size_t i = 0; i < builder->count; i++)
    if (!builder->is_clock[builder->listed[i].input])
      model->launches[firsts[builder->listed[i].input + 1]++] = builder->listed[i].launch;
}

// A clock net is an input of the logic that goes straight to a clock pin, or to an instance that
// drives a clock net. The launches must be sorted with none left out.
static void find_clocks(Builder *builder) {
  const Circuit *logic = builder->netlist->logic;
  LoadedModel *model = builder->model;
  Vec waiting = vec_new(builder->work);
  for (uint32_t output = 0; output < logic->outputs.count; output++)
    if (model->terminals[output].role == SINK_CLOCK)
      vec_push(&waiting, output);
  while (waiting.count) {
    Lit lit = logic->outputs.at[vec_pop(&waiting)];
    if (lit <= LIT_TRUE || circuit_is_gate(logic, lit_node(lit)))
      continue;
    uint32_t input = circuit_input_index(logic, lit_node(lit));
    const uint32_t *firsts = &model->first_launches.at[input];
    for (uint32_t i = firsts[0]; !builder->is_clock[input] && i < firsts[1]; i++) {
      uint32_t from = model->launches[i].from;
      if (from == NOT_FOUND)
        continue;
      model->terminals[from].role = SINK_CLOCK;
      vec_push(&waiting, from);
    }
    builder->is_clock[input] = true;
  }
}

// The enable of a kept clock gate counts as a clock pin, yet the flip-flop or the port behind it
// may serve data too. Such a net is timed as usual.
static void keep_data_nets(Builder *builder, const bool *has_true_clock) {
  const Circuit *logic = builder->netlist->logic;
  bool *has_data = NEW_ZEROED(builder->work, bool, logic->count);
  for (Node node = 1; node < logic->count; node++)
    for (int i = 0; circuit_is_gate(logic, node) && i < 2; i++)
      has_data[lit_node(circuit_fanin(logic, node, i))] = true;
  for (uint32_t output = 0; output < logic->outputs.count; output++)
    has_data[lit_node(logic->outputs.at[output])] |=
        builder->model->terminals[output].role != SINK_CLOCK;
  for (uint32_t input = 0; input < logic->inputs.count; input++) {
    Node node = logic->inputs.at[input];
    builder->is_clock[input] &= has_true_clock[node] || !has_data[node];
  }
}

const LoadedModel *loaded_model_new(Scope *scope, const CellLibrary *library,
                                    const Netlist *netlist, LoadConditions conditions) {
  const Circuit *logic = netlist->logic;
  LoadedModel *model = NEW(scope, LoadedModel);
  *model = (LoadedModel){.cells = timed_cells_new(scope, library),
                         .conditions = conditions,
                         .ports = netlist->timing,
                         .inputs = logic->inputs.count,
                         .outputs = logic->outputs.count,
                         .first_launches = vec_new(scope),
                         .terminals = NEW_ZEROED(scope, Terminal, logic->outputs.count)};
  Scope *work = scope_child(scope);
  Builder builder = {work, netlist, model, .has_cell = NEW_ZEROED(work, bool, logic->inputs.count),
                     .is_clock = NEW_ZEROED(work, bool, logic->inputs.count)};
  for (uint32_t output = 0; output < logic->outputs.count; output++) {
    PortKind kind = netlist_output_port(netlist, output).kind;
    model->terminals[output] = (Terminal){NULL, kind == PORT_CLOCK ? SINK_CLOCK : SINK_ENDS_PATHS,
                                          .is_port = kind >= PORT_OUTPUT && kind < PORT_CLOCK};
  }
  for (uint32_t i = 0; i < netlist_instance_count(netlist); i++)
    add_instance(&builder, &netlist->instances.at[i]);
  if (conditions.driving_cell)
    drive_ports(&builder, driving_pin(scope, model->cells, conditions.driving_cell));
  bool *has_true_clock = NEW_ZEROED(work, bool, logic->count);
  for (uint32_t output = 0; output < logic->outputs.count; output++)
    has_true_clock[lit_node(logic->outputs.at[output])] |=
        model->terminals[output].role == SINK_CLOCK;
  sort_launches(work, &builder);
  find_clocks(&builder);
  keep_data_nets(&builder, has_true_clock);
  sort_launches(scope, &builder);
  for (uint32_t function = 0; function < library->function_count; function++)
    model->most_arcs =
        max_u32(model->most_arcs, model->cells->functions[function].output->arc_count);
  scope_release(work);
  return model;
}

const LoadedModel *loaded_model_within(Scope *scope, const LoadedModel *model, Time period) {
  LoadedModel *copy = NEW(scope, LoadedModel);
  *copy = *model;
  copy->terminals = NEW_ARRAY(scope, Terminal, model->outputs);
  for (uint32_t output = 0; output < model->outputs; output++) {
    copy->terminals[output] = model->terminals[output];
    copy->terminals[output].margin =
        (float)(period - min_i64(model->ports->required[output], period)) / COST_UNIT;
  }
  return copy;
}

float loaded_model_overhead(const LoadedModel *model, float load, float slew) {
  float launch = 0, setup = 0;
  for (uint32_t i = 0; i < model->first_launches.at[model->inputs]; i++) {
    const Launch *at = &model->launches[i];
    if (at->arc->is_clocked)
      launch = max_float(
          at->start +
              arc_sample(at->driver, at->arc, 0, axis_place(&at->driver->loads, load)).delay.value,
          launch);
  }
  for (uint32_t output = 0; output < model->outputs; output++) {
    const TimedPin *pin = model->terminals[output].pin;
    for (uint32_t i = 0; pin && i < pin->arc_count; i++)
      setup = max_float(arc_sample(pin, &pin->arcs[i], slew, (Place){0}).delay.value, setup);
  }
  return launch + setup;
}

Sinks loaded_model_sink(const LoadedModel *model, uint32_t output) {
  const Terminal *terminal = &model->terminals[output];
  Sinks sink = NO_SINKS;
  sink.has_clock = terminal->role == SINK_CLOCK;
  if (sink.has_clock)
    return sink;
  if (terminal->pin)
    return sinks_of_pin(terminal->pin);
  sink.load.capacitances[RISE] = sink.load.capacitances[FALL] = model->conditions.output_load;
  sink.load.count = 1;
  sink.ports = terminal->is_port;
  return sink;
}
