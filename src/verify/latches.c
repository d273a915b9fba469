#include "verify/latches.h"

#include "io/aiger/records.h"

typedef struct {
  const Miter *miter;
  const Netlist *sides[2];
  Records records[2];
  // Per netlist: the first of its latches whose partner leaves the clock or the edge unsaid.
  const Latch *first_explicit[2];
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

// Tells a latch's clock and edge from any other, where the clock is a primary input or unnamed.
// LIT_NONE if it is neither.
static Lit trigger_of(const Netlist *netlist, const Latch *latch) {
  Lit clock = LIT_FALSE;
  if (latch->clock != NO_CLOCK) {
    clock = netlist_lit(netlist, (Port){PORT_CLOCK, latch->clock});
    if (!netlist_is_input(netlist, clock))
      return LIT_NONE;
  }
  return lit_not_if(clock, latch->type == LATCH_FALLING_EDGE);
}

// Latches without a clock step together, as flip-flops do on one edge of one free-running clock.
static bool steps_with_others(Comparer *self, int side, const Latch *latch) {
  const Latch **first = &self->first_explicit[side];
  *first = *first ? *first : latch;
  Lit trigger = trigger_of(self->sides[side], latch);
  return trigger != LIT_NONE && trigger == trigger_of(self->sides[side], *first);
}

static bool trigger_alike(Comparer *self, const Latch *latches[2]) {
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
    if (says_more && !steps_with_others(self, side, own))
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
  Comparer self = {miter, {a, b}, {records_of(a), records_of(b)}, .difference = difference};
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
