#include "io/blif/lexer.h"

#include "io/stream/text.h"

// If a continuation starts at `at`, where the joined line goes on; else NULL.
static const char *after_continuation(const char *at, const char *end) {
  if (*at++ != '\\')
    return NULL;
  while (at < end && is_blank(*at))
    at++;
  if (at < end && *at == '#')
    at = line_end(at, end);
  if (at < end && *at != '\n')
    return NULL;
  // Double-spaced text would otherwise end the line here. A real blank line precedes a directive.
  const char *next = at;
  while (next < end && is_space(*next))
    next++;
  return next < end && *next != '.' ? next : at + (at < end);
}

Span blif_word(BlifLexer *lexer) {
  const char *at = lexer->at, *end = lexer->end;
  for (const char *next; at < end; at = next) {
    next = is_blank(*at) ? at + 1 : after_continuation(at, end);
    if (!next)
      break;
  }
  if (at < end && *at == '#')
    at = line_end(at, end);
  const char *start = at;
  while (at < end && !is_space(*at) && *at != '#' && !after_continuation(at, end))
    at++;
  lexer->at = at;
  return span_between(start, at);
}

void blif_skip_line(BlifLexer *lexer) {
  const char *end = line_end(lexer->at, lexer->end);
  if (!memchr(lexer->at, '\\', (size_t)(end - lexer->at)))
    lexer->at = end;
  while (blif_word(lexer).size)
    continue;
}

Span blif_first_word(BlifLexer *lexer) {
  for (;; lexer->at++) {
    Span word = blif_word(lexer);
    if (word.size || lexer->at == lexer->end)
      return word;
  }
}
