#include "io/nets/dissolve.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"
#include "netlist/cell_cone.h"

uint32_t calls_inputs(const Calls *calls, const Instance *instance, Vec *nets) {
  const Instances *instances = calls->instances;
  const BoxType *type = instance_type(instances, instance);
  bool is_table = !type->cell && type->pins->shape.is_bus;
  uint32_t count = type->cell ? type->cell->input_count : type->known_pins - 1;
  vec_fill(nets, is_table ? 0 : count, LIT_NONE);
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++) {
    const Pin *pin = &instances->pins[at];
    if (pin->name < count && !is_table)
      nets->at[pin->name] = calls->nets.at[at];
    else if (pin->name < count && (pin->index == NO_INDEX || pin->index == (int32_t)nets->count))
      vec_push(nets, calls->nets.at[at]);
    else if (pin->name < count)
      source_fail_at(calls->wiring->source, calls_place(calls, instance),
                     "input 'A' of '%s' is not connected in all its bits",
                     instance_type_name(instances, instance));
  }
  uint32_t open = NOT_FOUND;
  for (uint32_t i = nets->count; i--;) {
    if (nets->at[i] == LIT_NONE) {
      nets->at[i] = LIT_FALSE;
      open = is_table ? 0 : i;
    }
  }
  return open;
}

// The instances that were dissolved with an open input.
typedef struct {
  const Instance *first;
  uint32_t pin, count;
} OpenInputs;

static void take_inputs(const Calls *calls, const Instance *instance, Vec *nets, OpenInputs *open) {
  uint32_t pin = calls_inputs(calls, instance, nets);
  if (pin != NOT_FOUND && !open->count++)
    *open = (OpenInputs){instance, pin, 1};
}

static void warn_of_open_inputs(const Calls *calls, OpenInputs open, Warnings *warnings) {
  if (open.first)
    warnings_add_at(
        warnings, calls->wiring->source, calls_place(calls, open.first),
        "input '%.*s' of '%.*s' is not connected, so it has no driver and is taken as 0 "
        "(%u such instances in all)",
        QUOTE_LIMIT, names_text(&instance_type(calls->instances, open.first)->pin_names, open.pin),
        QUOTE_LIMIT, instance_type_name(calls->instances, open.first), open.count);
}

// The stand-in on this pin, or LIT_NONE if it is no connected output.
static Lit output_net(const Calls *calls, const Instance *instance, uint32_t at) {
  const BoxType *type = instance_type(calls->instances, instance);
  return type->pins[calls->instances->pins[at].name].flow == FLOW_OUT ? calls->nets.at[at]
                                                                      : LIT_NONE;
}

static Lit first_output(const Calls *calls, const Instance *instance) {
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++)
    if (output_net(calls, instance, at) != LIT_NONE)
      return output_net(calls, instance, at);
  return LIT_NONE;
}

static void dissolve_gates(Calls *calls, bool *stays, OpenInputs *open, Warnings *warnings) {
  const Instances *instances = calls->instances;
  const Source *source = calls->wiring->source;
  const FixedGate **gates = NEW_ARRAY(source->scope, const FixedGate *, calls->kinds.count);
  for (uint32_t type = 0; type < calls->kinds.count; type++)
    gates[type] = fixed_gate_find(span_of(names_text(&instances->type_names, type)));
  Cover cover = cover_new(calls->wiring);
  bool warned = false;
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *instance = &instances->at[i];
    TypeKind kind = calls->kinds.at[instance->type];
    stays[i] = kind == TYPE_BOX || kind == TYPE_STORAGE || instance->is_kept;
    Lit output = stays[i] || kind == TYPE_CELL ? LIT_NONE : first_output(calls, instance);
    if (output == LIT_NONE)
      continue;
    take_inputs(calls, instance, &cover.inputs, open);
    Lit value = fixed_gate_build(gates[instance->type], &cover, instances, instance);
    stays[i] = value == LIT_NONE;
    if (!stays[i])
      wiring_drive(calls->wiring, output, value, NULL);
    else if (!warned)
      warnings_add_at(warnings, source, calls_place(calls, instance),
                      "a %s whose table is missing or too large stays a black box",
                      gates[instance->type]->name);
    warned |= stays[i];
  }
}

