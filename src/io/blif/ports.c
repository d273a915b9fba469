#include "io/blif/ports.h"

#include "io/blif/lexer.h"
#include "io/nets/pads.h"
#include "io/nets/vertex.h"
#include "io/stream/text.h"

enum { IS_INPUT = 1, IS_OUTPUT = 2 };

BlifPorts blif_ports_new(Builder *builder) {
  Scope *scope = builder->source->scope;
  Vec empty = vec_new(scope);
  return (BlifPorts){builder, empty, empty, names_new(scope), empty, empty};
}

// Returns the roles that it had.
static uint32_t add_role(BlifPorts *ports, Lit net, uint32_t role) {
  vec_extend(&ports->roles, (size_t)lit_node(net) + 1, 0);
  uint32_t before = ports->roles.at[lit_node(net)];
  ports->roles.at[lit_node(net)] |= role;
  return before;
}

void blif_add_input(BlifPorts *ports, Span name) {
  Wiring *wiring = &ports->builder->wiring;
  Lit net = builder_net(ports->builder, name), stand_in = wiring_forward(wiring);
  uint32_t before = add_role(ports, net, IS_INPUT);
  if (before & IS_INPUT)
    source_fail_at(wiring->source, name.at, "'%.*s' has more than one driver", QUOTED(name));
  if (!before)
    wiring_drive(wiring, net, stand_in, name.at);
  vec_push(&ports->inputs, net);
  vec_push(&ports->inputs, stand_in);
}

// Yosys lists an inout port among both the inputs and the outputs, even if logic drives it.
void blif_add_output(BlifPorts *ports, Span name) {
  Lit net = builder_net(ports->builder, name);
  if (add_role(ports, net, IS_OUTPUT) == IS_INPUT)
    wiring_disconnect(&ports->builder->wiring, net);
  builder_add_output(ports->builder, net, name);
}

bool blif_is_input(const BlifPorts *ports, Lit net) {
  return lit_node(net) < ports->roles.count && ports->roles.at[lit_node(net)] & IS_INPUT;
}

void blif_declare_clock(BlifPorts *ports, Span name, bool in_top) {
  vec_push(&ports->declared, builder_net(ports->builder, name));
  if (in_top)
    names_add(&ports->shared, name);
}

void blif_share_clocks(BlifPorts *ports, uint32_t bound) {
  const Builder *builder = ports->builder;
  for (uint32_t i = bound; names_count(&ports->shared) && i < builder->nets.count; i++)
    if (!wiring_is_driven(&builder->wiring, builder->nets.at[i]) &&
        names_find(&ports->shared, span_of(names_text(&builder->names, i))) != NOT_FOUND)
      vec_push(&ports->declared, builder->nets.at[i]);
}

// Its name where it is first mentioned. The wiring keeps only the start of a long one.
static Span name_of(const Builder *builder, Lit net) {
  Span text = builder->source->content;
  return blif_word(
      &(BlifLexer){text.at + wiring_vertex(&builder->wiring, net)->name_at, span_end(text)});
}

// Plain inputs have their stand-ins as drivers by now, and declared clocks do not.
static void open_pads(BlifPorts *ports, Warnings *warnings) {
  Vec pads = vec_new(ports->inputs.scope);
  for (uint32_t i = 0; i < ports->inputs.count; i += 2)
    if (ports->roles.at[lit_node(ports->inputs.at[i])] & IS_OUTPUT)
      vec_push(&pads, ports->inputs.at[i]);
  pads_open(ports->builder, &pads, &ports->declared, warnings);
}

static void add_inputs(BlifPorts *ports) {
  Builder *builder = ports->builder;
  for (uint32_t i = 0; i < ports->inputs.count; i += 2) {
    Lit net = ports->inputs.at[i];
    Span name = name_of(builder, net);
    if (!(ports->roles.at[lit_node(net)] & IS_OUTPUT)) {
      builder_add_input(builder, ports->inputs.at[i + 1], name, name.at);
    } else if (!wiring_is_driven(&builder->wiring, net)) {
      if (calls_is_driven(builder_calls(builder), net, CLAIM_MAYBE))
        vec_push(&builder->netlist->inouts, netlist_count(builder->netlist, PORT_INPUT));
      builder_add_input(builder, net, name, name.at);
    }
  }
}

// A clock that nothing drives is the top model's net of its name, or else comes from outside.
// Returns whether that took a new input.
static bool settle_clock(Builder *builder, Lit net, Claim least) {
  if (calls_is_driven(builder_calls(builder), net, least))
    return false;
  Span name = name_of(builder, net);
  Lit outer = builder_net(builder, name);
  if (outer != net)
    wiring_drive(&builder->wiring, net, outer, name.at);
  if (calls_is_driven(&builder->calls, outer, least))
    return false;
  builder_add_input(builder, outer, name, name.at);
  return true;
}

void blif_settle_ports(BlifPorts *ports, Warnings *warnings) {
  Builder *builder = ports->builder;
  open_pads(ports, warnings);
  add_inputs(ports);
  for (uint32_t i = 0; i < ports->declared.count; i++)
    settle_clock(builder, ports->declared.at[i], CLAIM_SURE);
  bool warned = false;
  for (uint32_t i = 0; i < ports->used.count; i++) {
    if (!settle_clock(builder, ports->used.at[i], CLAIM_MAYBE) || warned)
      continue;
    Span name = name_of(builder, ports->used.at[i]);
    warnings_add(warnings, "%s:%zu: clocks without a driver, such as '%.*s', become inputs",
                 builder->source->name, source_line_at(builder->source, name.at), QUOTED(name));
    warned = true;
  }
}
