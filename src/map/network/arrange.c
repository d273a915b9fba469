#include "map/network/arrange.h"

#include "base/random.h"

#include <string.h>

static Lit copy_simplified(Mapping *to, const Mapping *from, Node gate, const Lit *images) {
  if (from->library) {
    Lit copy = mapping_copy_gate(to, from, gate, images);
    to->functions.at[lit_node(copy)] = mapping_function(from, gate);
    return copy;
  }
  LocalFunction function = mapping_local_function(from, gate);
  for (uint32_t i = 0; i < function.count; i++)
    function.inputs[i] = lit_map(images, function.inputs[i]);
  function_simplify(&function);
  Lit signal = function_as_signal(&function);
  return signal != LIT_NONE
             ? signal
             : mapping_add_table(to, function.inputs, function.count, function.truth.words);
}

static Lit *input_images(Scope *scope, const Mapping *mapping) {
  Lit *images = NEW_ARRAY(scope, Lit, mapping->count);
  for (Node node = 0; node < mapping->count; node++)
    images[node] = mapping_is_gate(mapping, node) ? LIT_NONE : lit_of(node);
  return images;
}

static void copy_cone(Mapping *to, const Mapping *from, Lit *images, Vec *stack, bool backwards) {
  while (stack->count) {
    Node node = vec_top(stack);
    uint32_t waiting = stack->count;
    uint32_t count = images[node] == LIT_NONE ? mapping_fanin_count(from, node) : 0;
    for (uint32_t i = 0; i < count; i++) {
      Node fanin = lit_node(mapping_fanins(from, node)[backwards ? i : count - 1 - i]);
      if (images[fanin] == LIT_NONE)
        vec_push(stack, fanin);
    }
    if (stack->count == waiting && images[vec_pop(stack)] == LIT_NONE)
      images[node] = copy_simplified(to, from, node, images);
  }
}

static Mapping *copy_needed(Scope *parent, const Mapping *mapping, unsigned variant) {
  Mapping *copy = mapping_new(parent, mapping->library, mapping->inputs);
  Scope *work = scope_child(copy->scope);
  Lit *images = input_images(work, mapping);
  Vec stack = vec_new(work);
  uint32_t outputs = mapping->outputs.count;
  vec_fill(&copy->outputs, outputs, LIT_FALSE);
  for (uint32_t i = 0; i < outputs; i++) {
    uint32_t output = variant % 2 ? outputs - 1 - i : i;
    vec_push(&stack, lit_node(mapping->outputs.at[output]));
    copy_cone(copy, mapping, images, &stack, variant / 2 % 2);
    copy->outputs.at[output] = lit_map(images, mapping->outputs.at[output]);
  }
  scope_release(work);
  return copy;
}

static bool has_dangling_gate(const Mapping *mapping) {
  bool *used = NEW_ZEROED(mapping->scope, bool, mapping->count), found = false;
  for (uint32_t i = 0; i < mapping->fanins.count; i++)
    used[lit_node(mapping->fanins.at[i])] = true;
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    used[lit_node(mapping->outputs.at[i])] = true;
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    found |= !used[gate];
  scope_free(used);
  return found;
}

Mapping *mapping_arrange(Scope *parent, const Mapping *mapping, unsigned variant) {
  Mapping *copy = copy_needed(parent, mapping, variant);
  if (copy->library || !has_dangling_gate(copy))
    return copy;
  // A table has turned out not to need a fanin that was copied for it.
  Mapping *again = copy_needed(parent, copy, 0);
  mapping_release(copy);
  return again;
}

static bool share_instance(const Mapping *mapping, Node a, Node b) {
  const CellFunction *functions = mapping->library->functions;
  return functions[mapping_function(mapping, a)].cell ==
             functions[mapping_function(mapping, b)].cell &&
         !memcmp(mapping_fanins(mapping, a), mapping_fanins(mapping, b),
                 mapping_fanin_count(mapping, a) * sizeof(Lit));
}

// Per gate, the next with the same cell of several outputs and the same fanins, or 0.
static Node *link_instances(Scope *scope, const Mapping *mapping) {
  size_t size = 2 * (size_t)mapping->count;
  Node *next = NEW_ZEROED(scope, Node, mapping->count), *table = NEW_ZEROED(scope, Node, size);
  for (Node gate = mapping->count; gate-- > mapping->inputs + 1;) {
    const Cell *cell = library_cell_of(mapping->library, mapping_function(mapping, gate));
    if (cell->pin_count == cell->input_count + 1)
      continue;
    uint64_t at = 0;
    for (uint32_t i = 0; i < cell->input_count; i++)
      at = random_mix(at + mapping_fanins(mapping, gate)[i]);
    while (table[at % size] && !share_instance(mapping, gate, table[at % size]))
      at++;
    next[gate] = table[at % size];
    table[at % size] = gate;
  }
  return next;
}

Mapping *mapping_join_instances(Scope *parent, const Mapping *mapping) {
  Mapping *copy = mapping_new(parent, mapping->library, mapping->inputs);
  Scope *work = scope_child(copy->scope);
  Lit *images = input_images(work, mapping);
  const Node *next = link_instances(work, mapping);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    if (images[gate] != LIT_NONE)
      continue;
    images[gate] = copy_simplified(copy, mapping, gate, images);
    for (Node other = next[gate]; other; other = next[other]) {
      Node same = lit_node(images[gate]);
      while (same < copy->count && mapping_function(copy, same) != mapping_function(mapping, other))
        same++;
      images[other] = same < copy->count
                          ? lit_of(same)
                          : mapping_add_cell_output(copy, mapping_function(mapping, other));
    }
  }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    vec_push(&copy->outputs, lit_map(images, mapping->outputs.at[i]));
  scope_release(work);
  return copy;
}

void mapping_spare_buffers(Mapping *mapping, const Target *target, const Mapping *buffered,
                           const Timing *timing) {
  Scope *work = scope_child(mapping->scope);
  const Time *own = mapping_arrivals(work, &target->model, mapping, timing);
  const Time *written = mapping_arrivals(work, &target->model, buffered, timing);
  for (uint32_t i = 0; i < mapping->outputs.count; i++) {
    Node gate = lit_node(mapping->outputs.at[i]);
    if (!mapping_is_gate(mapping, gate) || written[lit_node(buffered->outputs.at[i])] <=
                                               max_i64(timing_deadline(timing, i), own[gate]))
      continue;
    LocalFunction cell = mapping_local_function(mapping, gate);
    mapping->outputs.at[i] =
        mapping_add_cell(mapping, mapping_function(mapping, gate), cell.inputs);
  }
  scope_release(work);
}
