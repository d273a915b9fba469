#include "io/verilog/signals.h"

#include "io/nets/scratch.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"
#include "io/verilog/lexer.h"
#include "io/verilog/refusals.h"

void signals_begin(Signals *signals, Scope *scope, Span prefix) {
  *signals = (Signals){signals->wiring,
                       prefix,
                       names_new(scope),
                       .constants = vec_new(scope),
                       .first_net = (Node)signals->wiring->count,
                       .owners = vec_new(scope),
                       .budget = signals->budget,
                       .spelling = signals->spelling};
}

Signal *signals_add(Signals *signals, Span key, Span name) {
  uint32_t count = names_count(&signals->names), number = names_add(&signals->names, key);
  if (number < count)
    return &signals->at[number];
  signals->at = scope_reserve(signals->owners.scope, signals->at, &signals->capacity,
                              (size_t)count + 1, sizeof(Signal));
  signals->at[number] = (Signal){.name = name, .flow = FLOW_UNKNOWN};
  return &signals->at[number];
}

Signal *signals_get(Signals *signals, Span name) {
  uint32_t count = names_count(&signals->names);
  Signal *signal = signals_add(signals, name, name);
  if (signal == &signals->at[count] && name.at[-1] != '\\' && verilog_is_keyword(name)) {
    verilog_check_keyword(signals->wiring->source, name);
    source_fail_at(signals->wiring->source, name.at,
                   "expected a name: '%.*s' is not supported here", QUOTED(name));
  }
  return signal;
}

void signals_spend_text(Signals *signals, uint64_t amount, const char *at) {
  if ((signals->budget->bits -= (int64_t)amount) < 0)
    source_fail_at(signals->wiring->source, at,
                   "the file handles more bits in all than the limit of %d and %d for each byte",
                   VERILOG_BIT_LIMIT, VERILOG_BITS_PER_BYTE);
}

void signals_check_room(const Signals *signals, uint64_t count, const char *at) {
  if ((int64_t)(signals->wiring->count + signals->constants.count + count) > signals->budget->nets)
    source_fail_at(signals->wiring->source, at,
                   "the file declares more bits (nets, gates and pins) than the limit of %d and %d "
                   "for each byte",
                   VERILOG_NET_LIMIT, VERILOG_NETS_PER_BYTE);
}

void signals_take_room(Signals *signals, uint64_t count, const char *at) {
  signals_check_room(signals, count, at);
  signals->budget->nets -= (int64_t)count;
}

void signals_spend(Signals *signals, uint64_t width, const char *at) {
  if (width > BUS_WIDTH_LIMIT)
    source_fail_at(signals->wiring->source, at, "wider than the limit of %d bits", BUS_WIDTH_LIMIT);
  signals_spend_text(signals, width, at);
  signals_check_room(signals, width, at);
}

void signals_shape(Signals *signals, Signal *signal, Shape shape, const char *at) {
  Shape known = signal->shape;
  if (signal->kind > SIGNAL_NETS)
    source_fail_at(signals->wiring->source, at, "'%.*s' is a parameter", QUOTED(signal->name));
  if (signal->kind &&
      (shape.is_bus != known.is_bus || shape.left != known.left || shape.right != known.right))
    source_fail_at(signals->wiring->source, at, "'%.*s' was declared or used with another range",
                   QUOTED(signal->name));
  signals_spend(signals, shape_width(shape), at);
  if (signal->kind)
    return;
  signal->kind = SIGNAL_NETS;
  signal->shape = shape;
  signal->first = (Node)signals->wiring->count;
  vec_extend(&signals->owners, signal->first - signals->first_net, NOT_FOUND);
  for (uint32_t i = 0; i < shape_width(shape); i++) {
    wiring_net(signals->wiring, signal->name);
    vec_push(&signals->owners, (uint32_t)(signal - signals->at));
  }
}

Signal *signals_owner(const Signals *signals, Lit lit) {
  uint32_t place = lit_node(lit) - signals->first_net;
  if (lit_negated(lit) || place >= signals->owners.count || signals->owners.at[place] == NOT_FOUND)
    return NULL;
  return &signals->at[signals->owners.at[place]];
}

Span signals_full_name(Signals *signals, Span name) {
  signals_spend_text(signals, signals->prefix.size + name.size, name.at);
  sink_clear(signals->spelling);
  sink_write(signals->spelling, signals->prefix.at, signals->prefix.size);
  sink_write(signals->spelling, name.at, name.size);
  return sink_content(signals->spelling);
}

Span signals_bit_name(Signals *signals, Lit net) {
  const Signal *signal = signals_owner(signals, net);
  if (!signal)
    return span_of("");
  signals_full_name(signals, signal->name);
  if (signal->shape.is_bus)
    sink_printf(signals->spelling, "[%d]",
                shape_index(signal->shape, lit_node(net) - signal->first));
  return sink_content(signals->spelling);
}
