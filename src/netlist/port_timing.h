// What lies around combinational logic, as far as time goes: when its inputs arrive, by when its
// outputs are due, and the boxes that lead from some of its outputs back to some of its inputs. It
// knows the logic by positions alone, so it holds for any logic with the same inputs and outputs.
// Times are millionths of the delay model's unit.
//
// A register needs nothing of its own. Its state is an input that arrives after the clock-to-output
// time. Its pins go to a box whose delays are their set-up times, and that box's output goes
// straight to an output of the logic. Such a box has no logic, since its output is no real net.
#pragma once

#include "aig/circuit.h"
#include "netlist/cost.h"

#define NOT_REQUIRED INT64_MAX
#define NO_PATH INT64_MIN

typedef struct {
  uint32_t id; // the number by which files know it
  uint32_t inputs, outputs;
  Time *delays; // a row of `inputs` for each output; a delay or NO_PATH
  // What the box computes, with an input or an output per pin; NULL for a black box.
  Circuit *content;
  bool is_register; // its output is a register's next state
  Circuit *logic;   // the content if an optimiser may rely on it, else NULL
} BoxModel;

// The pins of a box have consecutive positions, which rise from box to box.
typedef struct {
  uint32_t model;
  uint32_t first_sink;   // its input pins, among the logic's outputs
  uint32_t first_source; // its output pins, among the logic's inputs
} TimedBox;

typedef struct {
  Scope *scope;             // its own, a child of the one given to port_timing_new
  uint32_t inputs, outputs; // of the logic, the boxes' pins included
  Time *arrivals;           // per input; 0 for a box's pin, whose time follows from the box
  Time *required;           // per output, or NOT_REQUIRED
  // In topological order: no input pin's cone holds an output pin of the same or a later box, even
  // where that box has no path between them.
  TimedBox *boxes;
  BoxModel *models;
  uint32_t box_count, model_count;
  size_t input_capacity, output_capacity, box_capacity, model_capacity;
} PortTiming;

// All inputs arrive at 0, no output is required, and there are no boxes.
PortTiming *port_timing_new(Scope *parent, uint32_t inputs, uint32_t outputs);
// Makes room for logic with so many inputs and outputs. The caller then raises the counts, and
// finds the new ones with the times that port_timing_new gives.
void port_timing_reserve(PortTiming *timing, size_t inputs, size_t outputs);
// Adds a model without logic, all of whose delays are 0, and returns its index.
uint32_t port_timing_add_model(PortTiming *timing, uint32_t id, uint32_t inputs, uint32_t outputs);
void port_timing_add_box(PortTiming *timing, TimedBox box);

static inline const BoxModel *port_timing_model(const PortTiming *timing, uint32_t box) {
  return &timing->models[timing->boxes[box].model];
}
static inline bool box_is_white(const BoxModel *model) {
  return model->content && !model->is_register;
}
// For these two, `timing` may be NULL.
static inline bool port_timing_has_boxes(const PortTiming *timing) {
  return timing && timing->box_count;
}
bool port_timing_has_white_box(const PortTiming *timing);
static inline Time box_delay(const BoxModel *model, uint32_t input, uint32_t output) {
  return model->delays[(size_t)output * model->inputs + input];
}
