#include "io/verilog/verilog.h"

#include "io/nets/cell_models.h"
#include "io/nets/pads.h"
#include "io/nets/vertex.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"
#include "io/verilog/declarations.h"
#include "io/verilog/drivers.h"
#include "io/verilog/instance.h"
#include "io/verilog/marks.h"
#include "io/verilog/preprocessor.h"
#include "io/verilog/registers.h"
#include "io/verilog/settings.h"
#include "io/verilog/survey.h"

static Value read_target(Reader *reader) {
  vec_clear(&reader->expressions.bits);
  return expressions_read_target(&reader->expressions);
}

static void keep_net(Reader *reader, Lit net) {
  signals_take_room(&reader->signals, 1, reader->lexer.token.text.at);
  builder_keep_net(&reader->builder, net, signals_bit_name(&reader->signals, net));
}

// The design's inputs and inouts stay anyway. In a kept instance, inputs are not what it is kept
// for.
static void keep_signal(Reader *reader, const Signal *signal) {
  bool comes_in = signal->flow == FLOW_IN || signal->flow == FLOW_BOTH;
  bool is_kept =
      comes_in ? signal->is_kept && reader->use : signal->is_kept || verilog_keeps_all(reader);
  for (uint32_t i = 0; is_kept && signal->kind == SIGNAL_NETS && !signal->expression.at &&
                       i < shape_width(signal->shape);
       i++)
    keep_net(reader, lit_of(signal->first + i));
}

static void read_assignments(Reader *reader, bool is_kept) {
  verilog_skip_delay(&reader->lexer);
  do {
    const char *at = reader->lexer.token.text.at;
    Value target = read_target(reader);
    for (uint32_t i = 0; is_kept && i < target.width; i++)
      keep_net(reader, value_bit(&reader->expressions, target, i));
    verilog_expect(&reader->lexer, "=");
    verilog_read_driver(reader, target, at);
  } while (verilog_accept(&reader->lexer, ","));
}

// Yosys can give a flip-flop its initial value as "instance.Q".
static Value read_initial_target(Reader *reader) {
  VerilogLexer ahead = reader->lexer;
  Span name = verilog_take(&ahead).text;
  if (!verilog_accept(&ahead, "."))
    return read_target(reader);
  const Calls *calls = &reader->builder.calls;
  const Instances *instances = calls->instances;
  uint32_t number = verilog_find_instance(reader, instances, name);
  if (number == NOT_FOUND || calls->kinds.at[instances->at[number].type] != TYPE_STORAGE ||
      !span_equals(verilog_take(&ahead).text, "Q"))
    source_fail_at(reader->source, name.at, "an initial value inside '%.*s' is not supported",
                   QUOTED(name));
  reader->lexer = ahead;
  const Instance *instance = &instances->at[number];
  vec_fill(&reader->expressions.bits, 1, LIT_FALSE);
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++)
    if (calls->net_names.at[at])
      *reader->expressions.bits.at = calls->nets.at[at];
  return (Value){0, 1, false};
}

static void read_initial(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  bool compound = verilog_accept(lexer, "begin");
  while (!compound || !verilog_accept(lexer, "end")) {
    const char *at = lexer->token.text.at;
    if (verilog_is(lexer, "#") || verilog_is(lexer, "@") || verilog_is(lexer, "if"))
      source_fail_at(reader->source, at,
                     "an initial block that does more than give registers values is not supported");
    Value target = read_initial_target(reader);
    if (!verilog_accept(lexer, "<="))
      verilog_expect(lexer, "=");
    verilog_read_reset(reader, target, at);
    verilog_expect(lexer, ";");
    if (!compound)
      break;
  }
}

