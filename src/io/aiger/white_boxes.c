#include "io/aiger/white_boxes.h"

#include "io/aiger/fail.h"
#include "io/aiger/read.h"
#include "io/stream/text.h"

WhiteBoxes white_boxes_read(const Source *source, Span payload, uint32_t most_inputs,
                            uint32_t outputs, Warnings *warnings) {
  WhiteBoxes boxes = {source, payload.at, .images = vec_new(source->scope)};
  if (!payload.at)
    return boxes;
  if (!span_starts(payload, "aig "))
    aiger_fail(source, payload.at, "record 'a' holds no binary AIGER");
  char name[ERROR_MESSAGE_SIZE];
  (void)snprintf(name, sizeof name, "%s: record 'a'", source->name);
  Netlist *netlist = netlist_new(source->scope);
  aiger_read_plain(&(Source){source->scope, name, .content = payload}, netlist);
  const Circuit *all = netlist->logic;
  if (all->inputs.count <= most_inputs && all->outputs.count == outputs &&
      netlist_count(netlist, PORT_OUTPUT) == outputs)
    boxes.all = all;
  else
    warnings_add(warnings, "%s does not fit the boxes' pins, so all boxes are taken to be black",
                 name);
  return boxes;
}

// Gives an image to each node of the cone, and lists them. Returns false if it needs a further pin.
static bool copy_cone(Circuit *to, const Circuit *all, Node root, Lit *images, Vec *copied) {
  Vec path = vec_new(to->scope);
  bool fits = true;
  for (vec_push(&path, root); path.count && images[root] == LIT_NONE;) {
    Node node = vec_top(&path);
    Lit a = circuit_fanin(all, node, 0), b = circuit_fanin(all, node, 1);
    if (!circuit_is_gate(all, node)) {
      uint32_t pin = circuit_input_index(all, node);
      fits &= pin < to->inputs.count;
      images[node] = fits ? lit_of(to->inputs.at[pin]) : LIT_FALSE;
    } else if (images[lit_node(a)] == LIT_NONE || images[lit_node(b)] == LIT_NONE) {
      vec_push(&path, lit_node(images[lit_node(a)] == LIT_NONE ? a : b));
      continue;
    } else {
      images[node] = circuit_append(to, lit_map(images, a), lit_map(images, b));
    }
    vec_push(copied, vec_pop(&path));
  }
  scope_free(path.at);
  return fits;
}

Circuit *white_box_cut_out(Scope *scope, WhiteBoxes *boxes, const Lit *outputs,
                           const BoxModel *model) {
  const Circuit *all = boxes->all;
  Vec *images = &boxes->images;
  bool is_black = true, fits = true;
  for (uint32_t pin = 0; pin < model->outputs; pin++)
    is_black &= outputs[pin] == LIT_FALSE;
  if (is_black)
    return NULL;
  Circuit *logic = circuit_new(scope);
  while (logic->inputs.count < model->inputs)
    circuit_add_input(logic);
  Vec copied = vec_new(logic->scope);
  vec_extend(images, all->count, LIT_NONE);
  images->at[0] = LIT_FALSE;
  for (uint32_t pin = 0; pin < model->outputs; pin++) {
    fits &= copy_cone(logic, all, lit_node(outputs[pin]), images->at, &copied);
    vec_push(&logic->outputs, lit_map(images->at, outputs[pin]));
  }
  while (copied.count)
    images->at[vec_pop(&copied)] = LIT_NONE;
  scope_free(copied.at);
  if (!fits)
    aiger_fail(boxes->source, boxes->record,
               "record 'a' gives the boxes of number %u more than their %u inputs", model->id,
               model->inputs);
  return logic;
}
