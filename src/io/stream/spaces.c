// No-break spaces, which come with text that was copied from a web page or a PDF.
#include "io/stream/source.h"
#include "io/stream/text.h"

size_t no_break_space_size(const char *start, const char *at, const char *end) {
  static const char *const spaces[] = {"\xc2\xa0", "\xe2\x80\x87", "\xe2\x80\xaf"};
  if (is_ascii(*at))
    return 0;
  for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++)
    if (span_starts(span_between(at, end), spaces[i]))
      return strlen(spaces[i]);
  return *at == '\xa0' && (at == start || is_ascii(at[-1]));
}

// In some code pages the byte is a letter, but then it is hardly the only one beyond ASCII.
static bool has_other_letters(Span text) {
  for (size_t i = 0; i < text.size; i++)
    if (!is_ascii(text.at[i]) && text.at[i] != '\xa0')
      return true;
  return false;
}

// The closing quote, or else the line's last character.
static const char *end_of_string(const char *at, const char *end) {
  for (const char *c = at + 1; c < end && *c != '\n'; c++) {
    if (*c == '"')
      return c;
    c += *c == '\\' && c + 1 < end && c[1] == '"';
  }
  return line_end(at, end) - 1;
}

void source_unify_spaces(Source *source, bool keeps_strings) {
  Span text = source->content;
  if (!memchr(text.at, '\xa0', text.size) && !memchr(text.at, '\xe2', text.size))
    return;
  size_t shortest = has_other_letters(text) ? 2 : 1;
  char *start = COPY_ARRAY(source->scope, text.at, text.size), *end = start + text.size;
  for (char *at = start; at < end; at++) {
    size_t size = no_break_space_size(start, at, end);
    if (size >= shortest)
      memset(at, ' ', size);
    else if (*at == '"' && keeps_strings)
      at += end_of_string(at, end) - at;
  }
  source->content.at = start;
}
