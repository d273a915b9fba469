#include "verify/pairing.h"

#include "io/stream/text.h"
#include "verify/behaviour.h"
#include "verify/difference.h"

// Names the things of one kind: a kind of port, or boxes.
typedef const char *Namer(const Netlist *netlist, PortKind kind, uint32_t index);

static const char *port_name(const Netlist *netlist, PortKind kind, uint32_t index) {
  return netlist_name(netlist, (Port){kind, index});
}

static const char *box_name(const Netlist *netlist, PortKind kind, uint32_t index) {
  (void)kind;
  return instances_text(&netlist->instances, netlist->instances.at[index].name);
}

// The name of the net on a box's only output.
static const char *box_output_name(const Netlist *netlist, PortKind kind, uint32_t index) {
  (void)kind;
  const Instance *instance = &netlist->instances.at[index];
  const Pin *pins = instance_pins(&netlist->instances, instance), *found = NULL;
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++) {
    if (pin->port.kind != PORT_FROM_BOX)
      continue;
    if (found || instance_type(&netlist->instances, instance)->pins[pin->name].flow != FLOW_OUT)
      return NULL;
    found = pin;
  }
  return found ? netlist_name(netlist, found->port) : NULL;
}

typedef struct {
  Scope *scope;
  const Partners *partners;
  Matching *matching;
  PortKind kind;
  Namer *namer;
} Pairer;

static const char *free_name(const Pairer *self, int side, uint32_t index) {
  return self->matching->of[side][index] == NOT_FOUND
             ? self->namer(self->partners->sides[side], self->kind, index)
             : NULL;
}

// Takes the next name off a list, in which `separators` part them. It is empty at the end.
static Span next_name(const char **list, const char *separators) {
  const char *start = *list ? *list + strspn(*list, separators) : "";
  *list = start + strcspn(start, separators);
  return (Span){start, (size_t)(*list - start)};
}

// Of several that have a name, the first counts; with `separators`, none does.
static void pair_by_name(const Pairer *self, const char *separators) {
  Scope *work = scope_child(self->scope);
  NameTable names = names_new(work);
  Vec owners = vec_new(work);
  vec_reserve(&owners, 1);
  for (uint32_t i = 0; i < self->matching->count; i++) {
    const char *list = free_name(self, 1, i);
    if (list && !owners.count)
      names_reserve(&names, self->matching->count - i);
    for (Span name; (name = next_name(&list, separators)).size;) {
      uint32_t number = names_add(&names, name);
      if (number == owners.count)
        vec_push(&owners, i);
      else if (*separators && owners.at[number] != i)
        owners.at[number] = NOT_FOUND;
    }
  }
  for (uint32_t i = 0; owners.count && i < self->matching->count; i++) {
    const char *list = free_name(self, 0, i);
    for (Span name; (name = next_name(&list, separators)).size;)
      if (names_find(&names, name) != NOT_FOUND)
        matching_join(self->matching, i, owners.at[names_find(&names, name)]);
  }
  scope_release(work);
}

// Empty unless the group is a bus whose first bit still has an index in its name.
static Span bus_name(const Netlist *netlist, const PortGroup *group) {
  const char *name = group->shape.is_bus ? netlist_name(netlist, group->first) : NULL;
  const char *bracket = name ? strrchr(name, '[') : NULL;
  return bracket ? span_between(name, bracket) : span_of("");
}

static void pair_bits(Partners *partners, const PortGroup *a, const PortGroup *b) {
  for (uint32_t bit = 0; a->first.kind == b->first.kind && bit < shape_width(a->shape); bit++) {
    uint32_t other = shape_bit(b->shape, shape_index(a->shape, bit));
    if (other >= shape_width(b->shape))
      continue;
    Port ports[] = {{a->first.kind, a->first.index + bit}, {a->first.kind, b->first.index + other}};
    const char *name = netlist_name(partners->sides[0], ports[0]);
    const char *other_name = netlist_name(partners->sides[1], ports[1]);
    if (name && other_name && strcmp(name, other_name) == 0)
      matching_join(&partners->ports[a->first.kind], ports[0].index, ports[1].index);
  }
}

