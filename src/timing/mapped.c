#include "timing/mapped.h"

#include "netlist/box_order.h"

#include <string.h>

// So many fanins weigh as much as one does in a price: more than any region has for one table.
enum { FANINS_PER_TIE = 1024 };

// Returns how many there are. A cell's fanins beyond those of a price count as its last.
static uint32_t fanin_times(const Mapping *mapping, Node gate, const Time *times, Time *fanins) {
  uint32_t count = mapping_fanin_count(mapping, gate), most = TABLE_MOST_INPUTS;
  for (uint32_t i = 0; i < count; i++) {
    Time time = times[lit_node(mapping_fanins(mapping, gate)[i])];
    fanins[min_u32(i, most - 1)] = i < most ? time : max_i64(fanins[most - 1], time);
  }
  return min_u32(count, most);
}

static Time *arrivals_in_order(Scope *scope, const DelayModel *model, const Mapping *mapping,
                               const Timing *timing, const Vec *order) {
  Time *arrivals = NEW_ZEROED(scope, Time, mapping->count), fanins[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < mapping->inputs; i++)
    arrivals[1 + i] = timing_arrival(timing, i);
  for (const uint32_t *step = order->at; step < order->at + order->count; step++)
    if (*step >= FIRST_BOX_STEP)
      box_pass_forward((Network){NULL, mapping}, timing->ports, *step - FIRST_BOX_STEP, arrivals);
    else
      arrivals[*step] = gate_arrival(model, gate_price(model, mapping, *step), fanins,
                                     fanin_times(mapping, *step, arrivals, fanins));
  return arrivals;
}

Time *mapping_arrivals(Scope *scope, const DelayModel *model, const Mapping *mapping,
                       const Timing *timing) {
  Vec order = timing_order(scope, (Network){NULL, mapping}, timing->ports);
  Time *arrivals = arrivals_in_order(scope, model, mapping, timing, &order);
  scope_free(order.at);
  return arrivals;
}

static Area area_of(const DelayModel *model, const Mapping *mapping) {
  Area area = 0;
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    area += max_i64(gate_price(model, mapping, gate)->area -
                        mapping_fanin_count(mapping, gate) * model->fanin_area,
                    0);
  return area;
}

static Time overrun(Scope *scope, const DelayModel *model, const Mapping *mapping,
                    const Timing *timing, bool to_deadlines) {
  Time *arrivals = mapping_arrivals(scope, model, mapping, timing), most = 0;
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    most = max_i64(most, arrivals[lit_node(mapping->outputs.at[i])] -
                             (to_deadlines ? timing_deadline(timing, i) : 0));
  scope_free(arrivals);
  return most;
}

Cost mapping_timed_cost(Scope *scope, const DelayModel *model, const Mapping *mapping,
                        const PortTiming *ports) {
  Cost cost = mapping->library ? mapping_cost(scope, mapping) : (Cost){area_of(model, mapping), 0};
  if (ports || !mapping->library)
    cost.delay = overrun(scope, model, mapping, &(Timing){.ports = ports}, false);
  return cost;
}

static bool keeps_ranks(Scope *scope, const Mapping *mapping, const Timing *timing) {
  uint32_t *ranks = NEW_ZEROED(scope, uint32_t, mapping->count);
  memcpy(ranks + 1, timing->input_ranks, mapping->inputs * sizeof *ranks);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++)
      ranks[gate] = max_u32(ranks[gate], ranks[lit_node(mapping_fanins(mapping, gate)[i])]);
  bool keeps = true;
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    keeps &= ranks[lit_node(mapping->outputs.at[i])] <= timing->output_ranks[i];
  scope_free(ranks);
  return keeps;
}

