#include "io/truth/truth.h"

#include "io/stream/text.h"

static Span next_table(const char *at, const char *end) {
  while (at < end && (is_space(*at) || *at == '#'))
    at = *at == '#' ? line_end(at, end) : at + 1;
  const char *start = at;
  while (at < end && !is_space(*at) && *at != '#')
    at++;
  return span_between(start, at);
}

// Hexadecimal tables pass too, to be refused by name.
bool truth_detect(Span text) {
  Span table = next_table(text.at, span_end(text)),
       next = next_table(span_end(table), span_end(text));
  for (size_t i = span_starts(table, "0x") ? 2 : 0; i < table.size; i++)
    if (hex_value(table.at[i]) < 0)
      return false;
  return table.size && (!next.size || next.at > line_end(span_end(table), span_end(text)));
}

// Equal functions, and complementary ones, get one node, so the result is a decision diagram.
static Lit decide(Circuit *logic, Lit input, Lit then, Lit otherwise) {
  if (then == otherwise)
    return then;
  bool negate = lit_negated(lit_node(then) ? otherwise : then);
  then = lit_not_if(then, negate);
  otherwise = lit_not_if(otherwise, negate);
  if (then == LIT_FALSE)
    return lit_not_if(circuit_and(logic, lit_not(input), otherwise), negate);
  return lit_not_if(circuit_mux(logic, input, then, otherwise), negate);
}

static Lit build(const Source *source, Span table, Circuit *logic, Lit *values) {
  for (size_t i = 0; i < table.size; i++) {
    char digit = table.at[table.size - 1 - i];
    if (digit != '0' && digit != '1')
      source_fail_at(source, table.at, "a truth table takes only 0 and 1, not %s",
                     hex_value(digit) < 0 ? "other characters" : "hexadecimal digits");
    values[i] = digit == '1' ? LIT_TRUE : LIT_FALSE;
  }
  for (size_t input = 0, count = table.size / 2; count; input++, count /= 2)
    for (size_t i = 0; i < count; i++)
      values[i] = decide(logic, lit_of(logic->inputs.at[input]), values[2 * i + 1], values[2 * i]);
  return *values;
}

void truth_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                Warnings *warnings) {
  (void)options;
  (void)warnings;
  const char *end = span_end(source->content);
  Span table = next_table(source->content.at, end);
  size_t size = table.size;
  if (span_starts(table, "0x"))
    source_fail_at(source, table.at, "a truth table takes only 0 and 1, not hexadecimal digits");
  if (!size || size & (size - 1))
    source_fail_at(source, table.at, "a truth table has %zu digits, which is no power of two",
                   size);
  for (size_t rows = 1; rows < size; rows *= 2)
    netlist_add_input(netlist);
  netlist->two_level = true;
  Lit *values = NEW_ARRAY(source->scope, Lit, size);
  while (table.size) {
    Span next = next_table(span_end(table), end);
    if (next.size && next.at < line_end(span_end(table), end))
      source_fail_at(source, table.at, "a truth table takes only 0 and 1, not spaces");
    if (table.size != size)
      source_fail_at(source, table.at, "this truth table has %zu digits, but the first has %zu",
                     table.size, size);
    netlist_add_sink(netlist, PORT_OUTPUT, build(source, table, netlist->logic, values));
    table = next;
  }
}