// Verilog's buses go first, since a scalar's escaped name may be that of a bit.
static void pair_buses(Scope *scope, Partners *partners, Warnings *warnings) {
  const Netlist *a = partners->sides[0], *b = partners->sides[1];
  Scope *work = scope_child(scope);
  NameTable names = names_new(work);
  Vec owners = vec_new(work);
  vec_reserve(&owners, 1);
  for (uint32_t i = 0; i < b->group_count; i++) {
    Span name = bus_name(b, &b->groups[i]);
    if (name.size && names_add(&names, name) == owners.count)
      vec_push(&owners, i);
  }
  for (uint32_t i = 0; i < a->group_count; i++) {
    Span name = bus_name(a, &a->groups[i]);
    uint32_t number = names_find(&names, name);
    if (number == NOT_FOUND)
      continue;
    const PortGroup *own = &a->groups[i], *other = &b->groups[owners.at[number]];
    pair_bits(partners, own, other);
    if (shapes_are_opposite(own->shape, other->shape))
      warn_of_reversal(warnings, name, NULL, own->shape, other->shape);
  }
  scope_release(work);
}

static void pair_in_order(Matching *matching) {
  for (uint32_t i = 0, next = 0; i < matching->count; i++)
    while (matching->of[0][i] == NOT_FOUND)
      matching_join(matching, i, next++);
}

// The first of the first netlist that is free and has a name, if the second has such a one too.
static uint32_t first_misnamed(const Pairer *self) {
  uint32_t firsts[] = {0, 0}, count = self->matching->count;
  for (int side = 0; side < 2; side++)
    while (firsts[side] < count && !free_name(self, side, firsts[side]))
      firsts[side]++;
  return firsts[0] < count && firsts[1] < count ? firsts[0] : NOT_FOUND;
}

static void warn_of_names(const Pairer *self, uint32_t index, const char *what, const char *how,
                          Warnings *warnings) {
  if (index == NOT_FOUND)
    return;
  const char *name = self->namer(self->partners->sides[0], self->kind, index);
  const char *other =
      self->namer(self->partners->sides[1], self->kind, self->matching->of[0][index]);
  if (other && strcmp(name, other) != 0)
    warnings_add(warnings, "%s names differ, so those %s: '%s' with '%s'", what, how, name, other);
}

static Matching matching_new(Scope *scope, const char *what, uint32_t count, uint32_t other) {
  require_equal_counts(scope, what, count, other);
  uint32_t *partners = NEW_ARRAY(scope, uint32_t, 2 * (size_t)count);
  for (size_t i = 0; i < 2 * (size_t)count; i++)
    partners[i] = NOT_FOUND;
  return (Matching){count, {partners, partners + count}};
}

static void pair_latches_and_boxes(Scope *scope, Partners *partners, Warnings *warnings) {
  Pairer latches = {scope, partners, &partners->ports[PORT_LATCH], PORT_LATCH, port_name};
  Pairer boxes = {scope, partners, &partners->boxes, PORT_FROM_BOX, box_name};
  pair_by_name(&latches, " "); // Yosys lists all of a latch's names in its AIGER symbol.
  pair_by_name(&boxes, "");
  uint32_t latch = first_misnamed(&latches), box = first_misnamed(&boxes);
  pair_by_name(&(Pairer){scope, partners, &partners->boxes, PORT_FROM_BOX, box_output_name}, "");
  if (latch != NOT_FOUND || partners->boxes.count)
    pair_by_behaviour(scope, partners);
  pair_in_order(latches.matching);
  pair_in_order(boxes.matching);
  warn_of_names(&latches, latch, "latch", "ports are matched by behaviour, else by order",
                warnings);
  warn_of_names(&boxes, box, "instance", "boxes are matched by behaviour, else by order", warnings);
}

Partners pair_netlists(Scope *scope, const Netlist *a, const Netlist *b, Warnings *warnings) {
  Partners partners = {.sides = {a, b}};
  for (PortKind kind = 0; kind < PORT_CLOCK; kind++)
    partners.ports[kind] =
        matching_new(scope, port_kind_name(kind), netlist_count(a, kind), netlist_count(b, kind));
  pair_buses(scope, &partners, warnings);
  for (PortKind kind = 0; kind < PORT_CLOCK; kind++) {
    Pairer pairer = {scope, &partners, &partners.ports[kind], kind, port_name};
    pair_by_name(&pairer, "");
    if (kind == PORT_LATCH)
      continue;
    uint32_t misnamed = first_misnamed(&pairer);
    pair_in_order(pairer.matching);
    warn_of_names(&pairer, misnamed, port_kind_name(kind), "ports are matched by order", warnings);
  }
  partners.boxes = matching_new(scope, "box", a->instances.count, b->instances.count);
  pair_latches_and_boxes(scope, &partners, warnings);
  return partners;
}
