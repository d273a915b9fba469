#include "timing/loaded/analysis.h"

#include <math.h>

enum { UNSEEN = 0, OPEN, PLACED };

static const Launch *first_launch(const LoadedModel *model, Node input) {
  return model->launches + model->first_launches.at[input - 1];
}

// The node that the launch starts from, or 0.
static Node launch_node(const Analysis *analysis, const Launch *launch) {
  return launch->from == NOT_FOUND ? 0 : lit_node(analysis->mapping->outputs.at[launch->from]);
}

static void push_predecessors(const Analysis *analysis, Node node, const uint8_t *states,
                              Vec *stack) {
  const Mapping *mapping = analysis->mapping;
  for (uint32_t i = 0; i < mapping_fanin_count(mapping, node); i++)
    if (states[lit_node(mapping_fanins(mapping, node)[i])] == UNSEEN)
      vec_push(stack, lit_node(mapping_fanins(mapping, node)[i]));
  if (mapping_is_gate(mapping, node) && mapping_shares_instance(mapping, node) &&
      states[node - 1] == UNSEEN)
    vec_push(stack, node - 1);
  if (!node || mapping_is_gate(mapping, node))
    return;
  const Launch *end = first_launch(analysis->model, node + 1);
  for (const Launch *launch = first_launch(analysis->model, node); launch < end; launch++)
    if (states[launch_node(analysis, launch)] == UNSEEN)
      vec_push(stack, launch_node(analysis, launch));
}

// Without paths through instances this is the mapping's own order.
static void find_order(Analysis *analysis) {
  Node count = analysis->mapping->count;
  uint8_t *states = NEW_ZEROED(analysis->scope, uint8_t, count);
  Vec stack = vec_new(analysis->scope);
  vec_clear(&analysis->order);
  vec_reserve(&analysis->order, count);
  vec_fill(&analysis->places, count, 0);
  for (Node root = 0; root < count; root++)
    for (vec_push(&stack, root); stack.count;) {
      Node node = vec_top(&stack);
      if (states[node] == UNSEEN) {
        states[node] = OPEN;
        push_predecessors(analysis, node, states, &stack);
        continue;
      }
      vec_pop(&stack);
      if (states[node] == OPEN) {
        analysis->places.at[node] = analysis->order.count;
        vec_push(&analysis->order, node);
      }
      states[node] = PLACED;
    }
  scope_free(states);
  scope_free(stack.at);
}

static void add_loads(Analysis *analysis) {
  const Mapping *mapping = analysis->mapping;
  for (Node node = 0; node < mapping->count; node++) {
    analysis->sinks[node] = NO_SINKS;
    analysis->signals[node] = (Signal){.arrivals = {NO_ARRIVAL, NO_ARRIVAL}};
    if (!mapping_is_gate(mapping, node) || mapping_shares_instance(mapping, node))
      continue;
    const TimedFunction *timed =
        &analysis->model->cells->functions[mapping_function(mapping, node)];
    for (uint32_t i = 0; i < timed->input_count; i++) {
      Sinks pin = sinks_of_pin(&timed->inputs[i]);
      sinks_add(&analysis->sinks[lit_node(mapping_fanins(mapping, node)[i])], &pin);
    }
  }
  for (uint32_t output = 0; output < mapping->outputs.count; output++) {
    Sinks sink = loaded_model_sink(analysis->model, output);
    sinks_add(&analysis->sinks[lit_node(mapping->outputs.at[output])], &sink);
  }
}

static Signal signal_of_input(const Analysis *analysis, Node input) {
  const LoadedModel *model = analysis->model;
  const Launch *launch = first_launch(model, input), *end = first_launch(model, input + 1);
  Signal signal =
      signal_new(model->cells, launch < end ? launch->driver : NULL, &analysis->sinks[input]);
  if (launch == end)
    signal.arrivals[RISE] = signal.arrivals[FALL] = loaded_model_arrival(model, input - 1);
  for (; launch < end; launch++) {
    const Signal *from = &analysis->signals[launch_node(analysis, launch)];
    Transition edge = launch->arc->from;
    signal_take_arc(&signal, launch->driver, launch->arc,
                    launch->from == NOT_FOUND ? launch->start : arrival_at_pin(from, launch->arc),
                    from->slews[edge]);
  }
  return signal;
}

static Sample setup_time(const Terminal *terminal, const Signal *signal, Transition edge) {
  const TimedPin *pin = terminal->pin;
  for (uint32_t i = 0; pin && i < pin->arc_count; i++)
    if (pin->arcs[i].to == edge) {
      Sample setup = arc_sample(pin, &pin->arcs[i], signal->slews[edge], (Place){0}).delay;
      setup.value += wire_delay(signal, &pin->arcs[i]) + terminal->margin;
      return setup;
    }
  return (Sample){.value = terminal->margin};
}

static const Signal *output_signal(const Analysis *analysis, uint32_t output) {
  return &analysis->signals[lit_node(analysis->mapping->outputs.at[output])];
}