static void find_cells_and_clocks(const Calls *calls, uint32_t *cell_of, Vec *clocks) {
  const Instances *instances = calls->instances;
  for (size_t vertex = 0; vertex < calls->wiring->count; vertex++)
    cell_of[vertex] = NOT_FOUND;
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *instance = &instances->at[i];
    TypeKind kind = calls->kinds.at[instance->type];
    bool is_cell = kind == TYPE_CELL || (kind == TYPE_GATE && instance->is_kept);
    for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++) {
      const PinType *pin = &instance_type(instances, instance)->pins[instances->pins[at].name];
      Lit net = calls->nets.at[at];
      if (net != LIT_NONE && is_cell && pin->flow == FLOW_OUT)
        cell_of[lit_node(net)] = i;
      else if (net != LIT_NONE && !is_cell && pin->is_clock)
        vec_push(clocks, net);
    }
  }
}

static void keep_clock_cells(const Calls *calls, Dissolved *dissolved, Vec *waiting) {
  bool *seen = NEW_ZEROED(waiting->scope, bool, calls->wiring->count);
  Vec inputs = vec_new(waiting->scope);
  while (waiting->count) {
    Lit net = vec_pop(waiting);
    if (seen[lit_node(net)])
      continue;
    seen[lit_node(net)] = true;
    const Vertex *vertex = wiring_vertex(calls->wiring, net);
    vec_append(waiting, vertex->fanins, vertex_fanin_count(vertex));
    uint32_t cell = dissolved->cell_of[lit_node(net)];
    if (cell != NOT_FOUND) {
      dissolved->stays[cell] = true;
      calls_inputs(calls, &calls->instances->at[cell], &inputs);
      vec_append(waiting, inputs.at, inputs.count);
    }
  }
  scope_free(seen);
}

static void dissolve_cells(Calls *calls, const bool *stays, OpenInputs *open, Warnings *warnings) {
  const Instances *instances = calls->instances;
  const Source *source = calls->wiring->source;
  CellCones cones = cell_cones_new(source->scope, instances->library);
  Vec pins = vec_new(source->scope);
  vec_reserve(&pins, 1);
  bool has_power = false;
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *instance = &instances->at[i];
    const Cell *cell = instance_type(instances, instance)->cell;
    if (stays[i] || !cell || first_output(calls, instance) == LIT_NONE)
      continue;
    take_inputs(calls, instance, &pins, open);
    vec_extend(&pins, cell->pin_count, LIT_NONE);
    cell_cones_copy(&cones, cell, pins.at, wiring_add_gate, calls->wiring);
    for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++) {
      has_power |= instances->pins[at].name >= cell->pin_count;
      if (output_net(calls, instance, at) != LIT_NONE)
        wiring_drive(calls->wiring, calls->nets.at[at], pins.at[instances->pins[at].name], NULL);
    }
  }
  if (has_power)
    warnings_add(warnings, "%s: the power connections of cells that are logic are left out",
                 source->name);
}

Dissolved calls_dissolve(Calls *calls, Vec *clocks, Warnings *warnings) {
  Scope *scope = calls->wiring->source->scope;
  Dissolved dissolved = {NEW_ARRAY(scope, bool, calls->instances->count), NULL, 0};
  OpenInputs open = {NULL, 0, 0};
  dissolve_gates(calls, dissolved.stays, &open, warnings);
  if (calls->instances->library && calls->instances->count) {
    dissolved.vertices = calls->wiring->count;
    dissolved.cell_of = NEW_ARRAY(scope, uint32_t, dissolved.vertices);
    find_cells_and_clocks(calls, dissolved.cell_of, clocks);
    keep_clock_cells(calls, &dissolved, clocks);
    dissolve_cells(calls, dissolved.stays, &open, warnings);
  }
  warn_of_open_inputs(calls, open, warnings);
  return dissolved;
}
