// All that the timer knows besides the logic: the cells, and what lies around the logic's inputs
// and outputs. It knows those by position, so it holds for any logic that takes the netlist's
// place.
//
// There is one ideal clock. A flip-flop or a latch starts paths with its clock-to-output time and
// ends them with its set-up time. Paths go on through other instances whose cells have arcs. What
// has no cell is timed like a port.
#pragma once

#include "netlist/netlist.h"
#include "timing/loaded/signal.h"

// What the options say.
typedef struct {
  const char *driving_cell; // NULL for ideal drivers
  float output_load;
  uint32_t max_fanout; // 0 for no limit
} LoadConditions;

// An arc that ends at an input of the logic.
typedef struct {
  const TimedPin *driver;
  const TimingArc *arc;
  uint32_t from; // the output of the logic where it starts, or NOT_FOUND
  float start;   // if it is the latter, when it starts
} Launch;

typedef enum { SINK_ENDS_PATHS, SINK_PASSES_PATHS, SINK_UNTIMED, SINK_CLOCK } SinkRole;

// What an output of the logic drives.
typedef struct {
  const TimedPin *pin; // NULL if it has no cell
  SinkRole role;
  bool is_port; // an output of the design
  float margin; // by which its paths have to end before the period does
} Terminal;

typedef struct LoadedModel {
  const TimedCells *cells;
  LoadConditions conditions;
  Vec first_launches; // per input, and one more; an input without any is ideal
  Launch *launches;
  Terminal *terminals;     // per output
  const PortTiming *ports; // their own arrival and required times, or NULL
  uint32_t inputs, outputs;
  uint32_t most_arcs; // into one signal
} LoadedModel;

// Fails if the library has no such driving cell.
const LoadedModel *loaded_model_new(Scope *scope, const CellLibrary *library,
                                    const Netlist *netlist, LoadConditions conditions);
// A copy whose margins are such that logic which meets this period meets the required times too.
const LoadedModel *loaded_model_within(Scope *scope, const LoadedModel *model, Time period);
static inline float loaded_model_arrival(const LoadedModel *model, uint32_t input) {
  return model->ports ? (float)model->ports->arrivals[input] / COST_UNIT : 0;
}
// The longest clock-to-output time under this load, plus the longest set-up time at this slew.
float loaded_model_overhead(const LoadedModel *model, float load, float slew);
// The output's sink, as yet without a price or a required time.
Sinks loaded_model_sink(const LoadedModel *model, uint32_t output);

// How far a net is beyond the limits on its slew, load and fanout: the sum of the shares by which
// it exceeds each. Only `headroom` times the limit on the slew may be used.
static inline float loaded_model_excess(const LoadedModel *model, const Signal *signal,
                                        const Load *load, float headroom) {
  static const TimedPin ideal = {
      .load.max_slew = NO_LIMIT, .max_load = NO_LIMIT, .max_fanout = NO_LIMIT};
  const TimedPin *driver = signal->driver ? signal->driver : &ideal;
  uint32_t most = model->conditions.max_fanout;
  const float values[] = {max_float(signal->slews[RISE], signal->slews[FALL]),
                          max_float(signal->loads[RISE], signal->loads[FALL]), load->fanout_load};
  const float limits[] = {min_float(driver->load.max_slew, load->max_slew) * headroom,
                          driver->max_load, driver->max_fanout};
  float excess = most && load->count > most ? (float)load->count / (float)most - 1 : 0;
  for (size_t i = 0; i < sizeof values / sizeof *values; i++)
    if (values[i] > limits[i])
      excess += values[i] / limits[i] - 1;
  return excess;
}
