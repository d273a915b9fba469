#include "verify/boxes.h"

#include "io/stream/text.h"
#include "netlist/storage.h"
#include "verify/parameters.h"

#include <stdlib.h>

typedef struct {
  Span name;
  int32_t index;
  const Pin *pin;
} Entry;

typedef struct {
  const Netlist *netlist;
  const Instance *instance; // the current one
  const BoxType *type;
  Storage storage;
  bool is_storage;
  Entry *entries; // its connected pins, sorted
  size_t count;
  uint32_t *uses; // per PORT_FROM_BOX: by pins, gates and outputs
  // Per type and pin name: whether logic drives it at some instance.
  bool **is_driven;
} Side;

typedef struct {
  Side sides[2];
  Subject subject;
  Matching nets;
  PinPairs pairs;
  Difference *difference;
  Warnings *warnings; // NULL once there is a warning
} Pairer;

static int by_name(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  if (a->name.size != b->name.size)
    return a->name.size < b->name.size ? -1 : 1;
  int order = memcmp(a->name.at, b->name.at, a->name.size);
  return order ? order : a->index < b->index ? -1 : a->index > b->index;
}

static void count_use(const Side *side, Lit lit) {
  const Circuit *logic = side->netlist->logic;
  if (lit <= LIT_TRUE || circuit_is_gate(logic, lit_node(lit)))
    return;
  Port port = netlist_input_port(side->netlist, circuit_input_index(logic, lit_node(lit)));
  if (port.kind == PORT_FROM_BOX)
    side->uses[port.index]++;
}

static bool **find_driven_pins(Scope *scope, const Instances *instances) {
  uint32_t types = names_count(&instances->type_names);
  bool **is_driven = NEW_ARRAY(scope, bool *, types);
  for (uint32_t i = 0; i < types; i++)
    is_driven[i] = NEW_ZEROED(scope, bool, names_count(&instances->types[i].pin_names));
  for (const Instance *box = instances->at; box < instances->at + instances->count; box++) {
    const Pin *pins = instance_pins(instances, box);
    for (const Pin *pin = pins; pin < pins + box->pin_count; pin++)
      is_driven[box->type][pin->name] |= pin->port.kind == PORT_TO_BOX;
  }
  return is_driven;
}

static Side side_new(Scope *scope, const Netlist *netlist) {
  const Instances *instances = &netlist->instances;
  const Circuit *logic = netlist->logic;
  Side side = {netlist, .entries = NEW_ARRAY(scope, Entry, instances->pin_count),
               .uses = NEW_ZEROED(scope, uint32_t, netlist_count(netlist, PORT_FROM_BOX)),
               .is_driven = find_driven_pins(scope, instances)};
  for (Node node = 1; node < logic->count; node++)
    for (int i = 0; i < 2 && circuit_is_gate(logic, node); i++)
      count_use(&side, circuit_fanin(logic, node, i));
  for (uint32_t i = 0; i < logic->outputs.count; i++)
    count_use(&side, logic->outputs.at[i]);
  for (const Instance *box = instances->at; box < instances->at + instances->count; box++)
    for (uint32_t i = 0; i < box->pin_count; i++)
      if (instance_pins(instances, box)[i].port.kind == PORT_FROM_BOX)
        side.uses[instance_pins(instances, box)[i].port.index]++;
  return side;
}

static const char *type_name(const Side *side) {
  return instance_type_name(&side->netlist->instances, side->instance);
}

// A bit of a bus may also be a pin of its own with the name "a[3]", and "a" is "a[0]".
static Entry entry_of(const BoxType *type, const Pin *pin) {
  Entry entry = {span_of(pin_name(type, pin)), pin->index, pin};
  if (entry.index == NO_INDEX)
    entry.index = pin_take_index(&entry.name);
  entry.index = entry.index == NO_INDEX ? 0 : entry.index;
  return entry;
}

