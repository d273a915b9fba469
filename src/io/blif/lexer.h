// BLIF's words and lines: '#' starts a comment, and a final backslash joins two lines.
#pragma once

#include "netlist/names.h"

typedef struct {
  const char *at, *end;
} BlifLexer;

// The next word of this line. At the line's end it is empty, and stays so.
Span blif_word(BlifLexer *lexer);
void blif_skip_line(BlifLexer *lexer);
// The next word on this line or a later one; empty at the end of the text.
Span blif_first_word(BlifLexer *lexer);
