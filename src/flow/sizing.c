#include "flow/sizing.h"

#include "flow/map_plans.h"
#include "map/network/arrange.h"
#include "map/size/sweep.h"
#include "map/size/trees.h"

// Where speed is wanted, 1% of the period is worth 1% of the area, so their product is what counts.
// Twice that price gave 2% more area for 2% of the period.
static const double SPEED_PRICE = 1;
// The price of a period that must be met: its range, where it starts, and below which it is slack.
static const double MOST_PRICE = 16, LEAST_PRICE = 0.01, FIRST_PRICE = 0.5, SLACK_PRICE = 0.1;
// The price doubles when the period is this share too long, and at most that in one sweep.
static const float DOUBLING_LATENESS = 0.04F;
// An output's share halves in a sweep if it is this many doubling times early, and falls at most
// that fast. It keeps this much of an even share.
static const float SHARE_INERTIA = 2, LEAST_SHARE = 0.1F;
// In doubling times: how much later than the period one move may make a path.
static const float TOLERANCE = 0.5F;
enum { REPAIR_SWEEPS = 4 };

static bool is_late(const SizingGoal *goal, Quality quality) {
  return quality.period > goal->period;
}

bool quality_is_better(const SizingGoal *goal, Quality a, Quality b) {
  if (is_late(goal, a) != is_late(goal, b))
    return is_late(goal, b);
  if (a.violations != b.violations)
    return a.violations < b.violations;
  if (is_late(goal, a))
    return a.period != b.period ? a.period < b.period : a.area < b.area;
  if (a.area == b.area && (a.period == b.period || !goal->wants_speed))
    return a.leakage != b.leakage ? a.leakage < b.leakage : a.period < b.period;
  if (a.area != b.area &&
      (!goal->wants_speed || max_i64(a.area, b.area) > goal->area || a.period == b.period))
    return a.area < b.area;
  // Cells may have no area.
  return ((double)a.area + 1) * (double)a.period < ((double)b.area + 1) * (double)b.period;
}

Quality quality_of(const Analysis *analysis) {
  const Mapping *mapping = analysis->mapping;
  Quality quality = {0, loaded_time(analysis->period), analysis->violations, 0};
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    if (mapping_shares_instance(mapping, gate))
      continue;
    const Cell *cell = library_cell_of(mapping->library, mapping_function(mapping, gate));
    quality.area = min_i64(quality.area + cell_area(cell), NEVER);
    quality.leakage += cell->leakage;
  }
  return quality;
}

Sizing sizing_new(Schedule *schedule, const Sizes *sizes, SizingGoal goal) {
  Scope *scope = schedule->driver->scope;
  uint32_t outputs = schedule->design.mapping->outputs.count;
  Sizing sizing = {schedule,
                   sizes,
                   goal,
                   net_new(scope, schedule->driver->target),
                   NEW_ARRAY(scope, float, outputs),
                   NEW_ARRAY(scope, float, outputs),
                   goal.wants_speed       ? SPEED_PRICE
                   : goal.period == NEVER ? 0
                                          : FIRST_PRICE};
  for (uint32_t output = 0; output < outputs; output++)
    sizing.shares[output] = 1 / (float)outputs;
  return sizing;
}

static float clamped(float value, float least, float most) {
  return min_float(max_float(value, least), most);
}

static void adjust_price(Sizing *sizing, Quality quality) {
  const SizingGoal *goal = &sizing->goal;
  if (goal->period == NEVER)
    return;
  float lateness = (float)((double)quality.period / (double)max_i64(goal->period, 1) - 1);
  double most = MOST_PRICE;
  if (goal->wants_speed && !is_late(goal, quality)) {
    lateness = 1 - (float)((double)quality.area / (double)max_i64(goal->area, 1));
    most = SPEED_PRICE;
  }
  sizing->price *= power_of_two(clamped(lateness / DOUBLING_LATENESS, -1, 1));
  sizing->price = sizing->price > most          ? most
                  : sizing->price < LEAST_PRICE ? LEAST_PRICE
                                                : sizing->price;
}

static void adjust_shares(Sizing *sizing, const Analysis *analysis, float sharpness) {
  uint32_t outputs = analysis->mapping->outputs.count;
  double sum = 0;
  for (uint32_t output = 0; output < outputs; output++) {
    float earliness = (analysis->period - analysis->ends[output]) * sharpness;
    sizing->shares[output] *= (float)power_of_two(-min_float(earliness / SHARE_INERTIA, 1));
    sum += sizing->shares[output];
  }
  for (uint32_t output = 0; output < outputs; output++)
    sizing->shares[output] =
        max_float((float)(sizing->shares[output] / sum), LEAST_SHARE / (float)outputs);
}