static void enter_box(Side *side, uint32_t box) {
  const Instances *instances = &side->netlist->instances;
  side->instance = &instances->at[box];
  side->type = instance_type(instances, side->instance);
  side->is_storage =
      !side->type->cell && storage_from_name(&side->storage, span_of(type_name(side)));
  side->count = 0;
  const Pin *pins = instance_pins(instances, side->instance);
  for (const Pin *pin = pins; pin < pins + side->instance->pin_count; pin++)
    if (pin->port.kind != PORT_OPEN)
      side->entries[side->count++] = entry_of(side->type, pin);
  qsort(side->entries, side->count, sizeof(Entry), by_name);
}

// Yosys's flip-flops may differ in which level of a pin is active.
static bool have_one_type(const Side *a, const Side *b) {
  if (!a->is_storage || !b->is_storage)
    return strcmp(type_name(a), type_name(b)) == 0;
  for (StoragePin pin = 0; pin < STORAGE_CONTROLS; pin++)
    if (!a->storage.controls[pin] != !b->storage.controls[pin])
      return false;
  return a->storage.reset_value == b->storage.reset_value &&
         a->storage.reset_time == b->storage.reset_time;
}

static bool is_inverse(const Side *a, const Side *b, const char *pin) {
  const char *letters = STORAGE_PIN_LETTERS, *letter = strchr(letters, *pin);
  return a->is_storage && b->is_storage && letter &&
         a->storage.controls[letter - letters] != b->storage.controls[letter - letters];
}

static void compare_parameters(Pairer *self, const Side *a, const Side *b) {
  const char *name = differing_parameter((Box){&a->netlist->instances, a->instance},
                                         (Box){&b->netlist->instances, b->instance});
  if (name)
    difference_note(self->difference, self->subject, "parameter", "differs in parameter '%.*s'",
                    QUOTE_LIMIT, name);
}

static void note_connection(Pairer *self, const Side *side, const Pin *pin) {
  difference_note(self->difference, self->subject, "connection",
                  "has pin '%s' connected differently in the two netlists",
                  label_of_pin(side->type, pin).text);
}

// Logic drives a pin in one netlist, and in the other it lies on a net that boxes may drive. That
// is the same only for an input: any other pin is cut off from the net that it drove.
static void check_driver(Pairer *self, const Pin *pins[2]) {
  int shared = pins[0]->port.kind == PORT_TO_BOX;
  const Side *side = &self->sides[shared];
  const PinType *own = &side->type->pins[pins[shared]->name];
  const PinType *other = &self->sides[!shared].type->pins[pins[!shared]->name];
  // The original's ports tell what its designer meant. The other's may be the very mistake.
  bool is_on_input = own->is_on_input || (shared && other->is_on_input);
  if (own->flow != FLOW_UNKNOWN || (other->flow != FLOW_UNKNOWN && other->flow != FLOW_IN))
    note_connection(self, self->sides, pins[0]);
  else if (other->flow == FLOW_UNKNOWN && !is_on_input &&
           !side->is_driven[side->instance->type][pins[shared]->name])
    difference_note(self->difference, self->subject, "connection",
                    "can drive the net on pin '%s' only in the %s netlist; if that pin is an "
                    "input, declare '%.*s'",
                    label_of_pin(self->sides->type, pins[0]).text, shared ? "second" : "first",
                    QUOTE_LIMIT, type_name(side));
}

static void compare_declarations(Pairer *self, const Pin *a, const Pin *b) {
  const BoxType *types[] = {self->sides[0].type, self->sides[1].type};
  const PinType *first = &types[0]->pins[a->name], *second = &types[1]->pins[b->name];
  if (first->flow != FLOW_UNKNOWN && second->flow != FLOW_UNKNOWN && first->flow != second->flow)
    difference_note(self->difference, self->subject, "connection",
                    "has pin '%s' declared with another direction in the second netlist",
                    label_of_pin(types[0], a).text);
  if (types[0]->module && types[1]->module && shapes_are_opposite(first->shape, second->shape)) {
    warn_of_reversal(self->warnings, span_of(pin_name(types[0], a)), type_name(self->sides),
                     first->shape, second->shape);
    self->warnings = NULL;
  }
}

