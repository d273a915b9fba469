// Verilog's tokens. Comments, attributes and harmless compiler directives are skipped.
#pragma once

#include "io/stream/source.h"
#include "io/stream/text.h"

typedef enum {
  TOKEN_END,
  TOKEN_WORD,
  TOKEN_ESCAPED,
  TOKEN_NUMBER,
  TOKEN_STRING,
  TOKEN_SYSTEM,
  TOKEN_SYMBOL
} TokenKind;

typedef struct {
  TokenKind kind;
  Span text;              // an escaped name comes without its backslash
  bool marked;            // it follows VERILOG_IMPLICIT_CLOCK
  const char *attributes; // where those before it start, or NULL
  const char *comment;    // likewise the last /* comment */
} Token;

typedef struct {
  const Source *source;
  const char *at, *end;
  Token token;        // the next one to be taken
  bool any_case;      // keywords may be in upper case, as "module" was
  bool in_attributes; // their brackets are symbols
} VerilogLexer;

VerilogLexer verilog_lexer_new(const Source *source);
// Goes to this part of the file, and reads no further.
void verilog_lexer_move(VerilogLexer *lexer, Span text);
// For the attributes before a token that has some.
VerilogLexer verilog_attribute_lexer(const VerilogLexer *lexer, Token token);
// Returns the current token and moves on.
Token verilog_take(VerilogLexer *lexer);
// Whether the current token is this keyword or symbol.
static inline bool verilog_is(const VerilogLexer *lexer, const char *text) {
  const Token *token = &lexer->token;
  if (token->text.size != strlen(text) || token->kind == TOKEN_ESCAPED ||
      (*token->text.at | ('a' - 'A')) != (*text | ('a' - 'A')))
    return false;
  return lexer->any_case ? span_is(token->text, text) : span_equals(token->text, text);
}
static inline bool verilog_accept(VerilogLexer *lexer, const char *text) {
  bool found = verilog_is(lexer, text);
  if (found)
    verilog_take(lexer);
  return found;
}
static inline bool verilog_at_name(const VerilogLexer *lexer) {
  return lexer->token.kind == TOKEN_WORD || lexer->token.kind == TOKEN_ESCAPED;
}
void verilog_expect(VerilogLexer *lexer, const char *text);
_Noreturn void verilog_fail_expecting(const VerilogLexer *lexer, const char *expected);

Span verilog_take_name(VerilogLexer *lexer);

// The directives that mean nothing to a netlist stand alone, or take the rest of their line.
typedef enum { DIRECTIVE_ALONE, DIRECTIVE_OF_LINE, DIRECTIVE_OTHER } DirectiveKind;
// `directive` starts with its backquote.
DirectiveKind verilog_directive_kind(Span directive);

// Whether this name needs no backslash.
bool verilog_is_plain_name(Span name);
bool verilog_is_keyword(Span word);
