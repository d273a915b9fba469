// Boolean formulas as Liberty, genlib and EQN write them: ! before or ' after an operand is NOT;
// *, & or a mere space is AND; + or | is OR; ^ is XOR; 0 and 1 are constants.
#pragma once

#include "aig/literal.h"
#include "io/stream/source.h"

typedef enum { FORMULA_LIBERTY, FORMULA_GENLIB, FORMULA_EQN } FormulaDialect;

// The caller says what names stand for, and where gates go.
typedef struct {
  const Source *source;
  FormulaDialect dialect;
  void *context;
  Lit (*operand)(void *context, Span name);
  Lit (*gate)(void *context, bool is_xor, Lit a, Lit b); // otherwise an AND
  Vec operands, operators;                               // work space
} FormulaReader;

// `text` is part of the source's content. Parentheses may nest to any depth.
Lit formula_read(FormulaReader *reader, Span text);
// Whether a formula takes this word for one name.
bool formula_is_name(Span word);
