#include "netlist/port_timing.h"

PortTiming *port_timing_new(Scope *parent, uint32_t inputs, uint32_t outputs) {
  Scope *scope = scope_child(parent);
  PortTiming *timing = NEW(scope, PortTiming);
  *timing = (PortTiming){.scope = scope, .inputs = inputs, .outputs = outputs};
  port_timing_reserve(timing, max_u32(inputs, 1), max_u32(outputs, 1));
  return timing;
}

static void reserve_times(Scope *scope, Time **times, size_t *capacity, size_t count, Time value) {
  size_t before = *capacity;
  *times = scope_reserve(scope, *times, capacity, count, sizeof value);
  for (size_t i = before; i < *capacity; i++)
    (*times)[i] = value;
}

void port_timing_reserve(PortTiming *timing, size_t inputs, size_t outputs) {
  reserve_times(timing->scope, &timing->arrivals, &timing->input_capacity, inputs, 0);
  reserve_times(timing->scope, &timing->required, &timing->output_capacity, outputs, NOT_REQUIRED);
}

uint32_t port_timing_add_model(PortTiming *timing, uint32_t id, uint32_t inputs, uint32_t outputs) {
  timing->models = scope_reserve(timing->scope, timing->models, &timing->model_capacity,
                                 (size_t)timing->model_count + 1, sizeof(BoxModel));
  Time *delays = NEW_ZEROED(timing->scope, Time, (size_t)inputs * outputs);
  timing->models[timing->model_count] = (BoxModel){id, inputs, outputs, .delays = delays};
  return timing->model_count++;
}

void port_timing_add_box(PortTiming *timing, TimedBox box) {
  timing->boxes = scope_reserve(timing->scope, timing->boxes, &timing->box_capacity,
                                (size_t)timing->box_count + 1, sizeof(TimedBox));
  timing->boxes[timing->box_count++] = box;
}

bool port_timing_has_white_box(const PortTiming *timing) {
  for (uint32_t i = 0; timing && i < timing->model_count; i++)
    if (box_is_white(&timing->models[i]))
      return true;
  return false;
}
