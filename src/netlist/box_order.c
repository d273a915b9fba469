#include "netlist/box_order.h"

uint32_t *boxes_before(Scope *scope, Network network, const PortTiming *timing) {
  uint32_t *before = NEW_ZEROED(scope, uint32_t, network_count(network));
  for (uint32_t box = 0; box < timing->box_count; box++)
    for (uint32_t pin = 0; pin < port_timing_model(timing, box)->outputs; pin++)
      before[lit_node(network_input(network, timing->boxes[box].first_source + pin))] = box + 1;
  for (Node node = 1; node < network_count(network); node++)
    for (uint32_t i = 0; i < network_fanin_count(network, node); i++)
      before[node] = max_u32(before[node], before[lit_node(network_fanins(network, node)[i])]);
  return before;
}

uint32_t first_box_out_of_order(Scope *scope, Network network, const PortTiming *timing) {
  uint32_t *before = boxes_before(scope, network, timing), first = NOT_FOUND;
  for (uint32_t box = timing->box_count; box--;)
    for (uint32_t pin = 0; pin < port_timing_model(timing, box)->inputs; pin++)
      if (before[lit_node(network_outputs(network)->at[timing->boxes[box].first_sink + pin])] > box)
        first = box;
  scope_free(before);
  return first;
}

static void copy_box(Circuit *to, const Circuit *from, const Circuit *content, TimedBox box,
                     Lit *images) {
  Lit *inside = NEW_ARRAY(to->scope, Lit, content->count);
  for (uint32_t pin = 0; pin < content->inputs.count; pin++)
    inside[content->inputs.at[pin]] = lit_map(images, from->outputs.at[box.first_sink + pin]);
  circuit_copy_gates(to, content, inside);
  for (uint32_t pin = 0; pin < content->outputs.count; pin++)
    images[from->inputs.at[box.first_source + pin]] = lit_map(inside, content->outputs.at[pin]);
  scope_free(inside);
}

void circuit_copy_through_boxes(Circuit *to, const Circuit *from, const PortTiming *timing,
                                Lit *images) {
  Scope *work = scope_child(to->scope);
  const uint32_t *before = boxes_before(work, (Network){from, NULL}, timing);
  // For each number of boxes, a rising list of the gates that need just so many.
  Node *firsts = NEW_ZEROED(work, Node, (size_t)timing->box_count + 1);
  Node *nexts = NEW_ARRAY(work, Node, from->count);
  for (Node gate = from->count; gate--;) {
    if (!circuit_is_gate(from, gate))
      continue;
    nexts[gate] = firsts[before[gate]];
    firsts[before[gate]] = gate;
  }
  images[0] = LIT_FALSE;
  for (uint32_t box = 0; box <= timing->box_count; box++) {
    for (Node gate = firsts[box]; gate; gate = nexts[gate])
      images[gate] = circuit_and(to, lit_map(images, circuit_fanin(from, gate, 0)),
                                 lit_map(images, circuit_fanin(from, gate, 1)));
    if (box < timing->box_count && box_is_white(port_timing_model(timing, box)))
      copy_box(to, from, port_timing_model(timing, box)->content, timing->boxes[box], images);
  }
  scope_release(work);
}
