#include "region/parts.h"

#include "region/bounds.h"

// Stretches the longest path through each shared gate to the limit, as deal_out_slack does.
static Time *deal_out_time(Scope *scope, const Target *target, const Division *division,
                           Time limit) {
  const Mapping *mapping = division->mapping;
  Time *times = mapping_arrivals(scope, target, mapping, &(Timing){0});
  Time *heights = NEW_ZEROED(scope, Time, mapping->count), grain = target->library ? 1 : COST_UNIT;
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    limit = max_i64(limit, times[gate]);
  for (Node gate = mapping->count; gate-- > mapping->inputs + 1;) {
    const Time *delays = target_price(target, mapping, gate)->delays;
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++) {
      Time *height = &heights[lit_node(mapping_fanins(mapping, gate)[i])];
      *height = max_i64(*height, heights[gate] + delays[i]);
    }
    if (division->shared[gate] && times[gate])
      times[gate] =
          (Time)((__int128)limit * times[gate] / (times[gate] + heights[gate])) / grain * grain;
  }
  scope_free(heights);
  return times;
}

Division division_new(Scope *scope, const Target *target, const Mapping *mapping, uint32_t size,
                      bool shifted, Time deadline) {
  Division division = {mapping,
                       region_bounds(scope, mapping->inputs + 1, mapping->count, size, shifted),
                       NEW_ZEROED(scope, bool, mapping->count), NULL};
  const Node *bounds = division.bounds.at;
  for (uint32_t region = 0; region + 1 < division.bounds.count; region++)
    for (uint32_t i = mapping->starts.at[bounds[region]];
         i < mapping->starts.at[bounds[region + 1]]; i++)
      division.shared[lit_node(mapping->fanins.at[i])] |=
          lit_node(mapping->fanins.at[i]) < bounds[region];
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    division.shared[lit_node(mapping->outputs.at[i])] = true;
  if (deadline != NEVER)
    division.times = deal_out_time(scope, target, &division, deadline);
  return division;
}

static void copy_gate(Mapping *to, const Mapping *from, Node gate, const NodeSet *nodes) {
  LocalFunction function = mapping_local_function(from, gate);
  for (uint32_t i = 0; i < function.count; i++)
    function.inputs[i] = node_set_operand(nodes, function.inputs[i]);
  if (from->library)
    mapping_add_cell(to, mapping_function(from, gate), function.inputs);
  else
    mapping_add_table(to, function.inputs, function.count, function.truth.words);
}

Part part_extract(Scope *scope, const Division *division, uint32_t region, NodeSet *nodes) {
  const Mapping *whole = division->mapping;
  Node begin = division->bounds.at[region], end = division->bounds.at[region + 1];
  Part part = {.timing.deadline = NEVER, .keys = vec_new(scope)};
  node_set_reset(nodes, whole->count);
  node_set_add(nodes, 0);
  for (uint32_t i = whole->starts.at[begin]; i < whole->starts.at[end]; i++) {
    Node fanin = lit_node(whole->fanins.at[i]);
    if (fanin < begin && node_set_insert(nodes, fanin))
      vec_push(&part.keys, fanin - 1);
  }
  part.mapping = mapping_new(scope, whole->library, part.keys.count);
  Time *arrivals = NEW_ARRAY(scope, Time, part.keys.count);
  Time *deadlines = NEW_ARRAY(scope, Time, end - begin);
  for (Node gate = begin; gate < end; gate++) {
    copy_gate(part.mapping, whole, gate, nodes);
    node_set_add(nodes, gate);
    deadlines[part.mapping->outputs.count] = division->times ? division->times[gate] : NEVER;
    if (division->shared[gate])
      vec_push(&part.mapping->outputs, node_set_operand(nodes, lit_of(gate)));
  }
  for (uint32_t i = 0; division->times && i < part.keys.count; i++)
    arrivals[i] = division->times[part.keys.at[i] + 1];
  if (division->times)
    part.timing = (Timing){arrivals, deadlines, 0};
  return part;
}

