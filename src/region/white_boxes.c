#include "region/white_boxes.h"

static void place(WhiteBoxes *boxes, Node node, uint32_t *count) {
  boxes->nodes[boxes->places[node] = (*count)++] = node;
}

const WhiteBoxes *white_boxes_new(Scope *scope, const Mapping *mapping, const PortTiming *ports) {
  if (!port_timing_has_white_box(ports))
    return NULL;
  Network network = {NULL, mapping};
  WhiteBoxes *boxes = NEW(scope, WhiteBoxes);
  *boxes = (WhiteBoxes){ports,
                        carry_links(scope, network, ports),
                        NEW_ARRAY(scope, uint32_t, mapping->count),
                        NEW_ARRAY(scope, uint32_t, mapping->count),
                        NEW_ARRAY(scope, uint32_t, mapping->count),
                        NEW_ARRAY(scope, Node, mapping->count)};
  for (Node node = 0; node < mapping->count; node++)
    boxes->drivers[node] = boxes->users[node] = NO_BOX;
  Vec order = timing_order(scope, network, ports);
  uint32_t count = 0;
  for (const uint32_t *step = order.at; step < order.at + order.count; step++) {
    if (*step < FIRST_BOX_STEP) {
      place(boxes, *step, &count);
      continue;
    }
    uint32_t box = *step - FIRST_BOX_STEP;
    const BoxModel *model = port_timing_model(ports, box);
    for (uint32_t pin = 0; model->logic && pin < model->inputs; pin++) {
      uint32_t *user = &boxes->users[box_sink(network, &ports->boxes[box], pin)];
      *user = min_u32(*user, box);
    }
    for (uint32_t pin = 0; model->logic && pin < model->outputs; pin++) {
      boxes->drivers[box_source(&ports->boxes[box], pin)] = box;
      place(boxes, box_source(&ports->boxes[box], pin), &count);
    }
  }
  return boxes;
}