Cost mapping_price(Scope *scope, const DelayModel *model, const Mapping *mapping,
                   const Timing *timing) {
  Area area = area_of(model, mapping) + mapping->fanins.count * model->fanin_area / FANINS_PER_TIE;
  if (timing->output_ranks && !keeps_ranks(scope, mapping, timing))
    return (Cost){area, NEVER};
  return (Cost){area, overrun(scope, model, mapping, timing, true)};
}

void mapping_sort_pins(const DelayModel *model, Mapping *mapping, const PortTiming *ports) {
  Time *arrivals = mapping_arrivals(mapping->scope, model, mapping, &(Timing){.ports = ports});
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    Lit *fanins = mapping->fanins.at + mapping->starts.at[gate];
    uint32_t count = mapping_fanin_count(mapping, gate);
    for (uint32_t i = 1; i < count; i++)
      for (uint32_t pin = i;
           pin && arrivals[lit_node(fanins[pin])] > arrivals[lit_node(fanins[pin - 1])]; pin--) {
        Lit later = fanins[pin];
        fanins[pin] = fanins[pin - 1];
        fanins[pin - 1] = later;
        table_swap(mapping->tables + mapping->functions.at[gate], table_words(count), pin - 1, pin);
      }
  }
  scope_free(arrivals);
}

typedef struct {
  const DelayModel *model;
  const Mapping *mapping;
  const Timing *timing;
  const Time *arrivals;
  // Per node: the longest delay in gates alone before it, and after it until its paths leave its
  // region.
  Time *before, *after;
  Time *inner;  // per node: when its region needs it
  Node *firsts; // per gate: the first of its region
  Budgets budgets;
} SlackPass;

static const Time *delays_of(const SlackPass *pass, Node gate, Time *room) {
  Time fanins[TABLE_MOST_INPUTS];
  uint32_t count = fanin_times(pass->mapping, gate, pass->arrivals, fanins);
  return fanin_delays(pass->model, gate_price(pass->model, pass->mapping, gate), fanins, count,
                      room);
}

static void sum_gate_delays(SlackPass *pass, const Vec *order) {
  const Mapping *mapping = pass->mapping;
  const PortTiming *ports = pass->timing->ports;
  Time *before = pass->before, room[TABLE_MOST_INPUTS] = {0};
  for (const uint32_t *step = order->at; step < order->at + order->count; step++) {
    if (*step < FIRST_BOX_STEP) {
      const Time *delays = delays_of(pass, *step, room);
      for (uint32_t i = 0; i < mapping_fanin_count(mapping, *step); i++)
        before[*step] =
            max_i64(before[*step], before[lit_node(mapping_fanins(mapping, *step)[i])] + delays[i]);
      continue;
    }
    const TimedBox *box = &ports->boxes[*step - FIRST_BOX_STEP];
    Time longest = 0;
    for (uint32_t pin = 0; pin < ports->models[box->model].inputs; pin++)
      longest = max_i64(longest, before[box_sink((Network){NULL, mapping}, box, pin)]);
    for (uint32_t pin = 0; pin < ports->models[box->model].outputs; pin++)
      before[box_source(box, pin)] = longest;
  }
}

// A connection within a region hands all its slack down. One between regions shares it.
static void deal_to_fanins(SlackPass *pass, Node gate) {
  Time room[TABLE_MOST_INPUTS] = {0}, *times = pass->budgets.times, grain = pass->model->grain;
  const Time *delays = delays_of(pass, gate, room);
  for (uint32_t i = 0; i < mapping_fanin_count(pass->mapping, gate); i++) {
    Node fanin = lit_node(mapping_fanins(pass->mapping, gate)[i]);
    Time due = min_i64(times[gate], pass->inner[gate]) - delays[i];
    Time after = pass->after[gate] + delays[i], before = pass->before[fanin];
    if (fanin >= pass->firsts[gate]) {
      pass->inner[fanin] = min_i64(pass->inner[fanin], due);
      pass->after[fanin] = max_i64(pass->after[fanin], after);
      continue;
    }
    Time slack = due - pass->arrivals[fanin];
    Time share = before ? (Time)((__int128)slack * before / (before + after)) : 0;
    times[fanin] = min_i64(times[fanin], pass->arrivals[fanin] +
                                             min_i64((share + grain / 2) / grain * grain, slack));
  }
}

