#include "region/parts.h"

#include "region/white_boxes.h"

static void copy_gate(Mapping *to, const Mapping *from, Node gate, const NodeSet *nodes) {
  LocalFunction function = mapping_local_function(from, gate);
  for (uint32_t i = 0; i < function.count; i++)
    function.inputs[i] = node_set_operand(nodes, function.inputs[i]);
  if (from->library)
    mapping_add_cell(to, mapping_function(from, gate), function.inputs);
  else
    mapping_add_table(to, function.inputs, function.count, function.truth.words);
}

static void add_input(Part *part, NodeSet *nodes, Node node) {
  if (node_set_insert(nodes, node))
    vec_push(&part->keys, node - 1);
}

// Makes inputs of the outputs of the white box that a port feeds, so that they can be divisors.
// The port leads to the first, and each to the next.
static void add_box_outputs(Part *part, const WhiteBoxes *boxes, NodeSet *nodes, Node node) {
  uint32_t box = boxes->users[node];
  for (uint32_t pin = 0; box != NO_BOX && pin < port_timing_model(boxes->ports, box)->outputs;
       pin++)
    if (!boxes->links[box_source(&boxes->ports->boxes[box], pin)])
      add_input(part, nodes, box_source(&boxes->ports->boxes[box], pin));
}

static void link_box_outputs(Part *part, const WhiteBoxes *boxes, const NodeSet *nodes, Node node,
                             uint32_t port) {
  uint32_t box = boxes->users[node];
  for (uint32_t pin = 0; box != NO_BOX && pin < port_timing_model(boxes->ports, box)->outputs;
       pin++) {
    Node source = box_source(&boxes->ports->boxes[box], pin);
    if (!node_set_has(nodes, source))
      continue;
    vec_append(&part->through_boxes, (uint32_t[]){port, node_set_position(nodes, source)}, 2);
    port = node_set_position(nodes, source) - 1;
  }
}

static void find_inputs(Part *part, const Partition *partition, Node begin, Node end,
                        NodeSet *nodes) {
  const Mapping *whole = partition->design.mapping;
  const WhiteBoxes *boxes = partition->white_boxes;
  node_set_reset(nodes, whole->count);
  node_set_add(nodes, 0);
  for (uint32_t i = whole->starts.at[begin]; i < whole->starts.at[end]; i++)
    if (lit_node(whole->fanins.at[i]) < begin)
      add_input(part, nodes, lit_node(whole->fanins.at[i]));
  if (!boxes)
    return;
  for (uint32_t i = 0, count = part->keys.count; i < count; i++)
    add_box_outputs(part, boxes, nodes, part->keys.at[i] + 1);
  for (Node gate = begin; gate < end; gate++)
    add_box_outputs(part, boxes, nodes, gate);
  for (uint32_t i = 0; i < part->keys.count; i++)
    link_box_outputs(part, boxes, nodes, part->keys.at[i] + 1, i);
}

// `ports` has the whole's node for each input of the part, and then for each output.
static Timing timing_of(Scope *scope, Budgets budgets, const Vec *ports, uint32_t inputs) {
  Timing timing = {.deadline = NEVER};
  Time *times = NEW_ARRAY(scope, Time, ports->count);
  uint32_t *ranks = NEW_ARRAY(scope, uint32_t, ports->count);
  for (uint32_t i = 0; i < ports->count; i++) {
    times[i] = budgets.times ? budgets.times[ports->at[i]] : 0;
    ranks[i] = budgets.ranks ? budgets.ranks[ports->at[i]] : 0;
  }
  if (budgets.times)
    timing = (Timing){times, times + inputs, .deadline = 0};
  timing.input_ranks = budgets.ranks ? ranks : NULL;
  timing.output_ranks = budgets.ranks ? ranks + inputs : NULL;
  return timing;
}

Part part_extract(Scope *scope, const Partition *partition, uint32_t region, NodeSet *nodes) {
  const Mapping *whole = partition->design.mapping;
  Node begin = partition->bounds.at[region], end = partition->bounds.at[region + 1];
  Part part = {.keys = vec_new(scope), .through_boxes = vec_new(scope)};
  find_inputs(&part, partition, begin, end, nodes);
  part.mapping = mapping_new(scope, whole->library, part.keys.count);
  Vec ports = vec_new(scope);
  vec_append(&ports, nodes->nodes.at + 1, part.keys.count);
  for (Node gate = begin; gate < end; gate++) {
    copy_gate(part.mapping, whole, gate, nodes);
    node_set_add(nodes, gate);
    if (!partition->shared[gate])
      continue;
    if (partition->white_boxes)
      link_box_outputs(&part, partition->white_boxes, nodes, gate, ports.count);
    vec_push(&part.mapping->outputs, node_set_operand(nodes, lit_of(gate)));
    vec_push(&ports, gate);
  }
  part.timing = timing_of(scope, partition->budgets, &ports, part.keys.count);
  return part;
}

void part_merge(Mapping *whole, Lit *images, const Partition *partition, uint32_t region,
                const Part *part) {
  const Mapping *from = part->mapping;
  Lit *signals = NEW_ZEROED(whole->scope, Lit, from->count);
  for (uint32_t i = 0; i < from->inputs; i++)
    signals[1 + i] = images[part->keys.at[i] + 1];
  for (Node gate = from->inputs + 1; gate < from->count; gate++)
    signals[gate] = mapping_copy_gate(whole, from, gate, signals);
  const Lit *output = from->outputs.at;
  for (Node gate = partition->bounds.at[region]; gate < partition->bounds.at[region + 1]; gate++)
    if (partition->shared[gate])
      images[gate] = lit_map(signals, *output++);
  scope_free(signals);
}
