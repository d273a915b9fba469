#include "io/verilog/lexer.h"

#include "io/verilog/refusals.h"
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
  if (word.size < 2 || word.size > LONGEST_KEYWORD)
    return false;
  // Most names in a netlist have a capital or a digit before their end, and no keyword has.
  for (size_t i = 0; i + 1 < word.size; i++)
    if ((word.at[i] < 'a' || word.at[i] > 'z') && (word.at[i] != '_' || i < 2))
      return false;
  char padded[LONGEST_KEYWORD + sizeof "  "] = " ";
  memcpy(mempcpy(padded + 1, word.at, word.size), " ", sizeof " ");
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

static const char *skip_comment(const VerilogLexer *lexer) {
  const char *inside = lexer->at + strlen("/*");
  const char *found = memmem(inside, (size_t)(lexer->end - inside), "*/", strlen("*/"));
  if (!found)
    source_fail_at(lexer->source, lexer->at, "this comment is never closed");
  return found + strlen("*/");
}

static const char *skip_string(const VerilogLexer *lexer, const char *start) {
  const char *at = start + 1, *end = lexer->end;
  while (at < end && *at != '"' && *at != '\n')
    at += *at == '\\' && at + 1 < end && at[1] != '\n' ? 2 : 1;
  if (at == end || *at != '"')
    source_fail_at(lexer->source, start, "this string is never closed");
  return at + 1;
}

static const char *skip_attribute(const VerilogLexer *lexer) {
  for (const char *at = lexer->at + strlen("(*"); at + 1 < lexer->end;) {
    if (at[0] == '*' && at[1] == ')')
      return at + strlen("*)");
    if (*at == '\\')
      at = skip_while(at, lexer->end, is_visible);
    else
      at = *at == '"' ? skip_string(lexer, at) : at + 1;
  }
  source_fail_at(lexer->source, lexer->at, "this attribute is never closed");
}

// "@(*)" is none.
static bool at_attribute(const VerilogLexer *lexer) {
  if (lexer->in_attributes || !span_starts(span_between(lexer->at, lexer->end), "(*"))
    return false;
  const char *next = skip_while(lexer->at + strlen("(*"), lexer->end, is_space);
  return next == lexer->end || *next != ')';
}

DirectiveKind verilog_directive_kind(Span directive) {
  static const char *const alone[] = {"`resetall",
                                      "`celldefine",
                                      "`endcelldefine",
                                      "`end_keywords",
                                      "`nounconnected_drive",
                                      "`suppress_faults",
                                      "`nosuppress_faults",
                                      "`enable_portfaults",
                                      "`disable_portfaults",
                                      "`delay_mode_path",
                                      "`delay_mode_unit",
                                      "`delay_mode_zero",
                                      "`delay_mode_distributed"};
  static const char *const of_line[] = {"`timescale", "`default_nettype", "`begin_keywords",
                                        "`line", "`default_decay_time"};
  for (size_t i = 0; i < sizeof alone / sizeof *alone; i++)
    if (span_is(directive, alone[i]))
      return DIRECTIVE_ALONE;
  for (size_t i = 0; i < sizeof of_line / sizeof *of_line; i++)
    if (span_is(directive, of_line[i]))
      return DIRECTIVE_OF_LINE;
  return DIRECTIVE_OTHER;
}

static const char *skip_directive(const VerilogLexer *lexer) {
  Span name = span_between(lexer->at, skip_while(lexer->at + 1, lexer->end, continues_word));
  DirectiveKind kind = verilog_directive_kind(name);
  if (kind == DIRECTIVE_ALONE)
    return span_end(name);
  if (kind == DIRECTIVE_OTHER)
    source_fail_at(lexer->source, name.at, "'%.*s' is not supported here", QUOTED(name));
  const char *at = span_end(name), *end = lexer->end;
  while (at < end && *at != '\n' && !span_starts(span_between(at, end), "/*"))
    at++;
  return at;
}

static void skip_trivia(VerilogLexer *lexer) {
  Token *token = &lexer->token;
  for (token->marked = false, token->attributes = token->comment = NULL;;) {
    lexer->at = skip_while(lexer->at, lexer->end, is_space);
    Span rest = span_between(lexer->at, lexer->end);
    if (!rest.size || (*rest.at != '/' && *rest.at != '(' && *rest.at != '`'))
      return;
    if (span_starts(rest, "//")) {
      lexer->at = line_end(lexer->at, lexer->end);
    } else if (span_starts(rest, "/*")) {
      token->marked |= span_starts(rest, VERILOG_IMPLICIT_CLOCK);
      token->comment = lexer->at;
      lexer->at = skip_comment(lexer);
    } else if (at_attribute(lexer)) {
      token->attributes = token->attributes ? token->attributes : lexer->at;
      lexer->at = skip_attribute(lexer);
    } else if (*rest.at == '`') {
      lexer->at = skip_directive(lexer);
    } else {
      return;
    }
  }
}