// Reads a statement that is a list, up to its semicolon.
static void read_list(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  if (verilog_is(lexer, "assign")) {
    read_assignments(reader, verilog_has_keep_attribute(lexer, verilog_take(lexer)));
  } else if (verilog_accept(lexer, "defparam")) {
    do
      verilog_read_defparam(reader);
    while (verilog_accept(lexer, ","));
  } else if (!verilog_read_declaration(reader) && !verilog_read_gates(reader) &&
             !verilog_is(lexer, ";")) {
    if (!verilog_at_name(lexer) ||
        (lexer->token.kind == TOKEN_WORD && verilog_is_keyword(lexer->token.text)))
      verilog_fail_expecting(lexer, "a statement or 'endmodule'");
    verilog_read_instances(reader);
  }
  verilog_expect(lexer, ";");
}

static void read_module(Reader *reader, Scope *scope, const Model *module) {
  VerilogLexer *lexer = &reader->lexer;
  reader->signals.budget->bits += (int64_t)module->body.size * VERILOG_BITS_PER_BYTE;
  reader->signals.budget->nets += (int64_t)module->body.size * VERILOG_NETS_PER_BYTE;
  verilog_read_header(reader, scope, module);
  while (!verilog_accept(lexer, "endmodule")) {
    const char *at = lexer->token.text.at;
    if (verilog_accept(lexer, "always") || verilog_accept(lexer, "always_ff") ||
        verilog_accept(lexer, "always_latch") || verilog_accept(lexer, "always_comb"))
      verilog_read_always(reader, at);
    else if (verilog_accept(lexer, "initial"))
      read_initial(reader);
    else if (verilog_accept(lexer, "specify"))
      verilog_skip_past(lexer, "endspecify");
    else
      read_list(reader);
  }
  verilog_check_interface(reader, module);
  for (uint32_t i = 0; i < names_count(&reader->signals.names); i++) {
    keep_signal(reader, &reader->signals.at[i]);
    if (!reader->signals.at[i].declared)
      vec_push(&reader->undeclared, lit_of(reader->signals.at[i].first));
  }
}

// The survey has bounded the size of all this, but only for the instances that it recognised.
static void read_inner_modules(Reader *reader) {
  const Instances *uses = &reader->uses.all;
  uint64_t size = 0;
  for (uint32_t i = 0; i < uses->count; i++) {
    Instance use = uses->at[i];
    const Model *module = hierarchy_find(&reader->modules, span_of(instance_type_name(uses, &use)));
    if ((size += module->body.size) > FILE_SIZE_LIMIT)
      source_fail(reader->source, 0, "the flattened design is larger than the limit of %d MiB",
                  FILE_SIZE_LIMIT >> 20);
    Scope *scope = scope_child(reader->source->scope);
    reader->use = &use;
    reader->use_place = reader->uses.places.at[i];
    read_module(reader, scope, module);
    reader->use = NULL;
    scope_release(scope);
  }
}

static void open_pads(Reader *reader, const Vec *ports, Warnings *warnings) {
  Vec pads = vec_new(ports->scope), inputs = pads;
  for (uint32_t i = 0; i < ports->count; i++) {
    const Signal *signal = &reader->signals.at[ports->at[i]];
    for (uint32_t bit = 0; signal->flow != FLOW_OUT && bit < shape_width(signal->shape); bit++)
      vec_push(signal->flow == FLOW_IN ? &inputs : &pads, lit_of(signal->first + bit));
  }
  pads_open(&reader->builder, &pads, &inputs, warnings);
}

// An inout port is an output, and an input too unless logic drives it.
static void add_port(Reader *reader, const Signal *signal) {
  Builder *builder = &reader->builder;
  Netlist *netlist = builder->netlist;
  Port first = signal->flow == FLOW_IN ? (Port){PORT_INPUT, netlist_count(netlist, PORT_INPUT)}
                                       : (Port){PORT_OUTPUT, builder->outputs.count};
  netlist->groups[netlist->group_count++] =
      (PortGroup){first, signal->shape, signal->flow == FLOW_BOTH};
  for (uint32_t i = 0; i < shape_width(signal->shape); i++) {
    Lit net = lit_of(signal->first + i);
    Span name = signals_bit_name(&reader->signals, net);
    bool is_two_way = signal->flow == FLOW_BOTH && !wiring_is_driven(&builder->wiring, net);
    if (is_two_way) {
      vec_push(&netlist->inouts, netlist_count(netlist, PORT_INPUT));
      vec_push(&builder->inouts, net);
    }
    if (is_two_way || signal->flow == FLOW_IN)
      builder_add_input(builder, net, name, signal->name.at);
    if (signal->flow != FLOW_IN)
      builder_add_output(builder, net, name);
  }
}

