#include "map/size/substitute.h"

#include <math.h>

// Sizes and pins are worth trying for a root that pays this share of a small cell for time.
static const double LEAST_TIME_COST = 0.05;
// They may win back this many times what the window pays for time now.
static const double TUNING_MARGIN = 4;

// Gates that do not fit count by their area alone.
static double remove_all(Window *window, const Node *gates, uint32_t count) {
  double area = 0;
  for (uint32_t i = 0; i < count; i++)
    if (area > 0 || !window_remove(window, gates[i]))
      area += loaded_net_variants(window->loaded, gates[i])->area;
  return area;
}

static PatchCell cell_of(const Target *target, const Placement *placement, const uint8_t *leaves) {
  PatchCell cell = {.function = placement->function};
  for (uint32_t pin = 0; pin < library_cell_of(target->library, cell.function)->input_count; pin++)
    cell.inputs[pin] = placement->pins[pin] < TIED_TO_0    ? leaves[placement->pins[pin]]
                       : placement->pins[pin] == TIED_TO_0 ? PATCH_FALSE
                                                           : PATCH_TRUE;
  return cell;
}

static void add_supergate(Patch *patch, Window *window, const Substitution *substitution) {
  const Supergate *supergate = substitution->supergate;
  for (const Piece *piece = supergate->pieces; piece < supergate->pieces + supergate->count;
       piece++) {
    uint8_t leaves[CELL_TABLE_INPUTS];
    for (uint32_t i = 0; i < piece->placement->leaves; i++)
      leaves[i] =
          (uint8_t)(piece->leaves[i] < FIRST_PIECE
                        ? window_add(window, lit_node(substitution->inputs[piece->leaves[i]]))
                        : WINDOW_NODES + piece->leaves[i] - (uint32_t)FIRST_PIECE);
    patch_add(patch, cell_of(window->loaded->net->target, piece->placement, leaves), NULL);
  }
  patch->cells[patch->count - 1].node = substitution->root;
  patch->sinks[WINDOW_NODES + patch->count - 1] = &window->sinks[0];
}

typedef struct {
  Window window;
  Patch patch;
  Sinks joined;
} Plan;

static double plan_substitution(Plan *plan, LoadedNet *loaded, const Substitution *substitution,
                                double least) {
  Window *window = &plan->window;
  Patch *patch = &plan->patch;
  window_open(window, loaded);
  window_remove(window, substitution->root);
  for (uint32_t i = 0; i < substitution->input_count; i++)
    window_add(window, lit_node(substitution->inputs[i]));
  double credit = remove_all(window, substitution->freed, substitution->freed_count);
  window_close(window);
  *patch = (Patch){0};
  if (substitution->supergate) {
    add_supergate(patch, window, substitution);
  } else {
    Node heir = lit_node(substitution->inputs[0]);
    if (!loaded_net_may_take(loaded, heir, &window->sinks[0]) ||
        (heir && loaded->sinks[heir].has_clock != window->sinks[0].has_clock))
      return -HUGE_VAL;
    plan->joined = window->sinks[window_add(window, heir)];
    sinks_add(&plan->joined, &window->sinks[0]);
    patch->sinks[window_add(window, heir)] = &plan->joined;
  }
  bool is_urgent = patch->count && window->time_cost > LEAST_TIME_COST * loaded->sizes->unit_area;
  double bound = window->cost + credit - least;
  patch_price(patch, window, is_urgent ? bound + TUNING_MARGIN * window->time_cost : bound);
  if (is_urgent &&
      (patch->cost < HUGE_VAL || !loaded_net_is_smallest(loaded, substitution->root))) {
    patch_try_sizes(patch, window, patch->count - 1);
    for (uint32_t cell = patch->count; patch->cost < HUGE_VAL && cell-- > 0;)
      patch_try_swaps(patch, window, cell);
  }
  return window->cost + credit - patch->cost;
}

double substitution_prospect(const LoadedNet *loaded, Node root) {
  return node_time_cost(loaded, root);
}

double substitution_gain(LoadedNet *loaded, const Substitution *substitution, double least) {
  Plan plan;
  return plan_substitution(&plan, loaded, substitution, least);
}

static void show_arrival(LoadedNet *loaded, Node node) {
  const float *arrivals = loaded->signals[node].arrivals;
  float arrival = min_float(max_float(min_float(arrivals[RISE], arrivals[FALL]), 0), COST_UNIT);
  loaded->net->gates[node].arrival = (Time)(arrival * COST_UNIT);
}

void substitution_make(LoadedNet *loaded, const Substitution *substitution) {
  Plan plan;
  plan_substitution(&plan, loaded, substitution, -HUGE_VAL);
  patch_build(&plan.patch, &plan.window);
  if (!substitution->supergate)
    loaded_net_replace(loaded, substitution->root, substitution->inputs[0]);
  patch_settle(&plan.patch, &plan.window);
  for (uint32_t i = 0; i < plan.patch.count; i++)
    show_arrival(loaded, plan.patch.cells[i].node);
}

bool substitution_visit(LoadedNet *loaded, Node node) {
  loaded_net_time(loaded, node);
  show_arrival(loaded, node);
  const float *required = loaded->sinks[node].required;
  float latest = max_float(required[RISE], required[FALL]) + loaded->tradeoff.tolerance;
  Gate *gate = &loaded->net->gates[node];
  gate->required =
      latest < COST_UNIT ? max_i64((Time)(max_float(latest, 0) * COST_UNIT), gate->arrival) : NEVER;
  return gate->local.count > 1 || (gate->local.count && gate->local.truth.words[0] & 1);
}

bool substitute_adder(LoadedNet *loaded, const AdderPlan *plan) {
  const Target *target = loaded->net->target;
  Window window;
  window_open(&window, loaded);
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++)
    window_add(&window, plan->roots[i]);
  for (uint32_t i = 0; i < plan->input_count; i++)
    window_add(&window, plan->inputs[i]);
  if (remove_all(&window, plan->freed, plan->freed_count) > 0)
    return false;
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++)
    window_gather(&window, i);
  window_close(&window);
  Patch patch = {0};
  PatchCell adder = {.function = plan->function};
  for (uint32_t i = 0; i < plan->input_count; i++) {
    adder.inputs[i] = (uint8_t)window_add(&window, plan->inputs[i]);
    if (plan->inverts_input[i])
      adder.inputs[i] =
          (uint8_t)patch_add(&patch, cell_of(target, target->inverter, &adder.inputs[i]), NULL);
  }
  uint8_t outputs[ADDER_OUTPUTS];
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++, adder.function++) {
    adder.rank = i ? FURTHER_OUTPUT : FIRST_OUTPUT;
    outputs[i] = (uint8_t)patch_add(&patch, adder, NULL);
  }
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++) {
    if (plan->inverts_output[i])
      outputs[i] = (uint8_t)patch_add(&patch, cell_of(target, target->inverter, &outputs[i]), NULL);
    patch.sinks[outputs[i]] = &window.sinks[i];
    // A root that only the other one uses would leave an output open.
    if (!window.sinks[i].load.count || window.sinks[i].has_clock)
      return false;
  }
  patch_price(&patch, &window, window_bound(&window) + (double)plan->hope / COST_UNIT);
  if (patch.cost == HUGE_VAL)
    return false;
  patch_build(&patch, &window);
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++)
    loaded_net_replace(loaded, plan->roots[i], lit_of(patch.cells[outputs[i] - WINDOW_NODES].node));
  patch_settle(&patch, &window);
  return true;
}
