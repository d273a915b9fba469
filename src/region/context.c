#include "region/context.h"

#include "region/white_boxes.h"

typedef struct {
  Scope *scope;
  Aig *aig;
  const Mapping *whole;
  const WhiteBoxes *boxes; // may be NULL
  NodeSet *nodes;          // the part's inputs, and then the others that have been found
  Context context;
  Vec inner; // the gates and box outputs among those that are loaded
} Loader;

static const TimedBox *white_box_of(const Loader *loader, Node node) {
  const WhiteBoxes *boxes = loader->boxes;
  return boxes && boxes->drivers[node] != NO_BOX ? &boxes->ports->boxes[boxes->drivers[node]]
                                                 : NULL;
}

// The signals that a gate or an output of a white box is computed from. Returns how many.
static uint32_t operands_of(const Loader *loader, Node node, const Lit **operands) {
  const TimedBox *box = white_box_of(loader, node);
  *operands =
      box ? loader->whole->outputs.at + box->first_sink : mapping_fanins(loader->whole, node);
  return box ? loader->boxes->ports->models[box->model].inputs
             : mapping_fanin_count(loader->whole, node);
}

// Breadth first, so that what is cut off is furthest away. Returns the number of connections.
static size_t find_context(Loader *loader, uint32_t most) {
  NodeSet *nodes = loader->nodes;
  size_t connections = 0;
  for (uint32_t i = 0; i < nodes->nodes.count; i++) {
    Node node = nodes->nodes.at[i];
    if ((mapping_is_gate(loader->whole, node) || white_box_of(loader, node)) &&
        loader->inner.count < most) {
      const Lit *operands;
      uint32_t count = operands_of(loader, node, &operands);
      vec_push(&loader->inner, loader->boxes ? loader->boxes->places[node] : node);
      connections += count;
      while (count--)
        node_set_insert(nodes, lit_node(*operands++));
    } else if (node) {
      vec_push(&loader->context.keys, node - 1);
    }
  }
  Vec spare = vec_new(loader->scope);
  vec_sort(&loader->inner, &spare);
  for (uint32_t i = 0; loader->boxes && i < loader->inner.count; i++)
    loader->inner.at[i] = loader->boxes->nodes[loader->inner.at[i]];
  return connections;
}

static Lit add_context_gate(void *aig, Lit a, Lit b) {
  Lit found = aig_find(aig, a, b);
  return found != LIT_NONE ? found : aig_add_context(aig, a, b, aig_and_level(aig, a, b), false);
}

static Lit loaded(const Loader *loader, Lit signal) {
  return lit_map(loader->context.lits.at, node_set_operand(loader->nodes, signal));
}

static Lit load_box_output(const Loader *loader, const TimedBox *box, Node node) {
  const Circuit *logic = loader->boxes->ports->models[box->model].logic;
  Lit *images = NEW_ZEROED(loader->scope, Lit, logic->count);
  for (Node at = 1; at < logic->count; at++)
    images[at] =
        circuit_is_gate(logic, at)
            ? add_context_gate(loader->aig, lit_map(images, circuit_fanin(logic, at, 0)),
                               lit_map(images, circuit_fanin(logic, at, 1)))
            : loaded(loader,
                     loader->whole->outputs.at[box->first_sink + circuit_input_index(logic, at)]);
  Lit output = lit_map(images, logic->outputs.at[node - box_source(box, 0)]);
  scope_free(images);
  return output;
}

static Lit load_gate(const Loader *loader, Node gate, Formulas *formulas, ProofLog *proof) {
  LocalFunction function = mapping_local_function(loader->whole, gate);
  for (uint32_t i = 0; i < function.count; i++)
    function.inputs[i] = loaded(loader, function.inputs[i]);
  Lit lit = formula_build(formula_of(formulas, function.truth), function.inputs, function.count,
                          add_context_gate, loader->aig);
  proof_context_gate(proof, loader->aig, gate, &function);
  return lit;
}

Context part_load_context(Scope *scope, Aig *aig, const Partition *partition, const Part *part,
                          uint32_t most, NodeSet *nodes, Formulas *formulas, ProofLog *proof) {
  enum { GATES_PER_FANIN = 2 }; // a guess, which only sizes the hash table
  Loader loader = {scope,
                   aig,
                   partition->design.mapping,
                   partition->white_boxes,
                   nodes,
                   {vec_new(scope), vec_new(scope)},
                   vec_new(scope)};
  Context *context = &loader.context;
  node_set_reset(nodes, loader.whole->count);
  for (uint32_t i = 0; i < part->keys.count; i++)
    node_set_add(nodes, part->keys.at[i] + 1);
  node_set_add(nodes, 0);
  size_t fanins = part->mapping->fanins.count + find_context(&loader, most);
  aig_reset(aig, context->keys.count + GATES_PER_FANIN * fanins);
  vec_fill(&context->lits, nodes->nodes.count, LIT_FALSE);
  for (uint32_t i = 0; i < context->keys.count; i++)
    context->lits.at[node_set_position(nodes, context->keys.at[i] + 1)] =
        aig_add_input(aig, 0, false);
  proof_context_inputs(proof, &context->keys);
  for (uint32_t i = 0; i < loader.inner.count; i++) {
    Node node = loader.inner.at[i];
    const TimedBox *box = white_box_of(&loader, node);
    context->lits.at[node_set_position(nodes, node)] =
        box ? load_box_output(&loader, box, node) : load_gate(&loader, node, formulas, proof);
  }
  return *context;
}