static void add_ports(Reader *reader, const Vec *ports) {
  Netlist *netlist = reader->builder.netlist;
  netlist->groups = NEW_ARRAY(netlist->scope, PortGroup, ports->count);
  for (uint32_t i = 0; i < ports->count; i++) {
    const Signal *signal = &reader->signals.at[ports->at[i]];
    if (lit_of(signal->first) != reader->implicit_clock)
      add_port(reader, signal);
    else if (signal->mentions != reader->implicit_edges)
      source_fail_at(reader->source, signal->name.at,
                     "logic uses '%.*s': remove the comment " VERILOG_IMPLICIT_CLOCK,
                     QUOTED(signal->name));
  }
}

// A name that is neither declared nor driven is most likely a slip.
static void check_implicit_wires(Reader *reader) {
  for (uint32_t i = 0; i < reader->undeclared.count; i++) {
    const Vertex *net = wiring_vertex(&reader->builder.wiring, reader->undeclared.at[i]);
    const char *name = reader->source->content.at + net->name_at;
    if (!calls_is_driven(builder_calls(&reader->builder), reader->undeclared.at[i], CLAIM_MAYBE))
      source_fail_at(reader->source, name, "'%.*s' is used but never defined", net->name_size,
                     name);
  }
}

static void read_design(const Hierarchy *modules, const ReadOptions *options, Netlist *netlist,
                        Warnings *warnings) {
  const Source *source = modules->source;
  Scope *scope = source->scope;
  Vec empty = vec_new(scope);
  Budget budget = {VERILOG_BIT_LIMIT, VERILOG_NET_LIMIT};
  Reader reader = {.source = source,
                   .warnings = warnings,
                   .lexer = verilog_lexer_new(source),
                   .builder = builder_new(source, options, netlist),
                   .modules = *modules,
                   .uses = {instances_new(scope), empty, empty},
                   .value = sink_to_memory(scope),
                   .spelling = sink_to_memory(scope),
                   .operands = empty,
                   .levels = empty,
                   .assignments = empty,
                   .implicit_clock = LIT_NONE,
                   .undeclared = empty};
  reader.signals =
      (Signals){&reader.builder.wiring, .budget = &budget, .spelling = sink_to_memory(scope)};
  reader.expressions = expressions_new(&reader.lexer, &reader.signals);
  const Model *top = &reader.modules.at[reader.modules.top];
  netlist_set_model(netlist, top->name);
  Scope *names = scope_child(scope);
  read_module(&reader, names, top);
  Signals signals = reader.signals;
  Vec ports = reader.ports;
  read_inner_modules(&reader);
  reader.signals = signals;
  check_implicit_wires(&reader);
  open_pads(&reader, &ports, warnings);
  add_ports(&reader, &ports);
  scope_release(names);
  builder_finish(&reader.builder, RESOLVE_LENIENT, warnings);
  if (reader.expressions.unknown_at)
    warnings_add_at(warnings, source, reader.expressions.unknown_at,
                    "each x in a constant is taken as 0");
}

void verilog_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                  Warnings *warnings) {
  Source text = verilog_preprocess(source, warnings);
  Hierarchy modules = verilog_find_modules(verilog_lexer_new(&text), options);
  cell_models_settle(&modules, options, read_design, warnings);
  read_design(&modules, options, netlist, warnings);
}
