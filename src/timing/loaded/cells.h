// A library's timing in the form that the timer reads. The tables of one pin share one grid, and
// those of one pair of edges under several conditions are merged into the slowest. It does not
// change once it is made, so threads may share it.
#pragma once

#include "netlist/library.h"

#define NO_LIMIT 1e30F

// At least two points, which rise.
typedef struct {
  const float *points, *scales; // a scale is 1 over the distance to the next point
  uint32_t count;
} Axis;

// From one edge of an input to one edge of an output.
typedef struct {
  const float *values; // per slew, per load: the delay and the output's slew
  uint32_t input;
  float capacitance; // of that pin and its piece of wire
  uint8_t from, to;  // Transitions
  bool is_clocked;
} TimingArc;

// What some of a net's sinks put on it.
typedef struct {
  float capacitances[EDGES], fanout_load;
  uint32_t count;
  float max_slew;
} Load;

// The arcs of an input are its set-up times, as delays that do not vary with the load.
typedef struct {
  Axis slews, loads;
  const TimingArc *arcs; // by input
  uint32_t arc_count;
  Load load;                  // its limit on the slew holds for an output too
  float max_load, max_fanout; // or NO_LIMIT
} TimedPin;

typedef struct {
  const TimedPin *inputs, *output;
  uint32_t input_count;
} TimedFunction;

enum { LISTED_FANOUTS = 64 };

typedef struct {
  const CellLibrary *library;
  const TimedPin **pins; // per cell, per pin
  TimedFunction *functions;
  float wire_loads[LISTED_FANOUTS], wire_slope; // by the number of sinks, and per further one
  float wire_resistances[LISTED_FANOUTS];       // from the driver to each of them
} TimedCells;

const TimedCells *timed_cells_new(Scope *scope, const CellLibrary *library);

static inline float wire_load(const TimedCells *cells, uint32_t sinks) {
  uint32_t listed = min_u32(sinks, LISTED_FANOUTS - 1);
  return cells->wire_loads[listed] + (float)(sinks - listed) * cells->wire_slope;
}

static inline float wire_resistance(const TimedCells *cells, uint32_t sinks) {
  return cells->wire_resistances[min_u32(sinks, LISTED_FANOUTS - 1)];
}

// A place on an axis, whose outer segments go on for ever.
typedef struct {
  uint32_t segment;
  float share, scale;
} Place;

static inline Place axis_place(const Axis *axis, float x) {
  uint32_t segment = 0;
  for (uint32_t i = 1; i + 1 < axis->count; i++)
    segment += x > axis->points[i];
  return (Place){segment, (x - axis->points[segment]) * axis->scales[segment],
                 axis->scales[segment]};
}

// A value of a table, and its slopes.
typedef struct {
  float value, per_slew, per_load;
} Sample;

typedef struct {
  Sample delay, slew;
} ArcSample;

static inline Sample sample_between(const float *low, const float *high, Place slew, Place load) {
  float low_step = low[2] - low[0], high_step = high[2] - high[0];
  float first = low[0] + low_step * load.share, step = high[0] + high_step * load.share - first;
  return (Sample){first + step * slew.share, step * slew.scale,
                  (low_step + (high_step - low_step) * slew.share) * load.scale};
}

// Callers use few of the six numbers, and the compiler drops the others.
__attribute__((always_inline)) static inline ArcSample
arc_sample(const TimedPin *pin, const TimingArc *arc, float input_slew, Place load) {
  Place slew = axis_place(&pin->slews, input_slew);
  const float *low = arc->values + 2 * (size_t)(slew.segment * pin->loads.count + load.segment);
  const float *high = low + 2 * (size_t)pin->loads.count;
  return (ArcSample){sample_between(low, high, slew, load),
                     sample_between(low + 1, high + 1, slew, load)};
}

// These give `b` if either is no number.
static inline float max_float(float a, float b) {
  return a > b ? a : b;
}
static inline float min_float(float a, float b) {
  return a < b ? a : b;
}
