// Verilog's tokens. Comments, attributes and harmless compiler directives are skipped.
#pragma once

#include "io/stream/source.h"

typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_ESCAPED, TOKEN_NUMBER, TOKEN_SYMBOL } TokenKind;

typedef struct {
  TokenKind kind;
  Span text;   // an escaped name comes without its backslash
  bool marked; // it follows VERILOG_IMPLICIT_CLOCK
} Token;

typedef struct {
  const Source *source;
  const char *at, *end;
  Token token;   // the next one to be taken
  bool any_case; // keywords may be in upper case, as "module" was
} VerilogLexer;

VerilogLexer verilog_lexer_new(const Source *source);
// Returns the current token and moves on.
Token verilog_take(VerilogLexer *lexer);
// Whether the current token is this keyword or symbol.
bool verilog_is(const VerilogLexer *lexer, const char *text);
bool verilog_accept(VerilogLexer *lexer, const char *text);
void verilog_expect(VerilogLexer *lexer, const char *text);
_Noreturn void verilog_fail_expecting(const VerilogLexer *lexer, const char *expected);

Span verilog_take_name(VerilogLexer *lexer);
// A plain decimal number below 2^31.
uint32_t verilog_take_index(VerilogLexer *lexer);

// Whether this name needs no backslash.
bool verilog_is_plain_name(Span name);
bool verilog_is_keyword(Span word);
