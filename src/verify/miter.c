#include "verify/miter.h"

#include "netlist/box_order.h"
#include "verify/pairing.h"
#include "verify/timed_boxes.h"

// Both netlists see the white boxes' outputs as the first computes them. That is sound, since the
// inputs of each box are compared, and depend only on earlier boxes.
static void copy_through_boxes(Miter *miter, const Netlist *a, const Netlist *b) {
  circuit_copy_through_boxes(miter->circuit, a->logic, a->timing, miter->images[0]);
  for (uint32_t i = a->timing->boxes[0].first_source; i < a->logic->inputs.count; i++)
    miter->images[1][b->logic->inputs.at[i]] = miter->images[0][a->logic->inputs.at[i]];
}

static void copy_logic(Miter *miter, const Netlist *a, const Netlist *b, bool boxes_agree) {
  size_t gates = (size_t)circuit_gate_count(a->logic) + circuit_gate_count(b->logic);
  circuit_reserve(miter->circuit, 1 + a->logic->inputs.count + gates);
  circuit_reserve_table(miter->circuit, gates);
  for (uint32_t i = 0; i < b->logic->inputs.count; i++)
    miter->images[1][b->logic->inputs.at[i]] = LIT_FALSE;
  for (uint32_t i = 0; i < a->logic->inputs.count; i++) {
    Port port = netlist_input_port(a, i);
    Port partner = {port.kind, port.kind == PORT_FROM_BOX
                                   ? miter->pins.nets[port.index]
                                   : miter->partners.ports[port.kind].of[0][port.index]};
    Lit input = circuit_add_input(miter->circuit);
    miter->images[0][lit_node(netlist_lit(a, port))] = input;
    if (partner.index != NOT_FOUND)
      miter->images[1][lit_node(netlist_lit(b, partner))] = input;
  }
  if (boxes_agree && port_timing_has_white_box(a->timing))
    copy_through_boxes(miter, a, b);
  else
    circuit_copy_gates(miter->circuit, a->logic, miter->images[0]);
  circuit_copy_gates(miter->circuit, b->logic, miter->images[1]);
}

static void add_pair(Miter *miter, const Netlist *a, uint32_t in_a, const Netlist *b,
                     uint32_t in_b) {
  vec_push(&miter->circuit->outputs, lit_map(miter->images[0], a->logic->outputs.at[in_a]));
  vec_push(&miter->circuit->outputs, lit_map(miter->images[1], b->logic->outputs.at[in_b]));
  vec_push(&miter->pairs, in_a);
}

static void pair_sinks(Miter *miter, const Netlist *a, const Netlist *b, PortKind kind) {
  for (uint32_t i = 0; i < netlist_count(a, kind); i++) {
    uint32_t partner = miter->partners.ports[kind].of[0][i];
    uint32_t size = kind == PORT_JUSTICE ? a->justice_sizes.at[i] : 1;
    if (kind == PORT_JUSTICE && size != b->justice_sizes.at[partner])
      scope_fail(miter->circuit->scope, STATUS_BAD_INPUT,
                 "the ports cannot be matched: justice property %u differs in length", i);
    for (uint32_t offset = 0; offset < size; offset++)
      add_pair(miter, a, netlist_position(a, (Port){kind, i}) + offset, b,
               netlist_position(b, (Port){kind, partner}) + offset);
  }
}

static void invert_last(Miter *miter, bool is_inverse) {
  Vec *outputs = &miter->circuit->outputs;
  vec_push(outputs, lit_not_if(vec_pop(outputs), is_inverse));
}

bool latches_are_opposite(const Latch *a, const Latch *b) {
  uint32_t low = min_u32(a->type, b->type), high = max_u32(a->type, b->type);
  return (low == LATCH_FALLING_EDGE && high == LATCH_RISING_EDGE) ||
         (low == LATCH_ACTIVE_HIGH && high == LATCH_ACTIVE_LOW);
}

Lit miter_clock(const Miter *miter, int side, const Latch *latch) {
  return lit_map(miter->images[side],
                 netlist_lit(miter->partners.sides[side], (Port){PORT_CLOCK, latch->clock}));
}