static Lit add_context_gate(void *aig, Lit a, Lit b) {
  Lit found = aig_find(aig, a, b);
  return found != LIT_NONE ? found : aig_add_context(aig, a, b, aig_and_level(aig, a, b), false);
}

Context part_load_context(Scope *scope, Aig *aig, const Division *division, const Part *part,
                          uint32_t most, NodeSet *nodes, Formulas *formulas) {
  enum { GATES_PER_FANIN = 2 }; // a guess, which only sizes the hash table
  const Mapping *whole = division->mapping;
  Context context = {vec_new(scope), vec_new(scope), vec_new(scope)};
  Vec gates = vec_new(scope), spare = vec_new(scope);
  size_t fanins = part->mapping->fanins.count;
  node_set_reset(nodes, whole->count);
  for (uint32_t i = 0; i < part->keys.count; i++)
    node_set_add(nodes, part->keys.at[i] + 1);
  node_set_add(nodes, 0);
  // Breadth first, so that what is cut off is furthest away.
  for (uint32_t i = 0; i < nodes->nodes.count; i++) {
    Node node = nodes->nodes.at[i];
    if (mapping_is_gate(whole, node) && gates.count < most) {
      vec_push(&gates, node);
      fanins += mapping_fanin_count(whole, node);
      for (uint32_t j = 0; j < mapping_fanin_count(whole, node); j++)
        node_set_insert(nodes, lit_node(mapping_fanins(whole, node)[j]));
    } else if (node) {
      vec_push(&context.keys, node - 1);
    }
  }
  aig_reset(aig, context.keys.count + GATES_PER_FANIN * fanins);
  vec_fill(&context.lits, 1, LIT_FALSE);
  vec_extend(&context.lits, nodes->nodes.count, LIT_FALSE);
  for (uint32_t i = 0; i < context.keys.count; i++)
    context.lits.at[node_set_position(nodes, context.keys.at[i] + 1)] =
        aig_add_input(aig, 0, false);
  vec_sort(&gates, &spare);
  for (uint32_t i = 0; i < gates.count; i++) {
    LocalFunction function = mapping_local_function(whole, gates.at[i]);
    for (uint32_t j = 0; j < function.count; j++)
      function.inputs[j] = lit_map(context.lits.at, node_set_operand(nodes, function.inputs[j]));
    context.lits.at[node_set_position(nodes, gates.at[i])] =
        formula_build(formula_of(formulas, function.truth), function.inputs, function.count,
                      add_context_gate, aig);
  }
  context.gates = gates;
  return context;
}

Mapping *parts_merge(Scope *parent, const Division *division, const Part *const *parts) {
  const Mapping *old = division->mapping;
  Mapping *whole = mapping_new(parent, old->library, old->inputs);
  Scope *work = scope_child(whole->scope);
  Lit *map = NEW_ARRAY(work, Lit, old->count);
  Vec images = vec_new(work);
  for (Node input = 0; input <= old->inputs; input++)
    map[input] = lit_of(input);
  for (uint32_t region = 0; region + 1 < division->bounds.count; region++) {
    const Mapping *part = parts[region]->mapping;
    vec_fill(&images, 1, LIT_FALSE);
    for (uint32_t i = 0; i < part->inputs; i++)
      vec_push(&images, map[parts[region]->keys.at[i] + 1]);
    for (Node gate = part->inputs + 1; gate < part->count; gate++)
      vec_push(&images, mapping_copy_gate(whole, part, gate, images.at));
    const Lit *output = part->outputs.at;
    for (Node gate = division->bounds.at[region]; gate < division->bounds.at[region + 1]; gate++)
      if (division->shared[gate])
        map[gate] = lit_map(images.at, *output++);
  }
  for (uint32_t i = 0; i < old->outputs.count; i++)
    vec_push(&whole->outputs, lit_map(map, old->outputs.at[i]));
  scope_release(work);
  return whole;
}
