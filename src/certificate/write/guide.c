#include "certificate/write/guide.h"

#include <string.h>

// Nodes over one gate's fanins: several times what the longest cover of eight inputs takes.
enum { MOST_NODES = 4096 };

typedef struct {
  const Circuit *circuit;
  Aig bare;
  Vec *known;
  Lit *leaders;         // per node: an equal literal that is no later
  Node *rings;          // per node: the next that is known to equal it
  Node *first, *next;   // each gate is listed under the fanin that has fewer fanouts
  Vec heap;             // of the nodes that wait, the earliest on top
  NodeSet nodes, inner; // those with a truth table, and those of them that have it by their fanins
  Truth *truths;
  Truth care; // where the leaves agree with the gates that are known to equal them
} Guide;

static Lit leader_of(const Guide *guide, Lit lit) {
  while (lit_map(guide->leaders, lit) != lit) {
    guide->leaders[lit_node(lit)] = lit_map(guide->leaders, guide->leaders[lit_node(lit)]);
    lit = lit_map(guide->leaders, lit);
  }
  return lit;
}

static void unite(const Guide *guide, Lit a, Lit b) {
  Fanins pair = fanins_of(leader_of(guide, a), leader_of(guide, b));
  Node low = lit_node(pair.low), high = lit_node(pair.high), next = guide->rings[low];
  if (low == high)
    return;
  guide->leaders[high] = lit_not_if(pair.low, lit_negated(pair.high));
  guide->rings[low] = guide->rings[high];
  guide->rings[high] = next;
}

static void list_gates(Guide *guide, Scope *scope) {
  const Circuit *circuit = guide->circuit;
  uint32_t *fanouts = NEW_ZEROED(scope, uint32_t, circuit->count);
  for (size_t i = 2 * ((size_t)circuit->inputs.count + 1); i < 2 * (size_t)circuit->count; i++)
    fanouts[lit_node(circuit->fanins[i])]++;
  for (Node gate = circuit->inputs.count + 1; gate < circuit->count; gate++) {
    Node a = lit_node(circuit_fanin(circuit, gate, 0)),
         b = lit_node(circuit_fanin(circuit, gate, 1));
    if (!a)
      continue;
    Node *first = &guide->first[fanouts[a] < fanouts[b] ? a : b];
    guide->next[gate] = *first;
    *first = gate;
  }
}

static void heap_push(Vec *heap, Node node) {
  uint32_t at = heap->count;
  for (vec_push(heap, node); at && heap->at[(at - 1) / 2] > node; at = (at - 1) / 2)
    heap->at[at] = heap->at[(at - 1) / 2];
  heap->at[at] = node;
}

static Node heap_pop(Vec *heap) {
  Node top = heap->at[0], last = vec_pop(heap);
  uint32_t at = 0;
  for (uint32_t child; (child = 2 * at + 1) < heap->count; at = child) {
    child += child + 1 < heap->count && heap->at[child + 1] < heap->at[child];
    if (heap->at[child] >= last)
      break;
    heap->at[at] = heap->at[child];
  }
  heap->at[at] = last;
  return top;
}

static Truth truth_at(const Guide *guide, Lit lit) {
  return truth_not_if(guide->truths[node_set_position(&guide->nodes, lit_node(lit))],
                      lit_negated(lit));
}

// The node's table follows from an equal node's, or from its fanins', or it is the next variable.
static void visit(Guide *guide, Node node, const LocalFunction *leaves) {
  const NodeSet *nodes = &guide->nodes;
  Lit leader = leader_of(guide, lit_of(node));
  Lit a = circuit_fanin(guide->circuit, node, 0), b = circuit_fanin(guide->circuit, node, 1);
  uint32_t leaf = 0;
  while (leaf < leaves->count && lit_node(leaves->inputs[leaf]) != lit_node(leader))
    leaf++;
  bool is_inner =
      a != LIT_NONE && node_set_has(nodes, lit_node(a)) && node_set_has(nodes, lit_node(b));
  if (!is_inner && leaf == leaves->count)
    return;
  Truth *truth = &guide->truths[nodes->nodes.count];
  *truth = is_inner ? truth_and(truth_at(guide, a), truth_at(guide, b)) : truth_variable(leaf);
  if (leaf < leaves->count && node_set_has(nodes, lit_node(leader))) {
    if (is_inner)
      guide->care = truth_and(guide->care, truth_not(truth_xor(*truth, truth_at(guide, leader))));
    *truth = truth_at(guide, leader);
  }
  if (is_inner)
    node_set_add(&guide->inner, node);
  node_set_add(&guide->nodes, node);
  for (Node gate = guide->first[node]; gate; gate = guide->next[gate])
    heap_push(&guide->heap, gate);
}

