#include "timing/loaded/signal.h"

// What is left of a sum after so nearly all of it has been taken away is rounding.
static const double LEAST_REMAINDER = 1e-10;
// An arc whose slew is below this share of its output's has no say in that slew.
static const float LEAST_SLEW_SHARE = 0.8F;
// Slews that feed on each other far outside their tables stop here.
static const float SLOWEST_SLEW = 1e9F;

void sinks_remove(Sinks *sinks, const Sinks *some) {
  for (Transition edge = RISE; edge < EDGES; edge++) {
    double rest = sinks->weights[edge] - some->weights[edge];
    bool is_any = rest > sinks->weights[edge] * LEAST_REMAINDER;
    sinks->weights[edge] = is_any ? rest : 0;
    sinks->lags[edge] = is_any ? sinks->lags[edge] - some->lags[edge] : 0;
    sinks->lag_offsets[edge] = is_any ? sinks->lag_offsets[edge] - some->lag_offsets[edge] : 0;
    sinks->slew_prices[edge] -= some->slew_prices[edge];
    sinks->load.capacitances[edge] -= some->load.capacitances[edge];
    sinks->required[edge] = NO_LIMIT;
  }
  sinks->load.fanout_load -= some->load.fanout_load;
  sinks->load.count -= some->load.count;
}

Signal signal_new(const TimedCells *cells, const TimedPin *driver, const Sinks *sinks) {
  Signal signal = {.arrivals = {NO_ARRIVAL, NO_ARRIVAL},
                   .resistance = driver ? wire_resistance(cells, sinks->load.count) : 0,
                   .driver = driver};
  load_with_wire(cells, &sinks->load, signal.loads);
  return signal;
}

static inline void take_sample(Signal *signal, Transition edge, float arrival, ArcSample sample) {
  arrival += sample.delay.value;
  bool is_later = arrival > signal->arrivals[edge];
  bool is_slower = sample.slew.value > signal->slews[edge];
  signal->arrivals[edge] = is_later ? arrival : signal->arrivals[edge];
  signal->arrival_slopes[edge] = is_later ? sample.delay.per_load : signal->arrival_slopes[edge];
  signal->slews[edge] = min_float(max_float(sample.slew.value, signal->slews[edge]), SLOWEST_SLEW);
  signal->slew_slopes[edge] = is_slower ? sample.slew.per_load : signal->slew_slopes[edge];
}

void signal_take_arc(Signal *signal, const TimedPin *driver, const TimingArc *arc, float arrival,
                     float slew) {
  Place load = axis_place(&driver->loads, signal->loads[arc->to]);
  take_sample(signal, arc->to, arrival, arc_sample(driver, arc, slew, load));
}

Signal signal_of_cell(const TimedCells *cells, uint32_t function, const Signal *signals,
                      const Lit *fanins, const Sinks *sinks) {
  const TimedPin *pin = cells->functions[function].output;
  Signal signal = signal_new(cells, pin, sinks);
  Place loads[EDGES] = {axis_place(&pin->loads, signal.loads[RISE]),
                        axis_place(&pin->loads, signal.loads[FALL])};
  for (uint32_t i = 0; i < pin->arc_count; i++) {
    const TimingArc *arc = &pin->arcs[i];
    const Signal *input = &signals[lit_node(fanins[arc->input])];
    take_sample(&signal, arc->to, arrival_at_pin(input, arc),
                arc_sample(pin, arc, input->slews[arc->from], loads[arc->to]));
  }
  return signal;
}

// How much of a change in the arc's slew shows at the output.
static float slew_share(const Signal *output, const ArcUse *use) {
  float slowest = output->slews[use->arc->to];
  float above = use->sample.slew.value - slowest * LEAST_SLEW_SHARE;
  return above > 0 && slowest > 0 ? above / (slowest * (1 - LEAST_SLEW_SHARE)) : 0;
}

void sinks_pass_back(const Signal *output, const Sinks *sinks, ArcUse *uses, uint32_t count,
                     float sharpness) {
  double cost = 0, arc_costs = 0;
  float slew_prices[EDGES], slew_shares[EDGES] = {0, 0};
  for (Transition edge = RISE; edge < EDGES; edge++) {
    double growth = power_of_two(output->arrivals[edge] * sharpness);
    cost += sinks->weights[edge] * growth;
    slew_prices[edge] =
        sinks->slew_prices[edge] + (float)(sinks->lags[edge] * growth * LN_2 * sharpness);
  }
  const TimedPin *driver = NULL;
  Place loads[EDGES] = {{0}, {0}};
  for (ArcUse *use = uses; use < uses + count; use++) {
    const TimingArc *arc = use->arc;
    for (Transition edge = RISE; use->driver != driver && edge < EDGES; edge++)
      loads[edge] = axis_place(&use->driver->loads, output->loads[edge]);
    driver = use->driver;
    use->sample = arc_sample(driver, arc, use->input->slews[arc->from], loads[arc->to]);
    use->sample.delay.value += wire_delay(use->input, arc);
    use->growth = sinks->weights[arc->to] * power_of_two(use->sample.delay.value * sharpness);
    arc_costs += use->growth * power_of_two(use->input->arrivals[arc->from] * sharpness);
    slew_shares[arc->to] += slew_share(output, use);
  }
  // The arcs share the output's cost, so that paths do not count for more where they are many.
  double scale = arc_costs > cost ? cost / arc_costs : 1;
  for (const ArcUse *use = uses; use < uses + count; use++) {
    Transition from = use->arc->from, to = use->arc->to;
    Sinks *sink = use->sink;
    double weight = use->growth * scale, lag = weight * max_float(use->sample.delay.per_slew, 0);
    sink->weights[from] += weight;
    sink->lags[from] += lag;
    sink->lag_offsets[from] += lag * use->input->slews[from];
    sink->slew_prices[from] += slew_prices[to] * max_float(use->sample.slew.per_slew, 0) *
                               slew_share(output, use) / max_float(slew_shares[to], 1);
    sink->required[from] =
        min_float(sinks->required[to] - use->sample.delay.value, sink->required[from]);
    sink->has_clock |= sinks->has_clock;
  }
}

void sinks_pass_through_cell(const Signal *signals, Node node, const Lit *fanins,
                             const Sinks *sinks, Sinks *pins, ArcUse *uses, float sharpness) {
  const TimedPin *driver = signals[node].driver;
  for (uint32_t i = 0; i < driver->arc_count; i++) {
    const TimingArc *arc = &driver->arcs[i];
    uses[i].driver = driver;
    uses[i].arc = arc;
    uses[i].input = &signals[lit_node(fanins[arc->input])];
    uses[i].sink = &pins[arc->input];
  }
  sinks_pass_back(&signals[node], sinks, uses, driver->arc_count, sharpness);
}
