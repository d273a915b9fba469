#include "netlist/port_timing.h"

PortTiming *port_timing_new(Scope *parent, uint32_t inputs, uint32_t outputs) {
  Scope *scope = scope_child(parent);
  PortTiming *timing = NEW(scope, PortTiming);
  *timing = (PortTiming){.scope = scope, .inputs = inputs, .outputs = outputs};
  timing->arrivals = NEW_ZEROED(scope, Time, inputs);
  timing->required = NEW_ARRAY(scope, Time, outputs);
  for (uint32_t i = 0; i < outputs; i++)
    timing->required[i] = NOT_REQUIRED;
  return timing;
}

uint32_t port_timing_add_model(PortTiming *timing, uint32_t id, uint32_t inputs, uint32_t outputs) {
  timing->models = scope_reserve(timing->scope, timing->models, &timing->model_capacity,
                                 (size_t)timing->model_count + 1, sizeof(BoxModel));
  Time *delays = NEW_ZEROED(timing->scope, Time, (size_t)inputs * outputs);
  timing->models[timing->model_count] = (BoxModel){id, inputs, outputs, delays, NULL};
  return timing->model_count++;
}

void port_timing_add_box(PortTiming *timing, TimedBox box) {
  timing->boxes = scope_reserve(timing->scope, timing->boxes, &timing->box_capacity,
                                (size_t)timing->box_count + 1, sizeof(TimedBox));
  timing->boxes[timing->box_count++] = box;
}
