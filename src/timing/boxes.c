#include "timing/boxes.h"

static void add_cone(Network network, Node top, bool *placed, Vec *stack, Vec *order) {
  for (vec_push(stack, top); stack->count;) {
    Node node = vec_top(stack);
    uint32_t waiting = stack->count;
    for (uint32_t i = placed[node] ? 0 : network_fanin_count(network, node); i-- > 0;)
      if (!placed[lit_node(network_fanins(network, node)[i])])
        vec_push(stack, lit_node(network_fanins(network, node)[i]));
    if (stack->count > waiting)
      continue;
    if (!placed[vec_pop(stack)] && network_is_gate(network, node))
      vec_push(order, node);
    placed[node] = true;
  }
}

Vec timing_order(Scope *scope, Network network, const PortTiming *ports) {
  Vec order = vec_new(scope), stack = vec_new(scope);
  bool *placed = NEW_ZEROED(scope, bool, network_count(network));
  vec_reserve(&order, network_count(network));
  for (uint32_t box = 0; ports && box < ports->box_count; box++) {
    for (uint32_t pin = 0; pin < port_timing_model(ports, box)->inputs; pin++)
      add_cone(network, box_sink(network, &ports->boxes[box], pin), placed, &stack, &order);
    vec_push(&order, FIRST_BOX_STEP + box);
  }
  for (Node node = 1; node < network_count(network); node++)
    if (!placed[node] && network_is_gate(network, node))
      vec_push(&order, node);
  scope_free(stack.at);
  scope_free(placed);
  return order;
}

bool *carry_links(Scope *scope, Network network, const PortTiming *ports) {
  enum { OTHER, LAST_OUTPUT, LINK };
  uint8_t *kinds = NEW_ZEROED(scope, uint8_t, network_count(network));
  for (const TimedBox *box = ports->boxes; box < ports->boxes + ports->box_count; box++) {
    const BoxModel *model = &ports->models[box->model];
    if (!box_is_white(model) || !model->inputs || !model->outputs)
      continue;
    uint8_t *carry_in = &kinds[box_sink(network, box, model->inputs - 1)];
    *carry_in = *carry_in ? LINK : OTHER;
    kinds[box_source(box, model->outputs - 1)] = LAST_OUTPUT;
  }
  bool *links = NEW_ARRAY(scope, bool, network_count(network));
  for (Node node = 0; node < network_count(network); node++) {
    links[node] = kinds[node] == LINK;
    for (uint32_t i = 0; i < network_fanin_count(network, node); i++)
      links[lit_node(network_fanins(network, node)[i])] = false;
  }
  scope_free(kinds);
  return links;
}

void box_pass_forward(Network network, const PortTiming *ports, uint32_t box, Time *times) {
  const BoxModel *model = port_timing_model(ports, box);
  for (uint32_t output = 0; output < model->outputs; output++) {
    Time latest = 0;
    for (uint32_t input = 0; input < model->inputs; input++)
      if (box_delay(model, input, output) != NO_PATH)
        latest = max_i64(latest, times[box_sink(network, &ports->boxes[box], input)] +
                                     box_delay(model, input, output));
    times[box_source(&ports->boxes[box], output)] = latest;
  }
}

Time box_pin_required(const PortTiming *ports, uint32_t box, uint32_t pin, const Time *times) {
  const BoxModel *model = port_timing_model(ports, box);
  Time due = NEVER;
  for (uint32_t output = 0; output < model->outputs; output++)
    if (box_delay(model, pin, output) != NO_PATH)
      due = min_i64(due,
                    times[box_source(&ports->boxes[box], output)] - box_delay(model, pin, output));
  return due;
}

void box_pass_back(Network network, const PortTiming *ports, uint32_t box, Time *times) {
  for (uint32_t pin = 0; pin < port_timing_model(ports, box)->inputs; pin++) {
    Time *due = &times[box_sink(network, &ports->boxes[box], pin)];
    *due = min_i64(*due, box_pin_required(ports, box, pin, times));
  }
}
