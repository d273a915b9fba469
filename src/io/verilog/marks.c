#include "io/verilog/marks.h"

#include "io/nets/keep.h"
#include "io/verilog/fragments.h"

bool verilog_has_keep_attribute(const VerilogLexer *lexer, Token token) {
  if (!token.attributes)
    return false;
  for (VerilogLexer inner = verilog_attribute_lexer(lexer, token); inner.token.kind != TOKEN_END;) {
    Span name = verilog_take(&inner).text;
    if (keep_is_mark(name, verilog_accept(&inner, "=") ? verilog_take(&inner).text : span_of("1")))
      return true;
  }
  return false;
}

bool verilog_at_keep_comment(const VerilogLexer *lexer) {
  if (!lexer->token.comment)
    return false;
  Span text = span_between(lexer->token.comment, lexer->end);
  text = fragment_take(&text).text;
  text = span_between(text.at + strlen("/*"), span_end(text));
  Span tool = fragment_take_word(&text);
  if (!span_is(tool, "synthesis") && !span_is(tool, "synopsys") && !span_is(tool, "pragma"))
    return false;
  while (text.size) {
    Span name = fragment_take_word(&text), value = span_of("1");
    if (fragment_accept(&text, '=')) {
      fragment_accept(&text, '"');
      value = fragment_take_word(&text);
    }
    if (keep_is_mark(name, value))
      return true;
    if (!name.size && text.size)
      text = span_between(text.at + 1, span_end(text));
  }
  return false;
}
