#include "io/eqn/eqn.h"

#include "io/nets/builder.h"
#include "io/nets/formula.h"
#include "io/stream/text.h"

static const char *skip_space(const char *at, const char *end) {
  while (at < end && (is_space(*at) || *at == '#'))
    at = *at == '#' ? line_end(at, end) : at + 1;
  return at;
}

static Span word_at(const char *at, const char *end) {
  const char *start = at = skip_space(at, end);
  while (at < end && !is_space(*at) && !strchr("#=;", *at))
    at++;
  return span_between(start, at);
}

// BENCH may also start with a name and '=', but has no semicolons.
bool eqn_detect(Span text) {
  const char *end = span_end(text);
  Span word = word_at(text.at, end);
  const char *at = skip_space(span_end(word), end);
  if (at == end || *at != '=')
    return false;
  while (at < end && !strchr("#;\n", *at))
    at++;
  return span_equals(word, "INORDER") || span_equals(word, "OUTORDER") || (at < end && *at == ';');
}

static Lit net_of(void *builder, Span name) {
  return builder_net(builder, name);
}

static Lit add_gate(void *builder, bool is_xor, Lit a, Lit b) {
  return wiring_apply(&((Builder *)builder)->wiring, is_xor ? OPERATOR_XOR : OPERATOR_AND, a, b);
}

// Such a name could be defined, but a formula would take it for something else.
static Lit defined_net(Builder *builder, Span name) {
  if (!formula_is_name(name))
    source_fail_at(builder->source, name.at, "'%.*s' is no name: it is a constant or has operators",
                   QUOTED(name));
  return builder_net(builder, name);
}

static void read_ports(Builder *builder, Span list, bool are_inputs) {
  const char *end = span_end(list);
  for (Span name = word_at(list.at, end); name.size; name = word_at(span_end(name), end)) {
    if (are_inputs)
      builder_add_input(builder, defined_net(builder, name), name, name.at);
    else
      builder_add_output(builder, defined_net(builder, name), name);
  }
}

// What stands between the '=' after `name` and the semicolon.
static Span right_side(const Source *source, Span name) {
  const char *end = span_end(source->content), *start = skip_space(span_end(name), end);
  if (!name.size || start == end || *start != '=')
    source_fail_at(source, name.at, "expected a name and '=', not '%.*s'",
                   QUOTED(span_between(name.at, line_end(name.at, end))));
  const char *at = ++start;
  while ((at = skip_space(at, end)) < end && *at != ';' && *at != '=')
    at++;
  if (at == end || *at != ';')
    source_fail_at(source, name.at, "this statement does not end with ';'");
  return span_between(start, at);
}

void eqn_read(const Source *source, const ReadOptions *options, Netlist *netlist,
              Warnings *warnings) {
  Builder builder = builder_new(source, options, netlist);
  FormulaReader formula = {source, FORMULA_EQN, &builder, .operand = net_of, .gate = add_gate};
  const char *at = source->content.at, *end = span_end(source->content);
  bool has_outputs = false;
  while ((at = skip_space(at, end)) < end) {
    Span name = word_at(at, end), text = right_side(source, name);
    at = span_end(text) + 1;
    has_outputs |= span_equals(name, "OUTORDER");
    if (span_equals(name, "INORDER") || span_equals(name, "OUTORDER")) {
      read_ports(&builder, text, span_equals(name, "INORDER"));
    } else {
      Lit net = defined_net(&builder, name);
      wiring_drive(&builder.wiring, net, formula_read(&formula, text), name.at);
    }
  }
  if (!has_outputs)
    source_fail(source, 0, "the equations have no OUTORDER to name their outputs");
  builder_finish(&builder, RESOLVE_STRICT, warnings);
}
