// Colour refinement by simulation. Latches and boxes of one colour put out the same random values,
// and are told apart by the values that come back to them.
#include "verify/behaviour.h"

#include "base/random.h"

#include <stdlib.h>

enum {
  QUIET_ROUNDS = 24,    // without a new colour, after which the rest count as alike
  WORK_LIMIT = 1 << 27, // in nodes simulated, and items sorted
  SORTING_WORK = 32,
  BIAS_WORDS = 4, // a counter's high bits show only if nearly all values are 1
};

typedef struct {
  uint64_t colour;
  uint32_t side, index; // a latch's, or the number of latches plus a box's
} Item;

typedef struct {
  Partners *partners;
  uint32_t latches, count;
  uint64_t *colours[2], *values;
  Item *items; // those without a partner
  size_t item_count;
} Refiner;

static uint64_t hash_text(const char *text) {
  uint64_t hash = 0;
  for (; *text; text++)
    hash = random_at(hash, (uint8_t)*text);
  return hash;
}

static uint64_t value_for(uint64_t colour, uint32_t round) {
  uint64_t value = random_at(colour, (uint64_t)round * BIAS_WORDS);
  for (uint32_t i = 1; round % 3 && i < BIAS_WORDS; i++)
    value |= random_at(colour, (uint64_t)round * BIAS_WORDS + i);
  return round % 3 == 2 ? ~value : value;
}

static uint32_t partner_of(const Refiner *self, uint32_t side, uint32_t index) {
  const Partners *partners = self->partners;
  if (index < self->latches)
    return partners->ports[PORT_LATCH].of[side][index];
  uint32_t box = partners->boxes.of[side][index - self->latches];
  return box == NOT_FOUND ? box : self->latches + box;
}

static void join(Refiner *self, uint32_t a, uint32_t b) {
  if (a < self->latches && b < self->latches)
    matching_join(&self->partners->ports[PORT_LATCH], a, b);
  else if (a >= self->latches && b >= self->latches)
    matching_join(&self->partners->boxes, a - self->latches, b - self->latches);
}

static uint64_t first_colour(const Refiner *self, uint32_t side, uint32_t index) {
  const Netlist *netlist = self->partners->sides[side];
  uint32_t partner = partner_of(self, side, index);
  if (partner != NOT_FOUND)
    return random_at(1, side ? partner : index);
  if (index < self->latches)
    return random_at(2, min_u32(netlist->latches[index].reset, RESET_DONT_CARE));
  return hash_text(
      instance_type_name(&netlist->instances, &netlist->instances.at[index - self->latches]));
}

static uint64_t pin_colour(const BoxType *type, const Pin *pin) {
  return random_at(hash_text(pin_name(type, pin)),
                   pin->index == NO_INDEX ? 0 : (uint32_t)pin->index);
}

static uint64_t value_of(const Refiner *self, Lit lit) {
  return lit_negated(lit) ? ~self->values[lit_node(lit)] : self->values[lit_node(lit)];
}

static void simulate(const Refiner *self, uint32_t side, uint32_t round) {
  const Netlist *netlist = self->partners->sides[side];
  const Circuit *logic = netlist->logic;
  const Instances *instances = &netlist->instances;
  for (uint32_t at = 0; at < logic->inputs.count; at++) {
    Port port = netlist_input_port(netlist, at);
    uint64_t *colour = &self->values[logic->inputs.at[at]];
    *colour = port.kind == PORT_LATCH ? self->colours[side][port.index] : 0;
    if (port.kind == PORT_INPUT)
      *colour =
          random_at(3, side ? self->partners->ports[PORT_INPUT].of[1][port.index] : port.index);
  }
  for (uint32_t i = 0; i < instances->count; i++) {
    const Pin *pins = instance_pins(instances, &instances->at[i]);
    for (const Pin *pin = pins; pin < pins + instances->at[i].pin_count; pin++)
      if (pin->port.kind == PORT_FROM_BOX)
        self->values[lit_node(netlist_lit(netlist, pin->port))] +=
            random_mix(self->colours[side][self->latches + i] ^
                       pin_colour(instance_type(instances, &instances->at[i]), pin));
  }
  self->values[0] = 0;
  for (Node node = 1; node < logic->count; node++)
    self->values[node] = circuit_is_gate(logic, node)
                             ? value_of(self, circuit_fanin(logic, node, 0)) &
                                   value_of(self, circuit_fanin(logic, node, 1))
                             : value_for(self->values[node], round);
}

