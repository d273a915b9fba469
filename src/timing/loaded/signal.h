// One net under the timer: when it switches, and what its sinks ask of it.
//
// Time has a price, as in Lagrangian relaxation. Each end of a path is given one, and it flows back
// through the cells, most of it along the latest arcs. It is not linear: what a net's paths cost
// doubles with each `doubling time` by which the net gets later. So a net with slack is nearly
// free until that slack is used up, and one local sum says what a change does to the whole.
#pragma once

#include "timing/loaded/cells.h"
#include "timing/loaded/power.h"

#define NO_ARRIVAL (-NO_LIMIT) // of a constant

typedef struct {
  float arrivals[EDGES], slews[EDGES], loads[EDGES];
  float arrival_slopes[EDGES], slew_slopes[EDGES]; // per load
  float resistance;                                // of the wire to each sink
  const TimedPin *driver;                          // NULL if it is ideal
} Signal;

// Some of a net's sinks. All but the minima and the flag add up.
typedef struct {
  // Their paths cost `weight` times two to the arrival, in doubling times. A change of slew moves
  // that arrival by `lag` times the new slew less `lag_offset`; these two are multiplied by the
  // weight.
  double weights[EDGES], lags[EDGES], lag_offsets[EDGES];
  float slew_prices[EDGES]; // for the slews that it hands on to other paths
  float required[EDGES];
  Load load;
  uint16_t ports; // how many are outputs of the design, up to UINT16_MAX
  bool has_clock; // whether one of them leads to a clock pin
} Sinks;

#define NO_LOAD ((Load){.max_slew = NO_LIMIT})
#define NO_SINKS ((Sinks){.required = {NO_LIMIT, NO_LIMIT}, .load.max_slew = NO_LIMIT})

static inline void load_add(Load *restrict load, const Load *restrict more) {
  for (Transition edge = RISE; edge < EDGES; edge++)
    load->capacitances[edge] += more->capacitances[edge];
  load->fanout_load += more->fanout_load;
  load->count += more->count;
  load->max_slew = min_float(load->max_slew, more->max_slew);
}

static inline Sinks sinks_of_pin(const TimedPin *pin) {
  return (Sinks){.required = {NO_LIMIT, NO_LIMIT}, .load = pin->load};
}

static inline void sinks_add(Sinks *restrict sinks, const Sinks *restrict more) {
  for (Transition edge = RISE; edge < EDGES; edge++) {
    sinks->weights[edge] += more->weights[edge];
    sinks->lags[edge] += more->lags[edge];
    sinks->lag_offsets[edge] += more->lag_offsets[edge];
    sinks->slew_prices[edge] += more->slew_prices[edge];
    sinks->required[edge] = min_float(sinks->required[edge], more->required[edge]);
  }
  load_add(&sinks->load, &more->load);
  sinks->ports = (uint16_t)min_u32((uint32_t)sinks->ports + more->ports, UINT16_MAX);
  sinks->has_clock |= more->has_clock;
}

// The rest are left without a required time, since a minimum cannot be taken apart.
void sinks_remove(Sinks *sinks, const Sinks *some);

// The capacitances with that of their wire.
static inline void load_with_wire(const TimedCells *cells, const Load *load, float loads[EDGES]) {
  float wire = wire_load(cells, load->count);
  for (Transition edge = RISE; edge < EDGES; edge++)
    loads[edge] = load->capacitances[edge] + wire;
}

// The Elmore delay of the wire to the arc's pin. The wire also hides some load from the driver and
// slows the slew, but these two about cancel.
static inline float wire_delay(const Signal *signal, const TimingArc *arc) {
  return signal->resistance * arc->capacitance;
}
static inline float arrival_at_pin(const Signal *signal, const TimingArc *arc) {
  return signal->arrivals[arc->from] + wire_delay(signal, arc);
}

// Moves the signal along its slopes to another load.
static inline void signal_reload(Signal *signal, const TimedCells *cells, const Load *load) {
  float loads[EDGES];
  load_with_wire(cells, load, loads);
  for (Transition edge = RISE; edge < EDGES; edge++) {
    float added = loads[edge] - signal->loads[edge];
    signal->arrivals[edge] += signal->arrival_slopes[edge] * added;
    signal->slews[edge] = max_float(signal->slews[edge] + signal->slew_slopes[edge] * added, 0);
    signal->loads[edge] = loads[edge];
  }
}

// A signal under these sinks that no arc has reached yet.
Signal signal_new(const TimedCells *cells, const TimedPin *driver, const Sinks *sinks);
// Lets one arc reach the signal, from an input with this arrival and slew.
void signal_take_arc(Signal *signal, const TimedPin *driver, const TimingArc *arc, float arrival,
                     float slew);
// The output of a cell, whose inputs are `signals` at the nodes of `fanins`.
Signal signal_of_cell(const TimedCells *cells, uint32_t function, const Signal *signals,
                      const Lit *fanins, const Sinks *sinks);

// An arc, what reaches it, and the sink that it belongs to.
typedef struct {
  const TimedPin *driver;
  const TimingArc *arc;
  const Signal *input;
  Sinks *sink;
  ArcSample sample; // spare
  double growth;    // likewise
} ArcUse;

// Hands what the sinks ask of `output` back along its arcs, adding to their sinks. `sharpness` is 1
// over the doubling time.
void sinks_pass_back(const Signal *output, const Sinks *sinks, ArcUse *uses, uint32_t count,
                     float sharpness);
// The same for a cell as in signal_of_cell. `pins` has its inputs, and `uses` room for its arcs.
void sinks_pass_through_cell(const Signal *signals, Node node, const Lit *fanins,
                             const Sinks *sinks, Sinks *pins, ArcUse *uses, float sharpness);
