#include "io/nets/builder.h"

#include "io/nets/boxes.h"
#include "io/nets/floating.h"
#include "io/nets/keep.h"
#include "io/nets/mapped.h"
#include "io/nets/power.h"
#include "io/nets/vertex.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"

Builder builder_new(const Source *source, const ReadOptions *options, Netlist *netlist) {
  Scope *scope = source->scope;
  Builder builder = {.source = source,
                     .options = options,
                     .netlist = netlist,
                     .wiring = wiring_new(source),
                     .kept_names = pool_new(scope),
                     .outputs = vec_new(scope),
                     .output_names = vec_new(scope),
                     .calls = calls_new(scope, &netlist->instances),
                     .resets = vec_new(scope),
                     .kept_nets = vec_new(scope),
                     .inouts = vec_new(scope)};
  netlist->instances.library = options->library;
  builder_enter_model(&builder, scope);
  return builder;
}

void builder_enter_model(Builder *builder, Scope *scope) {
  builder->names = names_new(scope);
  builder->nets = vec_new(scope);
}

Lit builder_net(Builder *builder, Span name) {
  uint32_t number = names_add(&builder->names, source_checked_name(builder->source, name));
  if (number == builder->nets.count)
    vec_push(&builder->nets, wiring_net(&builder->wiring, name));
  return builder->nets.at[number];
}

bool builder_bind(Builder *builder, Span name, Lit net) {
  if (names_add(&builder->names, name) != builder->nets.count)
    return false;
  vec_push(&builder->nets, net);
  return true;
}

uint32_t builder_keep_name(Builder *builder, Span name) {
  return pool_add(&builder->kept_names, name);
}

void builder_add_input(Builder *builder, Lit net, Span name, const char *at) {
  Port port = {PORT_INPUT, netlist_count(builder->netlist, PORT_INPUT)};
  wiring_drive_by_input(&builder->wiring, net, netlist_add_input(builder->netlist), at);
  netlist_set_name(builder->netlist, port, name);
}

void builder_add_output(Builder *builder, Lit net, Span name) {
  vec_push(&builder->outputs, net);
  vec_push(&builder->output_names, builder_keep_name(builder, name));
}

void builder_add_latch(Builder *builder, LatchWiring latch, const char *at) {
  // The state has no literal until all inputs are known, but its net counts as driven from now on.
  Lit stand_in = wiring_forward(&builder->wiring);
  wiring_drive(&builder->wiring, latch.state, stand_in, at);
  latch.state = stand_in;
  builder->latches =
      scope_reserve(builder->source->scope, builder->latches, &builder->latch_capacity,
                    builder->latch_count + 1, sizeof latch);
  builder->latches[builder->latch_count++] = latch;
}

void builder_keep_net(Builder *builder, Lit net, Span name) {
  vec_push(&builder->kept_nets, net);
  vec_push(&builder->kept_nets, builder_keep_name(builder, name));
}

void builder_set_reset(Builder *builder, Lit net, LatchReset reset) {
  vec_extend(&builder->resets, (size_t)lit_node(net) + 1, RESET_UNKNOWN);
  builder->resets.at[lit_node(net)] = reset;
}

// Hands each initial value on through plain connections, until it meets one that is on its way too.
static void move_resets(Builder *builder) {
  Wiring *wiring = &builder->wiring;
  vec_extend(&builder->resets, builder->resets.count ? wiring->count : 0, RESET_UNKNOWN);
  uint32_t *resets = builder->resets.at;
  for (Node start = 0; start < builder->resets.count; start++) {
    for (Lit net = lit_of(start); resets[lit_node(net)] != RESET_UNKNOWN;) {
      const Vertex *vertex = wiring_vertex(wiring, net);
      Lit next = vertex->fanins[0];
      if (wiring_is_net(wiring, net) && !calls_is_driven(&builder->calls, net, CLAIM_MAYBE))
        wiring_drive(wiring, net, resets[lit_node(net)] == RESET_ONE, NULL);
      if (vertex_fanin_count(vertex) != 1 || next <= LIT_TRUE || lit_negated(next) ||
          resets[lit_node(next)] != RESET_UNKNOWN)
        break;
      resets[lit_node(next)] = resets[lit_node(net)];
      net = next;
    }
  }
}

