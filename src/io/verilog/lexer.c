#include "io/verilog/lexer.h"

#include "io/stream/text.h"
#include "io/verilog/verilog.h"

enum { LONGEST_KEYWORD = 19 };

// Those of IEEE 1364-2005.
static const char KEYWORDS[] =
    " always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config"
    " deassign default defparam design disable edge else end endcase endconfig endfunction"
    " endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork"
    " function generate genvar highz0 highz1 if ifnone incdir include initial inout input instance"
    " integer join large liblist library localparam macromodule medium module nand negedge nmos nor"
    " noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1"
    " pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat"
    " rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam"
    " strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand"
    " trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor ";

bool verilog_is_keyword(Span word) {
  // Most names in a netlist have a digit early on, and no keyword has.
  if (word.size < 2 || word.size > LONGEST_KEYWORD || !is_letter(word.at[1]))
    return false;
  char padded[LONGEST_KEYWORD + sizeof "  "];
  (void)snprintf(padded, sizeof padded, " %.*s ", (int)word.size, word.at);
  return strstr(KEYWORDS, padded) != NULL;
}

static bool starts_word(char c) {
  return is_letter(c) || c == '_';
}

static bool continues_word(char c) {
  return starts_word(c) || is_digit(c) || c == '$';
}

bool verilog_is_plain_name(Span name) {
  for (size_t i = 0; i < name.size; i++)
    if (!continues_word(name.at[i]))
      return false;
  return starts_word(*name.at) && !verilog_is_keyword(name);
}

static const char *skip_while(const char *at, const char *end, bool (*belongs)(char)) {
  while (at < end && belongs(*at))
    at++;
  return at;
}

static bool is_visible(char c) {
  return !is_space(c);
}

static const char *skip_enclosed(const VerilogLexer *lexer, const char *closer, const char *what) {
  const char *inside = lexer->at + strlen(closer);
  const char *found = memmem(inside, (size_t)(lexer->end - inside), closer, strlen(closer));
  if (!found)
    source_fail_at(lexer->source, lexer->at, "this %s is never closed", what);
  return found + strlen(closer);
}

static const char *skip_directive(const VerilogLexer *lexer) {
  Span name = span_between(lexer->at, skip_while(lexer->at + 1, lexer->end, continues_word));
  if (span_is(name, "`resetall") || span_is(name, "`celldefine") || span_is(name, "`endcelldefine"))
    return span_end(name);
  if (!span_is(name, "`timescale") && !span_is(name, "`default_nettype"))
    source_fail_at(lexer->source, name.at, "%.*s is not supported", QUOTED(name));
  const char *at = span_end(name), *end = lexer->end;
  while (at < end && *at != '\n' && !span_starts(span_between(at, end), "/*"))
    at++;
  return at;
}

// Returns whether the mark of an implicit clock was among what it skipped.
static bool skip_trivia(VerilogLexer *lexer) {
  for (bool marked = false;;) {
    lexer->at = skip_while(lexer->at, lexer->end, is_space);
    Span rest = span_between(lexer->at, lexer->end);
    if (span_starts(rest, "//")) {
      lexer->at = line_end(lexer->at, lexer->end);
    } else if (span_starts(rest, "/*")) {
      marked |= span_starts(rest, VERILOG_IMPLICIT_CLOCK);
      lexer->at = skip_enclosed(lexer, "*/", "comment");
    } else if (span_starts(rest, "(*") && !span_starts(rest, "(*)")) {
      lexer->at = skip_enclosed(lexer, "*)", "attribute");
    } else if (span_starts(rest, "`")) {
      lexer->at = skip_directive(lexer);
    } else {
      return marked;
    }
  }
}

// Size, base and digits may have blanks between them.
static const char *end_of_number(const char *at, const char *end) {
  at = skip_while(at, end, continues_word);
  const char *quote = skip_while(at, end, is_blank);
  if (quote == end || *quote != '\'')
    return at;
  at = skip_while(quote + 1, end, continues_word);
  return at == quote + 2 ? skip_while(skip_while(at, end, is_blank), end, continues_word) : at;
}

