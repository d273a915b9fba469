#include "verify/timed_boxes.h"

#include "io/aiger/records.h"
#include "netlist/box_order.h"

// Logic of other gates is compared on all values of up to so many inputs.
enum { MOST_INPUTS_TRIED = 16 };

static Subject box_subject(uint32_t box) {
  return (Subject){"box", box, NULL};
}

// The outputs are pairs, one of each.
static Circuit *join_contents(Scope *scope, const Circuit *contents[2]) {
  Circuit *both = circuit_new(scope);
  Lit *images[2];
  while (both->inputs.count < contents[0]->inputs.count)
    circuit_add_input(both);
  for (int side = 0; side < 2; side++) {
    images[side] = NEW_ARRAY(both->scope, Lit, contents[side]->count);
    for (uint32_t pin = 0; pin < both->inputs.count; pin++)
      images[side][contents[side]->inputs.at[pin]] = lit_of(both->inputs.at[pin]);
    circuit_copy_gates(both, contents[side], images[side]);
  }
  for (uint32_t i = 0; i < 2 * contents[0]->outputs.count; i++)
    vec_push(&both->outputs, lit_map(images[i % 2], contents[i % 2]->outputs.at[i / 2]));
  return both;
}

static Word value_of(const Word *values, Lit lit) {
  return values[lit_node(lit)] ^ -(Word)lit_negated(lit);
}

static bool pairs_agree(const Circuit *both) {
  Word *values = NEW_ZEROED(both->scope, Word, both->count);
  for (size_t word = 0; word < table_words(both->inputs.count); word++) {
    for (Node node = 1; node < both->count; node++)
      values[node] = circuit_is_gate(both, node)
                         ? value_of(values, circuit_fanin(both, node, 0)) &
                               value_of(values, circuit_fanin(both, node, 1))
                         : table_variable(circuit_input_index(both, node), word);
    for (uint32_t i = 0; i < both->outputs.count; i += 2)
      if (value_of(values, both->outputs.at[i]) != value_of(values, both->outputs.at[i + 1]))
        return false;
  }
  return true;
}

static bool have_same_content(Scope *scope, const BoxModel *a, const BoxModel *b, uint32_t box) {
  if (!a->content || !b->content)
    return !a->content == !b->content;
  Circuit *both = join_contents(scope, (const Circuit *[]){a->content, b->content});
  bool same = true;
  for (uint32_t i = 0; i < both->outputs.count; i += 2)
    same &= both->outputs.at[i] == both->outputs.at[i + 1];
  if (!same && a->inputs > MOST_INPUTS_TRIED)
    scope_fail(scope, STATUS_BAD_INPUT,
               "the boxes cannot be matched: box %u has other gates in the second netlist, and "
               "over %d inputs",
               box, MOST_INPUTS_TRIED);
  same = same || pairs_agree(both);
  circuit_release(both);
  return same;
}

static void compare_models(Scope *scope, const PortTiming *a, const PortTiming *b,
                           Difference *difference) {
  // Per model of the first: 1 + the model of the second that it was last compared with.
  uint32_t *compared = NEW_ZEROED(scope, uint32_t, a->model_count);
  for (uint32_t box = 0; box < a->box_count && !difference->in; box++) {
    if (compared[a->boxes[box].model] == 1 + b->boxes[box].model)
      continue;
    compared[a->boxes[box].model] = 1 + b->boxes[box].model;
    const BoxModel *one = port_timing_model(a, box), *other = port_timing_model(b, box);
    if (one->id != other->id || one->inputs != other->inputs || one->outputs != other->outputs)
      difference_note(difference, box_subject(box), "type",
                      "is of another kind in the second netlist");
    else if (one->is_register != other->is_register)
      difference_note(difference, box_subject(box), "type",
                      "drives a register in only one netlist");
    else if (!have_same_content(scope, one, other, box))
      difference_note(difference, box_subject(box), "logic",
                      "has other logic in the second netlist");
  }
}

// The reader has checked the records' sizes.
static void compare_registers(Scope *scope, const Netlist *a, const Netlist *b,
                              Difference *difference) {
  Records records[] = {records_of(a), records_of(b)};
  uint32_t count = (uint32_t)(records[0].classes[0].size / RECORD_WORD_SIZE);
  require_equal_counts(scope, "register", count,
                       (uint32_t)(records[1].classes[0].size / RECORD_WORD_SIZE));
  for (uint32_t i = 0; i < count; i++) {
    Subject subject = {"register", i, NULL};
    difference_in_resets(difference, subject, records_register_reset(&records[0], i),
                         records_register_reset(&records[1], i));
    if (records_class(records[0].classes[0], i) != records_class(records[1].classes[0], i))
      difference_note(difference, subject, "trigger",
                      "is in another class of registers in the second netlist");
  }
}

// Names may pair the design's own ports in any way, but not pins or registers.
static void compare_places(const Partners *partners, Difference *difference) {
  const Netlist *a = partners->sides[0];
  const PortTiming *timing = a->timing;
  uint32_t registers = (uint32_t)(records_of(a).classes[0].size / RECORD_WORD_SIZE);
  uint32_t last = timing->box_count - 1;
  uint32_t pins = timing->boxes[last].first_sink + port_timing_model(timing, last)->inputs;
  for (Port port = {PORT_INPUT, 0}; port.kind <= PORT_OUTPUT; port.kind++) {
    for (port.index = 0; port.index < netlist_count(a, port.kind); port.index++) {
      bool is_fixed = port.kind == PORT_INPUT
                          ? port.index + registers >= timing->boxes[0].first_source
                          : port.index < pins || port.index + registers >= timing->outputs;
      if (is_fixed && partners->ports[port.kind].of[0][port.index] != port.index)
        difference_note(difference, subject_of_port(a, port), "connection",
                        "belongs to a box or a register, and has another place in the second "
                        "netlist");
    }
  }
}

void compare_timed_boxes(Scope *scope, const Partners *partners, Difference *difference) {
  const Netlist *a = partners->sides[0], *b = partners->sides[1];
  require_equal_counts(scope, "box", a->timing ? a->timing->box_count : 0,
                       b->timing ? b->timing->box_count : 0);
  if (!port_timing_has_boxes(a->timing) || !port_timing_has_boxes(b->timing))
    return;
  compare_models(scope, a->timing, b->timing, difference);
  compare_registers(scope, a, b, difference);
  compare_places(partners, difference);
  for (int side = 0; side < 2; side++) {
    const Netlist *netlist = partners->sides[side];
    uint32_t box = first_box_out_of_order(scope, (Network){netlist->logic, NULL}, netlist->timing);
    if (box != NOT_FOUND)
      difference_note(difference, box_subject(box), "order",
                      "depends on itself or on a later box in the %s netlist",
                      side ? "second" : "first");
  }
}

uint32_t timed_box_of_sink(const Netlist *netlist, uint32_t position) {
  const PortTiming *timing = netlist->timing;
  for (uint32_t box = 0; timing && box < timing->box_count; box++)
    if (position - timing->boxes[box].first_sink < port_timing_model(timing, box)->inputs)
      return box;
  return NOT_FOUND;
}