static void add_pair(Pairer *self, const Pin *a, const Pin *b) {
  const Side *sides = self->sides;
  compare_declarations(self, a, b);
  if ((a->port.kind == PORT_TO_BOX) != (b->port.kind == PORT_TO_BOX))
    check_driver(self, (const Pin *[]){a, b});
  else if (a->port.kind != b->port.kind)
    note_connection(self, sides, a);
  if (a->port.kind == PORT_FROM_BOX && b->port.kind == PORT_FROM_BOX) {
    if (sides[0].is_storage)
      difference_in_resets(self->difference, self->subject,
                           sides[0].netlist->box_resets.at[a->port.index],
                           sides[1].netlist->box_resets.at[b->port.index]);
    matching_join(&self->nets, a->port.index, b->port.index);
    if (self->nets.of[0][a->port.index] != b->port.index)
      note_connection(self, sides, a);
    return;
  }
  self->pairs.at[self->pairs.count++] = (PinPair){
      self->subject.index, {a, b}, is_inverse(&sides[0], &sides[1], pin_name(sides[0].type, a))};
}

// A pin on a net that leads nowhere is as good as open.
static void pass_lone_pin(Pairer *self, const Side *side, const Pin *pin) {
  if (pin->port.kind != PORT_FROM_BOX || side->uses[pin->port.index] > 1)
    note_connection(self, side, pin);
}

static void compare_box(Pairer *self) {
  const Side *a = &self->sides[0], *b = &self->sides[1];
  if (!have_one_type(a, b))
    difference_note(self->difference, self->subject, "type",
                    "is a '%.*s' in the first netlist and a '%.*s' in the second", QUOTE_LIMIT,
                    type_name(a), QUOTE_LIMIT, type_name(b));
  compare_parameters(self, a, b);
  for (size_t i = 0, k = 0; i < a->count || k < b->count;) {
    int order = i == a->count ? 1 : k == b->count ? -1 : by_name(&a->entries[i], &b->entries[k]);
    if (order < 0)
      pass_lone_pin(self, a, a->entries[i++].pin);
    else if (order > 0)
      pass_lone_pin(self, b, b->entries[k++].pin);
    else
      add_pair(self, a->entries[i++].pin, b->entries[k++].pin);
  }
}

static void check_lone_nets(Pairer *self, const Netlist *first) {
  for (const PinPair *pair = self->pairs.at; pair < self->pairs.at + self->pairs.count; pair++) {
    for (int side = 0; side < 2; side++) {
      Port port = pair->pins[side]->port;
      if (port.kind != PORT_FROM_BOX || self->nets.of[side][port.index] != NOT_FOUND)
        continue;
      self->subject = subject_of_box(first, pair->box);
      enter_box(self->sides, pair->box);
      note_connection(self, self->sides, pair->pins[0]);
      return;
    }
  }
}

PinPairs pair_pins(Scope *scope, const Partners *partners, Difference *difference,
                   Warnings *warnings) {
  const Netlist *a = partners->sides[0], *b = partners->sides[1];
  Vec nets = vec_new(scope);
  uint32_t count = netlist_count(a, PORT_FROM_BOX);
  vec_fill(&nets, (size_t)count + netlist_count(b, PORT_FROM_BOX) + 1, NOT_FOUND);
  Pairer self = {.nets.of = {nets.at, nets.at + count},
                 .pairs = {NEW_ARRAY(scope, PinPair, a->instances.pin_count), 0, nets.at},
                 .difference = difference,
                 .warnings = warnings};
  if (!partners->boxes.count)
    return self.pairs;
  Scope *work = scope_child(scope);
  self.sides[0] = side_new(work, a);
  self.sides[1] = side_new(work, b);
  for (uint32_t box = 0; box < partners->boxes.count; box++) {
    self.subject = subject_of_box(a, box);
    enter_box(&self.sides[0], box);
    enter_box(&self.sides[1], partners->boxes.of[0][box]);
    compare_box(&self);
  }
  check_lone_nets(&self, a);
  scope_release(work);
  return self.pairs;
}