static size_t symbol_size(Span rest) {
  static const char pairs[][2] = {"~^", "^~", "~&", "~|", "&&", "||",
                                  "<=", "==", "!=", "<<", ">>", ">="};
  for (size_t i = 0; rest.size >= 2 && i < sizeof pairs / sizeof *pairs; i++)
    if (memcmp(rest.at, pairs[i], 2) == 0)
      return 2;
  return 1;
}

Token verilog_take(VerilogLexer *lexer) {
  Token taken = lexer->token, *next = &lexer->token;
  next->marked = skip_trivia(lexer);
  const char *start = lexer->at, *end = lexer->end;
  if (start == end) {
    next->kind = TOKEN_END;
  } else if (starts_word(*start)) {
    next->kind = TOKEN_WORD;
    lexer->at = skip_while(start, end, continues_word);
  } else if (*start == '\\' && start + 1 < end && is_visible(start[1])) {
    next->kind = TOKEN_ESCAPED;
    lexer->at = skip_while(++start, end, is_visible);
  } else if (is_digit(*start) || *start == '\'') {
    next->kind = TOKEN_NUMBER;
    lexer->at = end_of_number(start, end);
  } else if (is_control(*start) || (uint8_t)*start > '~') {
    source_fail_at(
        lexer->source, start,
        "byte 0x%02x is not printable ASCII, so it belongs in a comment or an escaped name",
        (uint8_t)*start);
  } else {
    next->kind = TOKEN_SYMBOL;
    lexer->at += symbol_size(span_between(start, end));
  }
  next->text = span_between(start, lexer->at);
  return taken;
}

VerilogLexer verilog_lexer_new(const Source *source) {
  VerilogLexer lexer = {source, source->content.at, .end = span_end(source->content)};
  verilog_take(&lexer);
  lexer.any_case = !span_equals(lexer.token.text, "module");
  return lexer;
}

bool verilog_is(const VerilogLexer *lexer, const char *text) {
  const Token *token = &lexer->token;
  if (token->kind == TOKEN_END || token->kind == TOKEN_ESCAPED ||
      to_lower(*token->text.at) != *text)
    return false;
  return lexer->any_case ? span_is(token->text, text) : span_equals(token->text, text);
}

bool verilog_accept(VerilogLexer *lexer, const char *text) {
  bool found = verilog_is(lexer, text);
  if (found)
    verilog_take(lexer);
  return found;
}

void verilog_fail_expecting(const VerilogLexer *lexer, const char *expected) {
  Token token = lexer->token;
  if (token.kind == TOKEN_END)
    source_fail_at(lexer->source, token.text.at - 1, "expected %s before the end of the file",
                   expected);
  bool is_syntax =
      token.kind == TOKEN_SYMBOL || (token.kind == TOKEN_WORD && verilog_is_keyword(token.text));
  source_fail_at(lexer->source, token.text.at,
                 is_syntax ? "expected %s: '%.*s' is not supported here"
                           : "expected %s, not '%.*s'",
                 expected, QUOTED(token.text));
}

void verilog_expect(VerilogLexer *lexer, const char *text) {
  if (verilog_accept(lexer, text))
    return;
  char quoted[LONGEST_KEYWORD + sizeof "''"];
  (void)snprintf(quoted, sizeof quoted, "'%s'", text);
  verilog_fail_expecting(lexer, quoted);
}

Span verilog_take_name(VerilogLexer *lexer) {
  if (lexer->token.kind != TOKEN_WORD && lexer->token.kind != TOKEN_ESCAPED)
    verilog_fail_expecting(lexer, "a name");
  return source_checked_name(lexer->source, verilog_take(lexer).text);
}

uint32_t verilog_take_index(VerilogLexer *lexer) {
  Span text = lexer->token.text;
  uint64_t index = lexer->token.kind == TOKEN_NUMBER ? 0 : UINT32_MAX;
  for (size_t i = 0; i < text.size && index <= INT32_MAX; i++)
    index = is_digit(text.at[i]) ? index * 10 + (uint64_t)(text.at[i] - '0') : UINT32_MAX;
  if (index > INT32_MAX)
    verilog_fail_expecting(lexer, "a decimal number below 2^31");
  verilog_take(lexer);
  return (uint32_t)index;
}
