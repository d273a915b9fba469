#include "verify/latches.h"

#include "io/aiger/records.h"
#include "netlist/storage.h"

// A clock and its edge. Its literal in the miter is true after that edge; a clock without a name
// counts as the constant 0.
typedef Lit Trigger;
#define NO_TRIGGER LIT_NONE
#define SEVERAL_TRIGGERS (LIT_NONE - 1) // or one that is not an edge of a free-running clock

typedef struct {
  const Miter *miter;
  const Netlist *sides[2];
  Records records[2];
  // Per netlist. Only then can its latches be those of the other that leave the clock or edge
  // unsaid.
  bool has_one_trigger[2];
  Difference *difference;
} Comparer;

static void compare_records(const Comparer *self, Subject subject, const uint32_t indices[2]) {
  const Records *a = &self->records[0], *b = &self->records[1];
  difference_in_resets(self->difference, subject, records_reset(a, self->sides[0], indices[0]),
                       records_reset(b, self->sides[1], indices[1]));
  if (!a->resets.size == !b->resets.size)
    difference_in_resets(self->difference, subject, self->sides[0]->latches[indices[0]].reset,
                         self->sides[1]->latches[indices[1]].reset);
  for (int i = 0; i < 2; i++) {
    Span in_a = a->classes[i], in_b = b->classes[i], only = in_a.size ? in_a : in_b;
    if (in_a.size && in_b.size ? records_class(in_a, indices[0]) != records_class(in_b, indices[1])
                               : records_class(only, indices[!in_a.size]) != records_class(only, 0))
      difference_note(self->difference, subject, "trigger",
                      "is in another class of registers in the second netlist");
  }
}

static bool is_on_edge(const Latch *latch) {
  return latch->type <= LATCH_RISING_EDGE;
}

static Trigger trigger_on(const Miter *miter, int side, Port clock, bool falls) {
  const Netlist *netlist = miter->partners.sides[side];
  Lit lit = netlist_lit(netlist, clock);
  return netlist_is_input(netlist, lit) ? lit_not_if(lit_map(miter->images[side], lit), falls)
                                        : SEVERAL_TRIGGERS;
}

static Trigger trigger_of(const Miter *miter, int side, const Latch *latch) {
  bool falls = latch->type == LATCH_FALLING_EDGE;
  if (!is_on_edge(latch))
    return SEVERAL_TRIGGERS;
  if (latch->clock != NO_CLOCK)
    return trigger_on(miter, side, (Port){PORT_CLOCK, latch->clock}, falls);
  return lit_not_if(LIT_FALSE, falls);
}

static Trigger common_trigger(Trigger a, Trigger b) {
  return a == NO_TRIGGER ? b : a == b ? a : SEVERAL_TRIGGERS;
}

// Adds the clock pins of a box to the trigger so far. Only Yosys's types tell their edge.
static Trigger add_box(const Miter *miter, int side, const Instance *box, Trigger trigger) {
  const Instances *instances = &miter->partners.sides[side]->instances;
  const BoxType *type = instance_type(instances, box);
  const Pin *pins = instance_pins(instances, box);
  for (const Pin *pin = pins; pin < pins + box->pin_count; pin++) {
    if (!type->pins[pin->name].is_clock || pin->port.kind == PORT_OPEN)
      continue;
    Storage storage;
    bool is_storage = storage_from_name(&storage, span_of(instance_type_name(instances, box)));
    if (is_storage && !storage.controls[STORAGE_CLOCK])
      return SEVERAL_TRIGGERS;
    Trigger own = trigger_on(miter, side, pin->port,
                             is_storage && storage.controls[STORAGE_CLOCK] == ACTIVE_LOW);
    if (is_storage || own != lit_not(trigger))
      trigger = common_trigger(trigger, own);
  }
  return trigger;
}

static bool has_one_trigger(const Miter *miter, int side) {
  const Netlist *netlist = miter->partners.sides[side];
  Trigger trigger = NO_TRIGGER;
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    trigger = common_trigger(trigger, trigger_of(miter, side, &netlist->latches[i]));
  for (uint32_t i = 0; i < netlist->instances.count && trigger < SEVERAL_TRIGGERS; i++)
    trigger = add_box(miter, side, &netlist->instances.at[i], trigger);
  return trigger != SEVERAL_TRIGGERS;
}

static bool trigger_alike(const Comparer *self, const Latch *latches[2]) {
  const Latch *a = latches[0], *b = latches[1];
  if (a->clock != NO_CLOCK && b->clock != NO_CLOCK && latches_are_opposite(a, b))
    return miter_clock(self->miter, 0, a) != miter_clock(self->miter, 1, b);
  bool is_typed = a->type != LATCH_UNTYPED && b->type != LATCH_UNTYPED;
  if (is_typed ? a->type != b->type : !is_on_edge(a) || !is_on_edge(b))
    return false;
  for (int side = 0; side < 2; side++) {
    const Latch *own = latches[side], *other = latches[!side];
    bool says_more = own->clock != NO_CLOCK ? other->clock == NO_CLOCK
                                            : own->type && other->type == LATCH_UNTYPED;
    if (says_more && !self->has_one_trigger[side])
      return false;
  }
  return true;
}

static void compare_constraints(const Comparer *self) {
  const Matching *outputs = &self->miter->partners.ports[PORT_OUTPUT];
  for (uint32_t i = 0; i < outputs->count; i++)
    if ((outputs->count - i <= self->records[0].constraints) !=
        (outputs->count - outputs->of[0][i] <= self->records[1].constraints))
      difference_note(self->difference, subject_of_port(self->sides[0], (Port){PORT_OUTPUT, i}),
                      "constraint", "is a constraint in only one netlist");
}

void compare_latches(const Miter *miter, Difference *difference, Warnings *warnings) {
  const Netlist *a = miter->partners.sides[0], *b = miter->partners.sides[1];
  Comparer self = {miter,
                   {a, b},
                   {records_of(a), records_of(b)},
                   {has_one_trigger(miter, 0), has_one_trigger(miter, 1)},
                   .difference = difference};
  bool warned = false;
  for (uint32_t i = 0; i < netlist_count(a, PORT_LATCH) && !difference->in; i++) {
    uint32_t indices[] = {i, miter->partners.ports[PORT_LATCH].of[0][i]};
    const Latch *latches[] = {&a->latches[i], &b->latches[indices[1]]};
    Subject subject = subject_of_port(a, (Port){PORT_LATCH, i});
    compare_records(&self, subject, indices);
    if (!trigger_alike(&self, latches))
      difference_note(difference, subject, "trigger",
                      "is triggered by another clock, edge or level in the second netlist");
    if (!warned && !difference->in &&
        (warned = (latches[0]->clock == NO_CLOCK) != (latches[1]->clock == NO_CLOCK)))
      warnings_add(warnings, "%s names its clock in only one netlist; such clocks are not compared",
                   label_of(subject).text);
  }
  compare_constraints(&self);
}