static void deal_out_times(Scope *scope, SlackPass *pass, const Vec *order) {
  const Mapping *mapping = pass->mapping;
  const Timing *timing = pass->timing;
  Network network = {NULL, mapping};
  Time *times = pass->budgets.times;
  pass->arrivals = arrivals_in_order(scope, pass->model, mapping, timing, order);
  pass->before = NEW_ZEROED(scope, Time, mapping->count);
  pass->after = NEW_ZEROED(scope, Time, mapping->count);
  pass->inner = NEW_ARRAY(scope, Time, mapping->count);
  sum_gate_delays(pass, order);
  for (Node node = 0; node < mapping->count; node++)
    times[node] = pass->inner[node] = NEVER;
  for (uint32_t i = 0; i < mapping->outputs.count; i++) {
    Node node = lit_node(mapping->outputs.at[i]);
    times[node] = min_i64(times[node], max_i64(timing_deadline(timing, i), pass->arrivals[node]));
  }
  for (uint32_t i = order->count; i-- > 0;)
    if (order->at[i] < FIRST_BOX_STEP)
      deal_to_fanins(pass, order->at[i]);
    else
      box_pass_back(network, timing->ports, order->at[i] - FIRST_BOX_STEP, times);
  // An input has no use for slack.
  memcpy(times, pass->arrivals, ((size_t)mapping->inputs + 1) * sizeof(Time));
  for (uint32_t box = 0; box < timing_box_count(timing); box++)
    box_pass_forward(network, timing->ports, box, times);
}

// A gate that another region uses keeps its rank, and any other may rise as far as the boxes allow.
static uint32_t *deal_out_ranks(Scope *scope, const SlackPass *pass) {
  const Mapping *mapping = pass->mapping;
  const PortTiming *ports = pass->timing->ports;
  uint32_t *now = boxes_before(scope, (Network){NULL, mapping}, ports);
  uint32_t *ranks = NEW_ARRAY(scope, uint32_t, mapping->count);
  for (Node node = 0; node < mapping->count; node++) {
    ranks[node] = mapping_is_gate(mapping, node) ? ANY_RANK : now[node];
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, node); i++) {
      Node fanin = lit_node(mapping_fanins(mapping, node)[i]);
      if (fanin < pass->firsts[node])
        ranks[fanin] = now[fanin];
    }
  }
  for (uint32_t box = 0; box < ports->box_count; box++)
    for (uint32_t pin = 0; pin < port_timing_model(ports, box)->inputs; pin++) {
      uint32_t *rank = &ranks[box_sink((Network){NULL, mapping}, &ports->boxes[box], pin)];
      *rank = min_u32(*rank, box);
    }
  scope_free(now);
  return ranks;
}

Budgets mapping_budgets(Scope *scope, const DelayModel *model, const Mapping *mapping,
                        const Timing *timing, const Vec *bounds) {
  Scope *work = scope_child(scope);
  SlackPass pass = {model, mapping, timing, .firsts = NEW_ARRAY(work, Node, mapping->count)};
  for (const Node *bound = bounds->at; bound + 1 < bounds->at + bounds->count; bound++)
    for (Node gate = bound[0]; gate < bound[1]; gate++)
      pass.firsts[gate] = bound[0];
  Vec order = timing_order(work, (Network){NULL, mapping}, timing->ports);
  if (timing_binds(timing)) {
    pass.budgets.times = NEW_ARRAY(scope, Time, mapping->count);
    deal_out_times(work, &pass, &order);
  }
  if (timing_box_count(timing))
    pass.budgets.ranks = deal_out_ranks(scope, &pass);
  scope_release(work);
  return pass.budgets;
}