static void name_port(const Builder *builder, Port port, uint32_t kept_name) {
  if (kept_name)
    netlist_set_name(builder->netlist, port, span_of(builder->kept_names.bytes + kept_name));
}

// A clock has another net in each module that it enters.
static Node outermost_net(const Wiring *wiring, Lit net) {
  for (int step = 0; step < 2 * NESTING_LIMIT; step++) {
    const Vertex *vertex = wiring_vertex(wiring, net);
    if (vertex_fanin_count(vertex) != 1 || !wiring_is_net(wiring, vertex->fanins[0]))
      break;
    net = vertex->fanins[0];
  }
  return lit_node(net);
}

static void add_clocks(const Builder *builder) {
  Netlist *netlist = builder->netlist;
  Vec clock_of_net = vec_new(builder->source->scope);
  for (uint32_t i = 0; i < builder->latch_count; i++) {
    const LatchWiring *latch = &builder->latches[i];
    if (latch->clock == LIT_NONE)
      continue;
    Node net = outermost_net(&builder->wiring, latch->clock);
    vec_extend(&clock_of_net, (size_t)net + 1, NO_CLOCK);
    uint32_t *clock = &clock_of_net.at[net];
    if (*clock == NO_CLOCK) {
      *clock = netlist_add_sink(netlist, PORT_CLOCK, latch->clock);
      name_port(builder, (Port){PORT_CLOCK, *clock}, latch->clock_name);
    }
    netlist->latches[i].clock = *clock;
  }
}

static void add_instances(Builder *builder, Warnings *warnings) {
  Netlist *netlist = builder->netlist;
  Calls *calls = &builder->calls;
  Vec clocks = vec_new(builder->source->scope);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_CLOCK); i++)
    vec_push(&clocks, netlist_lit(netlist, (Port){PORT_CLOCK, i}));
  power_check_pins(calls);
  keep_hold_nets(builder);
  Dissolved dissolved = calls_dissolve(calls, &clocks, warnings);
  floating_warn(builder, dissolved.stays, warnings);
  boxes_connect(calls, dissolved.stays, &builder->resets, netlist, warnings);
  keep_list_nets(builder);
  if (builder->options->library)
    netlist->mapping = mapping_of_cells(calls, &dissolved, netlist);
  if (builder->options->keep_tables && !netlist->mapping)
    netlist->mapping = mapping_of_tables(&builder->wiring, netlist);
  boxes_drop_others(calls, dissolved.stays);
}

void builder_finish(Builder *builder, Resolution resolution, Warnings *warnings) {
  Netlist *netlist = builder->netlist;
  netlist->names_are_nets = true;
  builder_calls(builder);
  move_resets(builder);
  for (uint32_t i = 0; i < builder->latch_count; i++) {
    const LatchWiring *latch = &builder->latches[i];
    LatchReset reset = builder->resets.count && latch->reset == RESET_UNKNOWN
                           ? builder->resets.at[lit_node(latch->state)]
                           : latch->reset;
    wiring_drive_by_input(&builder->wiring, latch->state, netlist_add_latch(netlist, reset), NULL);
    netlist_set_next(netlist, i, latch->next);
    netlist->latches[i].type = (uint8_t)latch->type;
    name_port(builder, (Port){PORT_LATCH, i}, latch->name);
  }
  for (uint32_t i = 0; i < builder->outputs.count; i++) {
    netlist_add_sink(netlist, PORT_OUTPUT, builder->outputs.at[i]);
    name_port(builder, (Port){PORT_OUTPUT, i}, builder->output_names.at[i]);
  }
  add_clocks(builder);
  add_instances(builder, warnings);
  wiring_resolve(&builder->wiring, netlist->logic, resolution, warnings);
}

const GateType *gate_type_find(Span name) {
  static const GateType types[] = {{"and", OPERATOR_AND, false}, {"nand", OPERATOR_AND, true},
                                   {"or", OPERATOR_OR, false},   {"nor", OPERATOR_OR, true},
                                   {"xor", OPERATOR_XOR, false}, {"xnor", OPERATOR_XOR, true}};
  for (size_t i = 0; i < sizeof types / sizeof *types; i++)
    if (span_is(name, types[i].name))
      return &types[i];
  return NULL;
}