// Clocks pair up through the latches that they drive, whatever they are called. Opposite triggers
// on one clock are left to compare_latches, which has better words for them.
static void pair_latches(Scope *scope, Miter *miter, const Netlist *a, const Netlist *b) {
  // Per clock and polarity: 1 + the clock that it was last paired with.
  uint32_t *paired = NEW_ZEROED(scope, uint32_t, 2 * (size_t)netlist_count(a, PORT_CLOCK));
  for (uint32_t i = 0; i < netlist_count(a, PORT_LATCH); i++) {
    Latch latch = a->latches[i], partner = b->latches[miter->partners.ports[PORT_LATCH].of[0][i]];
    add_pair(miter, a, latch.next, b, partner.next);
    if (latch.clock == NO_CLOCK || partner.clock == NO_CLOCK)
      continue;
    bool is_inverse = latches_are_opposite(&latch, &partner);
    uint32_t *last = &paired[2 * latch.clock + is_inverse];
    if (*last == 1 + partner.clock ||
        (is_inverse && miter_clock(miter, 0, &latch) == miter_clock(miter, 1, &partner)))
      continue;
    *last = 1 + partner.clock;
    add_pair(miter, a, netlist_position(a, (Port){PORT_CLOCK, latch.clock}), b,
             netlist_position(b, (Port){PORT_CLOCK, partner.clock}));
    invert_last(miter, is_inverse);
  }
}

static void add_pins(Miter *miter) {
  for (const PinPair *pair = miter->pins.at; pair < miter->pins.at + miter->pins.count; pair++) {
    for (int side = 0; side < 2; side++)
      vec_push(&miter->circuit->outputs,
               lit_map(miter->images[side],
                       netlist_lit(miter->partners.sides[side], pair->pins[side]->port)));
    invert_last(miter, pair->is_inverse);
  }
}

// Both outputs of a pair are made 0 where the first netlist does not care.
static void mask_pairs(Scope *scope, Miter *miter, const Circuit *dont_cares) {
  Circuit *circuit = miter->circuit;
  Lit *images = NEW_ARRAY(scope, Lit, dont_cares->count);
  for (uint32_t i = 0; i < dont_cares->inputs.count; i++)
    images[dont_cares->inputs.at[i]] = lit_of(circuit->inputs.at[i]);
  circuit_copy_gates(circuit, dont_cares, images);
  for (uint32_t i = 0; i < 2 * miter->pairs.count; i++) {
    Lit free = lit_map(images, dont_cares->outputs.at[miter->pairs.at[i / 2]]);
    circuit->outputs.at[i] = circuit_and(circuit, circuit->outputs.at[i], lit_not(free));
  }
  scope_free(images);
}

Miter miter_new(Scope *scope, const Netlist *a, const Netlist *b, Difference *difference,
                Warnings *warnings) {
  Miter miter = {circuit_new(scope), pair_netlists(scope, a, b, warnings), .pairs = vec_new(scope)};
  miter.pins = pair_pins(scope, &miter.partners, difference, warnings);
  miter.images[0] = NEW_ARRAY(scope, Lit, a->logic->count);
  miter.images[1] = NEW_ARRAY(scope, Lit, b->logic->count);
  compare_timed_boxes(scope, &miter.partners, difference);
  copy_logic(&miter, a, b, !difference->in);
  if (difference->in)
    return miter;
  for (PortKind kind = PORT_OUTPUT; kind < PORT_CLOCK; kind++)
    pair_sinks(&miter, a, b, kind);
  pair_latches(scope, &miter, a, b);
  add_pins(&miter);
  if (a->dont_cares)
    mask_pairs(scope, &miter, a->dont_cares);
  return miter;
}

const Netlist *netlist_as_written(Scope *scope, const Netlist *input, const Netlist *output) {
  if (!output->format_lacks_properties ||
      (netlist_count(input, PORT_OUTPUT) >= netlist_count(output, PORT_OUTPUT) &&
       netlist_count(input, PORT_JUSTICE) <= netlist_count(output, PORT_JUSTICE)))
    return input;
  Netlist *view = NEW(scope, Netlist);
  *view = netlist_without_properties(scope, input);
  return view;
}
