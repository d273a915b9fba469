#include "io/verilog/signals.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"
#include "io/verilog/lexer.h"

Signals signals_new(Wiring *wiring) {
  Scope *scope = wiring->source->scope;
  return (Signals){.wiring = wiring, .names = names_new(scope), .owners = vec_new(scope)};
}

Signal *signals_get(Signals *signals, Span name) {
  uint32_t count = names_count(&signals->names), number = names_add(&signals->names, name);
  if (number < count)
    return &signals->at[number];
  if (name.at[-1] != '\\' && verilog_is_keyword(name))
    source_fail_at(signals->wiring->source, name.at,
                   "expected a name: '%.*s' is not supported here", QUOTED(name));
  signals->at = scope_reserve(signals->owners.scope, signals->at, &signals->capacity,
                              (size_t)count + 1, sizeof(Signal));
  signals->at[number] = (Signal){.name = name};
  return &signals->at[number];
}

void signals_spend(Signals *signals, uint64_t width, const char *at) {
  const Source *source = signals->wiring->source;
  if (width > BUS_WIDTH_LIMIT)
    source_fail_at(source, at, "wider than the limit of %d bits", BUS_WIDTH_LIMIT);
  signals->bits_spent += width;
  if (signals->bits_spent > VERILOG_BIT_LIMIT)
    source_fail_at(source, at, "the module handles more than the limit of %d bits in all",
                   VERILOG_BIT_LIMIT);
}

void signals_shape(Signals *signals, Signal *signal, Shape shape, const char *at) {
  Shape known = signal->shape;
  if (signal->first &&
      (shape.is_bus != known.is_bus || shape.left != known.left || shape.right != known.right))
    source_fail_at(signals->wiring->source, at, "'%.*s' was declared or used with another range",
                   QUOTED(signal->name));
  signals_spend(signals, shape_width(shape), at);
  if (signal->first)
    return;
  signal->shape = shape;
  signal->first = (Node)signals->wiring->count;
  vec_extend(&signals->owners, signal->first, NOT_FOUND);
  for (uint32_t i = 0; i < shape_width(shape); i++) {
    wiring_net(signals->wiring, signal->name);
    vec_push(&signals->owners, (uint32_t)(signal - signals->at));
  }
}

const Signal *signals_owner(const Signals *signals, Lit lit) {
  Node node = lit_node(lit);
  if (lit_negated(lit) || node >= signals->owners.count || signals->owners.at[node] == NOT_FOUND)
    return NULL;
  return &signals->at[signals->owners.at[node]];
}

Span signals_bit_name(Signals *signals, Lit net) {
  const Signal *signal = &signals->at[signals->owners.at[lit_node(net)]];
  Shape shape = signal->shape;
  if (!shape.is_bus)
    return signal->name;
  signals_spend(signals, signal->name.size, signal->name.at);
  size_t size = signal->name.size + sizeof "[2147483647]";
  signals->spelling =
      scope_reserve(signals->owners.scope, signals->spelling, &signals->spelling_capacity, size, 1);
  (void)snprintf(signals->spelling, size, "%.*s[%u]", (int)signal->name.size, signal->name.at,
                 shape_index(shape, lit_node(net) - signal->first));
  return span_of(signals->spelling);
}
