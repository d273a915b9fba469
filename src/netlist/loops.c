#include "netlist/loops.h"

#include "netlist/box_order.h"
#include "netlist/components.h"
#include "netlist/mapping_logic.h"
#include "netlist/ties.h"

// Marks the cones of up to a word's worth of outputs at once, each with its own bit.
typedef struct {
  Network network;
  const uint32_t *components; // if given, a cone ends where its component does
  Word *marks;                // per node
  Word *waiting;              // a bit per node
  Vec marked;                 // in falling order
} Cones;

static Cones cones_new(Scope *scope, Network network, const uint32_t *components) {
  Node count = network_count(network);
  return (Cones){network, components, NEW_ZEROED(scope, Word, count),
                 NEW_ZEROED(scope, Word, count / WORD_BITS + 1), vec_new(scope)};
}

static void mark(Cones *cones, Node node, Word bits) {
  cones->marks[node] |= bits;
  cones->waiting[node / WORD_BITS] |= (Word)1 << node % WORD_BITS;
}

static void mark_cones(Cones *cones, const uint32_t *outputs, uint32_t count) {
  Network network = cones->network;
  while (cones->marked.count)
    cones->marks[vec_pop(&cones->marked)] = 0;
  for (uint32_t i = 0; i < count; i++)
    mark(cones, lit_node(network_outputs(network)->at[outputs[i]]), (Word)1 << i);
  for (Node word = network_count(network) / WORD_BITS + 1; word--;) {
    while (cones->waiting[word]) {
      Node node = word * WORD_BITS + WORD_BITS - 1 - (Node)__builtin_clzll(cones->waiting[word]);
      cones->waiting[word] ^= (Word)1 << node % WORD_BITS;
      vec_push(&cones->marked, node);
      for (uint32_t i = 0; i < network_fanin_count(network, node); i++) {
        Node fanin = lit_node(network_fanins(network, node)[i]);
        if (!cones->components || cones->components[fanin] == cones->components[node])
          mark(cones, fanin, cones->marks[node]);
      }
    }
  }
}

// The outputs that go to a box and may lie on a loop with it, if `components` is given.
static Vec suspect_outputs(Scope *scope, const Netlist *netlist, Network network,
                           const uint32_t *components) {
  const Instances *instances = &netlist->instances;
  Vec outputs = vec_new(scope);
  for (uint32_t i = 0; i < instances->count; i++) {
    const BoxType *type = instance_type(instances, &instances->at[i]);
    const Pin *pins = instance_pins(instances, &instances->at[i]);
    for (const Pin *pin = pins; pin < pins + instances->at[i].pin_count; pin++) {
      if (pin->port.kind != PORT_TO_BOX || type->pins[pin->name].is_sampled)
        continue;
      uint32_t at = netlist_position(netlist, pin->port);
      Node node = lit_node(network_outputs(network)->at[at]);
      if (network_is_gate(network, node) &&
          (!components || components[node] == components[network_count(network) + i]))
        vec_push(&outputs, at);
    }
  }
  return outputs;
}

// The marks of an input of the new logic that the same input of the old logic lacks.
static Word new_marks(const Cones *now, const Cones *then, Node node) {
  if (network_is_gate(now->network, node))
    return 0;
  Lit old = network_input(then->network, network_input_index(now->network, node));
  return now->marks[node] & ~then->marks[lit_node(old)];
}

static uint32_t cut_batch(Ties *ties, Cones *now, Cones *then, const uint32_t *outputs,
                          uint32_t count) {
  mark_cones(now, outputs, count);
  mark_cones(then, outputs, count);
  Word spoilt = 0;
  for (uint32_t i = 0; i < now->marked.count; i++)
    spoilt |= new_marks(now, then, now->marked.at[i]);
  for (Word left = spoilt; left; left &= left - 1) {
    int bit = __builtin_ctzll(left);
    for (uint32_t i = now->marked.count; i--;) {
      Node node = now->marked.at[i];
      if (new_marks(now, then, node) >> bit & 1)
        ties_ground(ties, node);
      else if (now->marks[node] >> bit & 1)
        ties_pass(ties, node);
    }
    ties_redirect(ties, outputs[bit]);
  }
  return (uint32_t)__builtin_popcountll(spoilt);
}

static void replace_logic(Scope *scope, Netlist *after, Ties *ties) {
  if (after->mapping)
    after->mapping = ties_mapping(scope, ties);
  after->logic = after->mapping ? mapping_logic(scope, after->mapping) : ties_circuit(scope, ties);
}

// Lists the part of the cone that depends on this box or a later one, in rising order.
static void list_late_cone(Network network, const uint32_t *before, uint32_t box, Node root,
                           bool *listed, Vec *cone) {
  vec_fill(cone, 1, root);
  for (uint32_t done = 0; done < cone->count; done++)
    for (uint32_t i = 0; i < network_fanin_count(network, cone->at[done]); i++) {
      Node fanin = lit_node(network_fanins(network, cone->at[done])[i]);
      if (before[fanin] > box && !listed[fanin])
        vec_push(cone, fanin);
      listed[fanin] |= before[fanin] > box;
    }
  for (uint32_t i = 0; i < cone->count; i++)
    listed[cone->at[i]] = false;
  Vec spare = vec_new(cone->scope);
  vec_sort(cone, &spare);
  scope_free(spare.at);
}

static uint32_t restore_box_order(Scope *scope, Scope *work, Netlist *netlist) {
  const PortTiming *timing = netlist->timing;
  Network network = {netlist->logic, netlist->mapping};
  const uint32_t *before = boxes_before(work, network, timing);
  bool *listed = NEW_ZEROED(work, bool, network_count(network));
  Ties *ties = ties_new(work, network);
  Vec cone = vec_new(work);
  uint32_t changed = 0;
  for (uint32_t box = 0; box < timing->box_count; box++) {
    for (uint32_t pin = 0; pin < port_timing_model(timing, box)->inputs; pin++) {
      uint32_t output = timing->boxes[box].first_sink + pin;
      Node root = lit_node(network_outputs(network)->at[output]);
      if (before[root] <= box)
        continue;
      list_late_cone(network, before, box, root, listed, &cone);
      for (uint32_t i = 0; i < cone.count; i++)
        (network_is_gate(network, cone.at[i]) ? ties_pass : ties_ground)(ties, cone.at[i]);
      ties_redirect(ties, output);
      changed++;
    }
  }
  if (changed)
    replace_logic(scope, netlist, ties);
  return changed;
}

uint32_t netlist_cut_new_loops(Scope *scope, const Netlist *before, Netlist *after) {
  Network network = {after->logic, after->mapping};
  Scope *work = scope_child(scope);
  uint32_t changed = 0;
  if (port_timing_has_boxes(after->timing)) { // Then it has no instances.
    changed = restore_box_order(scope, work, after);
  } else if (suspect_outputs(work, after, network, NULL).count) {
    const uint32_t *components = components_through_boxes(work, after, network);
    Vec outputs = suspect_outputs(work, after, network, components);
    Cones now = cones_new(work, network, components);
    Cones then = cones_new(work, (Network){before->logic, before->mapping}, NULL);
    Ties *ties = ties_new(work, network);
    for (uint32_t done = 0; done < outputs.count; done += WORD_BITS)
      changed +=
          cut_batch(ties, &now, &then, outputs.at + done, min_u32(outputs.count - done, WORD_BITS));
    if (changed)
      replace_logic(scope, after, ties);
  }
  scope_release(work);
  return changed;
}
