// The kinds of value that a parameter can have, and the parameters that a box's module declares.
#pragma once

#include "netlist/names.h"
#include "netlist/port.h"

// A value's text is digits of 0, 1, x and z, a real number with a point, or a quoted string.
typedef enum {
  VALUE_UNSIGNED,
  VALUE_SIGNED,
  VALUE_BLIF_BITS, // not negative, but BLIF leaves open how wide it is and whether it has a sign
  VALUE_REAL,
  VALUE_STRING,
  VALUE_BLIF_STRING, // may stand for a real number
} ValueKind;

// Of a value that Verilog spells in this way.
ValueKind value_kind(Span text, Span spelling);

// All texts are offsets in the pool of their BoxParameters.
typedef struct {
  uint32_t value; // the default, when all others have theirs
  ValueKind kind;
  // The tokens of the default and of the range, if they name other parameters; else 0.
  uint32_t formula, range;
  uint32_t position; // from 1; 0 for a local one
  Shape shape;       // no bus if it is as wide as its value
  bool is_signed, is_real;
} BoxParameter;

typedef struct {
  NameTable names;
  NamePool texts;
  BoxParameter *at; // per name
  size_t capacity;
} BoxParameters;

BoxParameters box_parameters_new(Scope *scope);
BoxParameters box_parameters_copy(Scope *scope, const BoxParameters *parameters);
// The name is new.
void box_parameters_add(BoxParameters *parameters, Span name, BoxParameter parameter);
// NULL if there is none of that name.
const BoxParameter *box_parameter(const BoxParameters *parameters, const char *name);
