// The state of the Verilog writer, and how it spells names and nets.
#pragma once

#include "io/nets/labels.h"

typedef enum { SPELL_PLAIN, SPELL_ESCAPED, SPELL_BUS_BIT, SPELL_LONE_BIT } Spelling;

typedef struct {
  uint8_t spelling; // a Spelling
  uint8_t reset;    // a LatchReset, for a wire that an instance drives
  bool is_register, is_output, is_declared, is_kept;
} LabelUse;

typedef struct {
  Sink *sink;
  const Netlist *netlist;
  const CellLibrary *library; // if the logic is cells
  Labels labels;
  LabelUse *uses;          // per label
  bool *extra_nets;        // per literal
  uint32_t implicit_clock; // a label, or NOT_FOUND
} Writer;

// Escapes it if need be.
void verilog_put_name(Sink *sink, Span name);
void verilog_put_label(const Writer *writer, uint32_t label, bool whole_bus);
void verilog_put_net(const Writer *writer, Lit lit);
// The same, but a constant is written as one.
void verilog_put_signal(const Writer *writer, Lit lit);
// For an expression: a constant, or a net with any '~'.
void verilog_put_operand(const Writer *writer, Lit lit);
// Whether expressions use another net, which must be declared and driven, in this one's place.
bool verilog_needs_alias(const Writer *writer, Lit lit);
