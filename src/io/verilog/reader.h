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
} Outcome;

typedef struct {
  const Source *source;
  VerilogLexer lexer;
  Builder builder;
  Hierarchy modules;
  Signals signals;
  Expressions expressions;
  Uses uses;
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
  Vec assignments; // pairs of a net and its outcome
  Vec slots;       // per net of the module, while assignments are merged: where its pair is

  Lit implicit_clock; // or LIT_NONE
  uint32_t implicit_edges;
  Vec undeclared; // nets whose names were never declared
} Reader;