static bool is_digit_of_any_base(char c) {
  return continues_word(c) || c == '?';
}

static const char *end_of_real(const char *at, const char *end) {
  if (at + 1 < end && *at == '.' && is_digit(at[1]))
    at = skip_while(at + 1, end, continues_word);
  if (at + 1 < end && to_lower(at[-1]) == 'e' && (*at == '-' || *at == '+') && is_digit(at[1]))
    at = skip_while(at + 1, end, continues_word);
  return at;
}

// Size, base and digits may have blanks between them.
static const char *end_of_number(const char *at, const char *end) {
  at = skip_while(at, end, continues_word);
  const char *quote = skip_while(at, end, is_blank);
  if (quote == end || *quote != '\'')
    return end_of_real(at, end);
  const char *digits = quote + 2 + (quote + 1 < end && to_lower(quote[1]) == 's');
  at = skip_while(quote + 1, end, continues_word);
  if (at != digits)
    return at;
  at = skip_while(at, end, is_blank);
  return skip_while(at, end, at < end && *at == '?' ? is_digit_of_any_base : continues_word);
}

static size_t symbol_size(const VerilogLexer *lexer) {
  static const char pairs[][2] = {
      "~^", "^~", "~&", "~|", "&&", "||", "<=", "==", "!=", "<<", ">>", ">=", "**", "+:", "-:"};
  Span rest = span_between(lexer->at, lexer->end);
  if (lexer->in_attributes && (span_starts(rest, "(*") || span_starts(rest, "*)")))
    return 2;
  // Punctuation is most of a netlist.
  if (rest.size < 2 || (*rest.at >= '(' && *rest.at <= ')') || *rest.at == ',' || *rest.at == ';' ||
      *rest.at == '.' || rest.at[1] == ' ')
    return 1;
  if (span_starts(rest, "<<<") || span_starts(rest, ">>>"))
    return 3;
  for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
    if (memcmp(rest.at, pairs[i], 2) == 0)
      return 2;
  return 1;
}

Token verilog_take(VerilogLexer *lexer) {
  Token taken = lexer->token, *next = &lexer->token;
  skip_trivia(lexer);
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
  } else if (*start == '"') {
    next->kind = TOKEN_STRING;
    lexer->at = skip_string(lexer, start);
  } else if (*start == '$') {
    next->kind = TOKEN_SYSTEM;
    lexer->at = skip_while(start, end, continues_word);
  } else if (is_control(*start) || (uint8_t)*start > '~') {
    source_fail_at(
        lexer->source, start,
        "byte 0x%02x is not printable ASCII, so it belongs in a comment or an escaped name",
        (uint8_t)*start);
  } else {
    next->kind = TOKEN_SYMBOL;
    lexer->at += symbol_size(lexer);
  }
  next->text = span_between(start, lexer->at);
  return taken;
}

VerilogLexer verilog_lexer_new(const Source *source) {
  VerilogLexer lexer = {source, source->content.at, .end = span_end(source->content)};
  verilog_take(&lexer);
  lexer.any_case = span_is(lexer.token.text, "module") && !span_equals(lexer.token.text, "module");
  return lexer;
}

void verilog_lexer_move(VerilogLexer *lexer, Span text) {
  lexer->at = text.at;
  lexer->end = span_end(text);
  verilog_take(lexer);
}

VerilogLexer verilog_attribute_lexer(const VerilogLexer *lexer, Token token) {
  VerilogLexer inner = *lexer;
  inner.in_attributes = true;
  verilog_lexer_move(&inner,
                     span_between(token.attributes, token.text.at - (token.kind == TOKEN_ESCAPED)));
  return inner;
}

void verilog_fail_expecting(const VerilogLexer *lexer, const char *expected) {
  Token token = lexer->token;
  if (token.kind == TOKEN_END)
    source_fail_at(lexer->source, token.text.at - 1, "expected %s before the end of the file",
                   expected);
  if (token.kind == TOKEN_WORD)
    verilog_check_keyword(lexer->source, token.text);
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
  if (!verilog_at_name(lexer))
    verilog_fail_expecting(lexer, "a name");
  return source_checked_name(lexer->source, verilog_take(lexer).text);
}