// Goes up from the leaves, in the order of the nodes.
static void find_truths(Guide *guide, const LocalFunction *leaves) {
  node_set_reset(&guide->nodes, guide->circuit->count);
  node_set_reset(&guide->inner, guide->circuit->count);
  node_set_add(&guide->nodes, 0);
  guide->truths[0] = truth_constant(false);
  guide->care = truth_constant(true);
  for (uint32_t i = 0; i < leaves->count; i++) {
    Node leaf = lit_node(leaves->inputs[i]), member = leaf;
    do
      heap_push(&guide->heap, member);
    while ((member = guide->rings[member]) != leaf);
  }
  while (guide->heap.count) {
    Node node = heap_pop(&guide->heap);
    if (!node_set_has(&guide->nodes, node) && guide->nodes.nodes.count < MOST_NODES)
      visit(guide, node, leaves);
  }
}

static bool agree(const Guide *guide, Lit a, Lit b) {
  Truth differ = truth_and(truth_xor(truth_at(guide, a), truth_at(guide, b)), guide->care);
  return !memcmp(&differ, &(Truth){{0}}, sizeof differ);
}

static void claim_equals(Guide *guide, Lit root) {
  for (uint32_t i = 0; i < 2 * guide->nodes.nodes.count; i++) {
    Lit lit = lit_not_if(lit_of(guide->nodes.nodes.at[i / 2]), i % 2);
    if (!agree(guide, root, lit) || leader_of(guide, lit) == leader_of(guide, root))
      continue;
    proof_equality(&guide->bare, root, lit, &(ProofHints){.window = {&guide->inner, 0}});
    vec_append(guide->known, (Lit[]){root, lit}, 2);
    unite(guide, root, lit);
  }
}

bool follow_guide(const Circuit *circuit, const Mapping *mapping, const Lit *images, ProofLog *log,
                  Vec *known) {
  Scope *scope = scope_child(log->work);
  Node count = circuit->count;
  Guide guide = {
      circuit,
      {.inputs = circuit->inputs.count, .count = count, .fanins = circuit->fanins, .proof = log},
      known,
      NEW_ARRAY(scope, Lit, count),
      NEW_ARRAY(scope, Node, count),
      NEW_ZEROED(scope, Node, count),
      NEW_ARRAY(scope, Node, count),
      vec_new(scope),
      node_set_new(scope),
      node_set_new(scope),
      .truths = NEW_ARRAY(scope, Truth, MOST_NODES)};
  for (Node node = 0; node < count; node++)
    guide.leaders[guide.rings[node] = node] = lit_of(node);
  vec_lengthen(&guide.nodes.stamps, count, 0);
  vec_lengthen(&guide.inner.stamps, count, 0);
  list_gates(&guide, scope);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    if (!mapping_has_table(mapping, gate))
      continue;
    LocalFunction leaves = mapping_local_function(mapping, gate);
    for (uint32_t i = 0; i < leaves.count; i++)
      leaves.inputs[i] = leader_of(&guide, lit_map(images, leaves.inputs[i]));
    find_truths(&guide, &leaves);
    if (node_set_has(&guide.nodes, lit_node(images[gate])))
      claim_equals(&guide, images[gate]);
  }
  for (uint32_t i = 0; i < known->count; i += 2)
    unite(&guide, known->at[i], known->at[i + 1]);
  bool is_done = true;
  for (uint32_t i = 0; i < circuit->outputs.count; i += 2)
    is_done &=
        leader_of(&guide, circuit->outputs.at[i]) == leader_of(&guide, circuit->outputs.at[i + 1]);
  scope_release(scope);
  return is_done;
}