static uint64_t what_comes_back(const Refiner *self, Item item) {
  const Netlist *netlist = self->partners->sides[item.side];
  if (item.index < self->latches)
    return value_of(self, netlist_next(netlist, item.index));
  const Instance *instance = &netlist->instances.at[item.index - self->latches];
  const Pin *pins = instance_pins(&netlist->instances, instance);
  uint64_t sum = 0;
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++)
    if (pin->port.kind != PORT_OPEN)
      sum += random_mix(pin_colour(instance_type(&netlist->instances, instance), pin) ^
                        value_of(self, netlist_lit(netlist, pin->port)));
  return sum;
}

static int by_colour(const void *left, const void *right) {
  const Item *a = left, *b = right;
  if (a->colour != b->colour)
    return a->colour < b->colour ? -1 : 1;
  if (a->side != b->side)
    return a->side < b->side ? -1 : 1;
  return a->index < b->index ? -1 : a->index > b->index;
}

// Pairs the colours that each side has once, or else all in order. Returns the number of colours.
static size_t pair_colours(Refiner *self, bool only_unique) {
  Item *items = self->items;
  qsort(items, self->item_count, sizeof *items, by_colour);
  size_t colours = 0, kept = 0;
  for (size_t first = 0, end = 0; first < self->item_count; first = end, colours++) {
    size_t middle = first;
    for (; end < self->item_count && items[end].colour == items[first].colour; end++)
      middle += !items[end].side;
    for (size_t a = first, b = middle; a < middle && b < end && (!only_unique || end - first == 2);)
      join(self, items[a++].index, items[b++].index);
    for (size_t i = first; i < end; i++)
      if (partner_of(self, items[i].side, items[i].index) == NOT_FOUND)
        items[kept++] = items[i];
  }
  self->item_count = kept;
  return colours;
}

static void refine(Refiner *self, uint32_t round) {
  for (uint32_t side = 0; side < 2; side++) {
    simulate(self, side, round);
    for (Item *item = self->items; item < self->items + self->item_count; item++)
      if (item->side == side)
        self->colours[side][item->index] = item->colour =
            random_at(item->colour, what_comes_back(self, *item));
  }
}

void pair_by_behaviour(Scope *scope, Partners *partners) {
  const Netlist *a = partners->sides[0], *b = partners->sides[1];
  Scope *work = scope_child(scope);
  uint32_t latches = partners->ports[PORT_LATCH].count, count = latches + partners->boxes.count;
  Refiner self = {partners, latches, count, .items = NEW_ARRAY(work, Item, 2 * (size_t)count),
                  .values = NEW_ARRAY(work, uint64_t, max_u32(a->logic->count, b->logic->count))};
  for (uint32_t side = 0; side < 2; side++) {
    self.colours[side] = NEW_ARRAY(work, uint64_t, count);
    for (uint32_t i = 0; i < count; i++) {
      self.colours[side][i] = first_colour(&self, side, i);
      if (partner_of(&self, side, i) == NOT_FOUND)
        self.items[self.item_count++] = (Item){self.colours[side][i], side, i};
    }
  }
  size_t spent = 0, last_colours = 0;
  for (uint32_t round = 0, quiet = 0; quiet < QUIET_ROUNDS && spent < WORK_LIMIT; round++) {
    size_t before = self.item_count, colours = pair_colours(&self, true);
    if (!self.item_count)
      break;
    quiet = colours > last_colours ? 0 : quiet + 1;
    last_colours = colours - (before - self.item_count) / 2;
    refine(&self, round);
    spent += a->logic->count + SORTING_WORK * (self.item_count + a->instances.pin_count);
  }
  pair_colours(&self, false);
  scope_release(work);
}
