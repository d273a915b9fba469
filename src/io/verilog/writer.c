#include "io/verilog/writer.h"

#include "io/verilog/lexer.h"

static void put_spelt(Sink *sink, Span name, bool escaped) {
  if (escaped)
    sink_char(sink, '\\');
  sink_write(sink, name.at, name.size);
  if (escaped)
    sink_char(sink, ' ');
}

void verilog_put_name(Sink *sink, Span name) {
  put_spelt(sink, name, !verilog_is_plain_name(name));
}

static Span bus_of(const char *label) {
  return (Span){label, strcspn(label, " ")};
}

// ABC knows a bus of one bit only by the name of the whole.
void verilog_put_label(const Writer *writer, uint32_t label, bool whole_bus) {
  const char *text = labels_text(&writer->labels, label);
  Spelling spelling = writer->uses[label].spelling;
  if (spelling <= SPELL_ESCAPED) {
    put_spelt(writer->sink, span_of(text), spelling == SPELL_ESCAPED);
    return;
  }
  Span bus = bus_of(text);
  verilog_put_name(writer->sink, bus);
  if (spelling == SPELL_BUS_BIT && !whole_bus)
    sink_text(writer->sink, span_end(bus) + 1);
}

void verilog_put_net(const Writer *writer, Lit lit) {
  uint32_t label = labels_of_lit(&writer->labels, lit);
  if (label == NOT_FOUND)
    labels_put_internal(writer->sink, &writer->labels, lit);
  else
    verilog_put_label(writer, label, false);
}

// ABC reads a bit of a bus with an escaped name in a gate, but not in an expression.
bool verilog_needs_alias(const Writer *writer, Lit lit) {
  uint32_t label = labels_of_lit(&writer->labels, lit);
  return !writer->library && label != NOT_FOUND && writer->uses[label].spelling == SPELL_BUS_BIT &&
         !verilog_is_plain_name(bus_of(labels_text(&writer->labels, label)));
}

void verilog_put_signal(const Writer *writer, Lit lit) {
  if (lit <= LIT_TRUE)
    sink_text(writer->sink, lit == LIT_TRUE ? "1'b1" : "1'b0");
  else
    verilog_put_net(writer, lit);
}

void verilog_put_operand(const Writer *writer, Lit lit) {
  if (lit <= LIT_TRUE) {
    verilog_put_signal(writer, lit);
    return;
  }
  if (lit_negated(lit))
    sink_char(writer->sink, '~');
  if (verilog_needs_alias(writer, lit_regular(lit)))
    labels_put_internal(writer->sink, &writer->labels, lit_regular(lit));
  else
    verilog_put_net(writer, lit_regular(lit));
}