static float path_end(const Analysis *analysis, uint32_t output, Transition edge) {
  const Terminal *terminal = &analysis->model->terminals[output];
  const Signal *signal = output_signal(analysis, output);
  return terminal->role == SINK_ENDS_PATHS
             ? signal->arrivals[edge] + setup_time(terminal, signal, edge).value
             : NO_ARRIVAL;
}

// Memory that is never touched costs nothing.
static size_t room_for(size_t count) {
  return count + count / 4;
}

void analysis_renew(Analysis *analysis, const Mapping *mapping) {
  const LoadedModel *model = analysis->model;
  analysis->mapping = mapping;
  analysis->period = 0;
  analysis->violations = 0;
  if (!analysis->sinks || analysis->node_room < mapping->count) {
    analysis->node_room = room_for(mapping->count);
    scope_free(analysis->signals);
    scope_free(analysis->sinks);
    analysis->signals = NEW_ARRAY(analysis->scope, Signal, analysis->node_room);
    analysis->sinks = NEW_ARRAY(analysis->scope, Sinks, analysis->node_room);
  }
  find_order(analysis);
  add_loads(analysis);
  for (uint32_t i = 1; i < mapping->count; i++) {
    Node node = analysis->order.at[i];
    const Sinks *sinks = &analysis->sinks[node];
    Signal *signal = &analysis->signals[node];
    *signal = mapping_is_gate(mapping, node)
                  ? signal_of_cell(model->cells, mapping_function(mapping, node), analysis->signals,
                                   mapping_fanins(mapping, node), sinks)
                  : signal_of_input(analysis, node);
    analysis->violations += (signal->driver || !sinks->has_clock) &&
                            loaded_model_excess(model, signal, &sinks->load, 1) > 0;
  }
  for (uint32_t output = 0; output < mapping->outputs.count; output++) {
    analysis->ends[output] =
        max_float(path_end(analysis, output, RISE), path_end(analysis, output, FALL));
    analysis->period = max_float(analysis->ends[output], analysis->period);
  }
}

Analysis *analysis_new(Scope *parent, const LoadedModel *model, const Mapping *mapping) {
  Scope *scope = scope_child(parent);
  Analysis *analysis = NEW(scope, Analysis);
  *analysis = (Analysis){scope, model, .order = vec_new(scope), .places = vec_new(scope),
                         .ends = NEW_ARRAY(scope, float, mapping->outputs.count)};
  analysis_renew(analysis, mapping);
  return analysis;
}

static Sinks priced_output(const Analysis *analysis, uint32_t output, float price, float period,
                           float sharpness) {
  const Terminal *terminal = &analysis->model->terminals[output];
  const Signal *signal = output_signal(analysis, output);
  Sinks sink = loaded_model_sink(analysis->model, output);
  for (Transition edge = RISE; terminal->role == SINK_ENDS_PATHS && edge < EDGES; edge++) {
    Sample setup = setup_time(terminal, signal, edge);
    sink.required[edge] = period - setup.value;
    sink.weights[edge] =
        price / (LN_2 * sharpness) * power_of_two(-sink.required[edge] * sharpness);
    sink.lags[edge] = sink.weights[edge] * max_float(setup.per_slew, 0);
    sink.lag_offsets[edge] = sink.lags[edge] * signal->slews[edge];
  }
  return sink;
}

// The net that the instance's pin is on gets what the pin gains.
static void price_input(Analysis *analysis, Node input, ArcUse *uses, Sinks *gains,
                        float sharpness) {
  const Launch *first = first_launch(analysis->model, input);
  const Launch *end = first_launch(analysis->model, input + 1);
  uint32_t count = 0;
  for (const Launch *launch = first; launch < end; launch++) {
    gains[launch - first] = NO_SINKS;
    Node from = launch_node(analysis, launch);
    if (from && analysis->places.at[from] < analysis->places.at[input])
      uses[count++] = (ArcUse){launch->driver, launch->arc, &analysis->signals[from],
                               .sink = &gains[launch - first]};
  }
  if (!count)
    return;
  sinks_pass_back(&analysis->signals[input], &analysis->sinks[input], uses, count, sharpness);
  for (const Launch *launch = first; launch < end; launch++) {
    if (launch->from == NOT_FOUND)
      continue;
    sinks_add(&analysis->outputs[launch->from], &gains[launch - first]);
    sinks_add(&analysis->sinks[launch_node(analysis, launch)], &gains[launch - first]);
  }
}

// A cell's further outputs come first, and leave their demands with the pins of its first.
static void price_gate(Analysis *analysis, Node gate, ArcUse *uses, float sharpness) {
  const Mapping *mapping = analysis->mapping;
  Node first = gate;
  while (mapping_shares_instance(mapping, first))
    first--;
  Sinks *pins = analysis->pins + mapping->starts.at[first];
  const Lit *fanins = mapping_fanins(mapping, gate);
  sinks_pass_through_cell(analysis->signals, gate, fanins, &analysis->sinks[gate], pins, uses,
                          sharpness);
  for (uint32_t i = 0; first == gate && i < mapping_fanin_count(mapping, gate); i++)
    sinks_add(&analysis->sinks[lit_node(fanins[i])], &pins[i]);
}

