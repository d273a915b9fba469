// The state of the Verilog reader. A hierarchy is flattened by reading a module's text once for
// each instance, after the module that holds the instance.
#pragma once

#include "io/nets/builder.h"
#include "io/nets/hierarchy.h"
#include "io/verilog/expression.h"

// The instances that are flattened. A connection is a pin for each of its bits, and then one with
// NO_INDEX for all higher bits, whose net is LIT_NONE if the port is left open.
typedef struct {
  Instances all; // their names are whole paths
  Vec nets;      // per pin
  Vec places;    // per instance, as an offset in the source
} Uses;

// What a statement does to one bit: it gives it `value` while `enable` holds.
typedef struct {
  Lit value, enable;
  Lit condition;            // if the statement is an `if`, else LIT_NONE
  uint32_t then, otherwise; // the outcomes of its branches; outcome 0 leaves the bit alone
  uint8_t styles;           // of the assignments that it comes from
} Outcome;
enum { STYLE_BLOCKING = 1, STYLE_NONBLOCKING = 2 };

// The warnings that are given once for a file.
typedef enum { NOTICE_POSITIONS, NOTICE_SENSITIVITY, NOTICE_STYLES, NOTICE_NAMELESS } Notice;

typedef struct {
  const Source *source;
  Warnings *warnings;
  uint32_t notices; // a bit for each that was given
  VerilogLexer lexer;
  Builder builder;
  Hierarchy modules;
  Signals signals;
  Expressions expressions;
  Uses uses;
  Vec *port_orders;       // NULL, or per module: see positions.c
  Sink *value, *spelling; // of the last parameter or attribute
  Vec operands;           // a gate's terminals, or an `always`'s edges

  // The module being read.
  const Instance *use; // a copy; NULL for the top, and for a box
  uint32_t use_place;
  bool is_box;                    // only its ports count
  uint32_t box_type;              // if so, the type that gets its parameters
  Vec connections;                // per pin name of that use: its first pin, or NOT_FOUND
  Vec ports;                      // signals, in the order of the port list
  uint32_t parameters, overrides; // how many it has that can be given a value, and how many were
  uint32_t first_call, first_use; // of its instances

  // The `always` being read.
  uint32_t blocks;   // so far
  bool has_blocking; // an assignment with '='
  Outcome *outcomes;
  size_t outcome_count, outcome_capacity;
  Vec levels;      // the nets in its list of events that have no edge
  Vec assignments; // pairs of a net and its outcome
  Vec slots;       // per net of the module, while assignments are merged: where its pair is

  Lit implicit_clock; // or LIT_NONE
  uint32_t implicit_edges;
  Vec undeclared; // nets whose names were never declared
} Reader;

static inline bool verilog_is_first(Reader *reader, Notice notice) {
  bool is_first = !(reader->notices >> notice & 1);
  reader->notices |= 1U << notice;
  return is_first;
}
// A kept instance of a module is flattened like any other, but all that it holds is kept.
static inline bool verilog_keeps_all(const Reader *reader) {
  return reader->use && reader->use->is_kept;
}