// Sets the prices, such that the outputs together pay the whole price at the present period.
static Tradeoff price_analysis(Sizing *sizing, Analysis *analysis, Quality quality,
                               float doubling) {
  const SizingGoal *goal = &sizing->goal;
  uint32_t outputs = analysis->mapping->outputs.count;
  float period = analysis->period > 0 ? analysis->period : 1, sharpness = 1 / (doubling * period);
  adjust_price(sizing, quality);
  adjust_shares(sizing, analysis, sharpness);
  double paid = 0;
  for (uint32_t output = 0; output < outputs; output++)
    paid += sizing->shares[output] * power_of_two((analysis->ends[output] - period) * sharpness);
  double area = (double)quality.area / COST_UNIT + sizing->sizes->unit_area;
  double scale = paid > 0 ? sizing->price * area / period / paid : 0;
  for (uint32_t output = 0; output < outputs; output++)
    sizing->prices[output] = (float)(scale * sizing->shares[output]);
  analysis_price(analysis, sizing->prices, period, sharpness);
  float spare = goal->wants_speed       ? 0
                : goal->period == NEVER ? NO_LIMIT
                                        : (float)(goal->period - quality.period) / COST_UNIT;
  return (Tradeoff){sharpness, max_float(spare, 0) + TOLERANCE / sharpness, goal->ports_own_nets};
}

static bool has_shared_instance(const Mapping *mapping) {
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    const Cell *cell = library_cell_of(mapping->library, mapping_function(mapping, gate));
    if (cell->pin_count > cell->input_count + 1)
      return true;
  }
  return false;
}

// Takes the mapping, and returns it with the outputs of one cell as one instance.
static Mapping *joined(Scope *scope, Mapping *mapping) {
  if (!has_shared_instance(mapping))
    return mapping;
  Mapping *copy = mapping_join_instances(scope, mapping);
  mapping_release(mapping);
  return copy;
}

void sizing_plant_trees(Sizing *sizing) {
  const Driver *driver = sizing->schedule->driver;
  Mapping *whole = mapping_join_instances(driver->scope, sizing->schedule->design.mapping);
  schedule_bridge(sizing->schedule,
                  mapping_with_trees(driver->scope, sizing->sizes, &driver->target->model, whole));
  mapping_release(whole);
}

static Mapping *sweep_once(Sizing *sizing, Analysis *analysis, Tradeoff tradeoff,
                           bool places_adders, Control *control) {
  Scope *scope = sizing->schedule->driver->scope;
  PhaseStats *stats = &sizing->schedule->run->stats.phases[PHASE_SIZE];
  net_load(&sizing->net, analysis->mapping, &(Timing){.deadline = NEVER});
  stats->roots += analysis->mapping->count;
  LoadedNet *loaded = loaded_net_of_whole(&sizing->net, sizing->sizes, analysis, tradeoff);
  Adders *adders = places_adders ? adders_find(loaded->scope, &sizing->net) : NULL;
  stats->replacements += size_sweep(loaded, &analysis->order, adders, control);
  scope_release(loaded->scope);
  return joined(scope, net_save(scope, &sizing->net));
}

Quality sizing_sweep(Sizing *sizing, Cooling cooling) {
  Schedule *schedule = sizing->schedule;
  Run *run = schedule->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = schedule_gates(schedule)};
  control_begin(run->control, "size", cooling.sweeps);
  Mapping *first = schedule->design.mapping, *mapping = first, *best = first;
  Quality least = {0};
  Analysis *analysis = analysis_new(schedule->driver->scope, sizing->sizes->model, mapping);
  for (uint32_t sweep = 0;; sweep++) {
    Quality quality = quality_of(analysis);
    if (!sweep || quality_is_better(&sizing->goal, quality, least)) {
      if (best != first)
        mapping_release(best);
      best = mapping;
      least = quality;
    }
    Mapping *next = NULL;
    bool repairs = least.violations && sweep < REPAIR_SWEEPS;
    if (repairs || (sweep < cooling.sweeps && !control_stopped(run->control))) {
      // The sharpness rises evenly.
      float done = min_float((float)sweep / (float)max_u32(cooling.sweeps - 1, 1), 1);
      float doubling = 1 / ((1 - done) / cooling.first_doubling + done / cooling.last_doubling);
      next = sweep_once(sizing, analysis, price_analysis(sizing, analysis, quality, doubling),
                        sweep + 1 == cooling.adder_sweep, repairs ? NULL : run->control);
      control_advance(run->control, 1);
    }
    if (mapping != best && mapping != first)
      mapping_release(mapping);
    if (!(mapping = next))
      break;
    analysis_renew(analysis, mapping);
  }
  scope_release(analysis->scope);
  book_phase(&run->stats, &run->trace, PHASE_SIZE, span);
  schedule_bridge(schedule, best);
  return least;
}

void sizing_resubstitute(Sizing *sizing, float doubling, uint32_t temperature) {
  Schedule *schedule = sizing->schedule;
  Scope *scope = schedule->driver->scope;
  schedule_bridge(schedule, mapping_arrange(scope, schedule->design.mapping, schedule->rounds % 4));
  Analysis *analysis = analysis_new(scope, sizing->sizes->model, schedule->design.mapping);
  Recipe recipe;
  RoundPlan plan = map_plan(schedule, &recipe);
  plan.tries = 1; // Tries are ranked by their area alone.
  plan.mapped.remaps = false;
  plan.mapped.resub.moves.temperature *= temperature;
  plan.mapped.resub.region =
      &(LoadedRegion){sizing->sizes, analysis,
                      price_analysis(sizing, analysis, quality_of(analysis), doubling), .first = 0};
  schedule->deadline = NEVER;
  schedule_pass(schedule, "resubstitute", plan, 0.3);
  scope_release(analysis->scope);
  schedule_bridge(schedule, mapping_join_instances(scope, schedule->design.mapping));
}

bool sizing_has_slack(const Sizing *sizing) {
  return sizing->price < SLACK_PRICE;
}
