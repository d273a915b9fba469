#include "io/verilog/fragments.h"

static bool is_word_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '$';
}

static const char *end_of_word(const char *at, const char *end) {
  while (at < end && is_word_character(*at))
    at++;
  return at;
}

static const char *end_of_string(const char *at, const char *end) {
  while (at < end && *at != '"' && *at != '\n')
    at += *at == '\\' && at + 1 < end && at[1] != '\n' ? 2 : 1;
  return at + (at < end && *at == '"');
}

static const char *end_of_comment(const char *at, const char *end) {
  const char *close = *at == '*' ? memmem(at + 1, (size_t)(end - at - 1), "*/", 2) : NULL;
  return close ? close + 2 : *at == '*' ? end : line_end(at, end);
}

// Editors leave blanks behind a backslash that is meant to continue its line.
static FragmentKind take_backslash(const char **at, const char *end) {
  const char *next = *at;
  while (next < end && is_blank(*next))
    next++;
  if (next < end && *next == '\n') {
    *at = next + 1;
    return FRAGMENT_CONTINUATION;
  }
  while (*at < end && !is_space(**at))
    ++*at;
  return FRAGMENT_ESCAPED;
}

Fragment fragment_take(Span *text) {
  const char *start = text->at, *at = start + 1, *end = span_end(*text);
  FragmentKind kind = FRAGMENT_OTHER;
  if (is_word_character(*start)) {
    kind = FRAGMENT_WORD;
    at = end_of_word(at, end);
  } else if (*start == '`') {
    kind = FRAGMENT_DIRECTIVE;
    at = at < end && (*at == '`' || *at == '"') ? at + 1 : end_of_word(at, end);
  } else if (*start == '\\') {
    kind = take_backslash(&at, end);
  } else if (*start == '"') {
    kind = FRAGMENT_STRING;
    at = end_of_string(at, end);
  } else if (*start == '/' && at < end && (*at == '/' || *at == '*')) {
    kind = FRAGMENT_COMMENT;
    at = end_of_comment(at, end);
  }
  *text = span_between(at, end);
  return (Fragment){kind, span_between(start, at)};
}

static void skip_blanks(Span *text) {
  for (Span rest = *text; rest.size; *text = rest) {
    Fragment next = fragment_take(&rest);
    if (!is_blank(*next.text.at) && next.kind != FRAGMENT_CONTINUATION &&
        !span_starts(next.text, "/*"))
      return;
  }
}

Span fragment_take_word(Span *text) {
  skip_blanks(text);
  return text->size && is_word_character(*text->at) ? fragment_take(text).text
                                                    : (Span){text->at, 0};
}

bool fragment_accept(Span *text, char c) {
  skip_blanks(text);
  bool found = text->size && *text->at == c;
  *text = span_between(text->at + found, span_end(*text));
  return found;
}