void analysis_price(Analysis *analysis, const float *prices, float period, float sharpness) {
  const Mapping *mapping = analysis->mapping;
  const LoadedModel *model = analysis->model;
  if (!analysis->outputs)
    analysis->outputs = NEW_ARRAY(analysis->scope, Sinks, mapping->outputs.count);
  if (analysis->pin_room <= mapping->fanins.count) {
    analysis->pin_room = room_for((size_t)mapping->fanins.count + 1);
    scope_free(analysis->pins);
    analysis->pins = NEW_ARRAY(analysis->scope, Sinks, analysis->pin_room);
  }
  for (Node node = 0; node < mapping->count; node++) {
    analysis->sinks[node] = NO_SINKS;
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, node); i++)
      analysis->pins[mapping->starts.at[node] + i] =
          mapping_shares_instance(mapping, node)
              ? NO_SINKS
              : sinks_of_pin(&model->cells->functions[mapping_function(mapping, node)].inputs[i]);
  }
  for (uint32_t output = 0; output < mapping->outputs.count; output++) {
    analysis->outputs[output] = priced_output(analysis, output, prices[output], period, sharpness);
    sinks_add(&analysis->sinks[lit_node(mapping->outputs.at[output])], &analysis->outputs[output]);
  }
  ArcUse *uses = NEW_ARRAY(analysis->scope, ArcUse, model->most_arcs);
  Sinks *gains = NEW_ARRAY(analysis->scope, Sinks, model->most_arcs);
  for (uint32_t i = mapping->count; --i;) {
    Node node = analysis->order.at[i];
    if (mapping_is_gate(mapping, node))
      price_gate(analysis, node, uses, sharpness);
    else
      price_input(analysis, node, uses, gains, sharpness);
  }
  scope_free(uses);
  scope_free(gains);
}

Time loaded_time(float time) {
  return cell_arc_delay((CellArc){fabsf(time), 0}, 0) * (time < 0 ? -1 : 1);
}

bool analysis_misses_required_time(const Analysis *analysis) {
  const PortTiming *ports = analysis->model->ports;
  for (uint32_t output = 0; ports && output < analysis->model->outputs; output++)
    if (analysis->ends[output] > 0 && loaded_time(analysis->ends[output]) > ports->required[output])
      return true;
  return false;
}

// Keeps the step from which the arc gives the latest arrival at `to`.
static void weigh_step(const Analysis *analysis, PathStep to, const TimedPin *driver,
                       const TimingArc *arc, Node from, PathStep *best, float *latest) {
  if (arc->to != to.edge || !from || analysis->places.at[from] > analysis->places.at[to.node])
    return;
  const Signal *input = &analysis->signals[from];
  Place load = axis_place(&driver->loads, analysis->signals[to.node].loads[to.edge]);
  float arrival = arrival_at_pin(input, arc) +
                  arc_sample(driver, arc, input->slews[arc->from], load).delay.value;
  if (arrival >= *latest && arrival > NO_ARRIVAL) {
    *latest = arrival;
    *best = (PathStep){from, arc->from};
  }
}

// Its node is 0 where the path starts.
static PathStep step_before(const Analysis *analysis, PathStep step) {
  const Mapping *mapping = analysis->mapping;
  const Signal *signal = &analysis->signals[step.node];
  PathStep best = {0};
  float latest = signal->arrivals[step.edge];
  if (mapping_is_gate(mapping, step.node)) {
    for (uint32_t i = 0; i < signal->driver->arc_count; i++) {
      const TimingArc *arc = &signal->driver->arcs[i];
      weigh_step(analysis, step, signal->driver, arc,
                 lit_node(mapping_fanins(mapping, step.node)[arc->input]), &best, &latest);
    }
    return best;
  }
  const Launch *end = first_launch(analysis->model, step.node + 1);
  for (const Launch *launch = first_launch(analysis->model, step.node); launch < end; launch++)
    weigh_step(analysis, step, launch->driver, launch->arc, launch_node(analysis, launch), &best,
               &latest);
  return best;
}

CriticalPath analysis_critical_path(const Analysis *analysis) {
  const Mapping *mapping = analysis->mapping;
  CriticalPath path = {0};
  for (uint32_t output = 0; output < mapping->outputs.count; output++)
    if (analysis->ends[output] > analysis->ends[path.output])
      path.output = output;
  if (!mapping->outputs.count || !(analysis->ends[path.output] > NO_ARRIVAL))
    return path;
  PathStep last = {lit_node(mapping->outputs.at[path.output]),
                   path_end(analysis, path.output, FALL) > path_end(analysis, path.output, RISE)};
  for (PathStep step = last; step.node; step = step_before(analysis, step))
    path.count++;
  path.steps = NEW_ARRAY(analysis->scope, PathStep, path.count);
  uint32_t left = path.count;
  for (PathStep step = last; step.node; step = step_before(analysis, step))
    path.steps[--left] = step;
  return path;
}
