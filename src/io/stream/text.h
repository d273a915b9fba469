// Characters and words of text formats. Nothing here depends on the locale.
#pragma once

#include "netlist/names.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
static inline char to_lower(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}
static inline bool is_letter(char c) {
  return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}
// White space within a line.
static inline bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}
static inline bool is_space(char c) {
  return is_blank(c) || c == '\n';
}
static inline bool is_control(char c) {
  return (uint8_t)c < ' ' || c == '\x7f';
}
static inline bool is_ascii(char c) {
  return (uint8_t)c <= INT8_MAX;
}
// The value of a hexadecimal digit, or -1.
static inline int hex_value(char c) {
  if (is_digit(c))
    return c - '0';
  return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? to_lower(c) - 'a' + 10 : -1;
}

static inline Span span_between(const char *start, const char *end) {
  return (Span){start, (size_t)(end - start)};
}
static inline const char *span_end(Span span) {
  return span.at + span.size;
}
static inline bool span_equals(Span span, const char *word) {
  return span.size == strlen(word) && memcmp(span.at, word, span.size) == 0;
}
// These two ignore letter case; `word` is in lower case.
static inline bool span_starts(Span span, const char *word) {
  for (size_t i = 0; word[i]; i++)
    if (i == span.size || to_lower(span.at[i]) != word[i])
      return false;
  return true;
}
static inline bool span_is(Span span, const char *word) {
  return span.size == strlen(word) && span_starts(span, word);
}

// The line's LF, or `end`.
static inline const char *line_end(const char *at, const char *end) {
  const char *found = memchr(at, '\n', (size_t)(end - at));
  return found ? found : end;
}

// The two arguments of "%.*s", cut so that the rest of a message has room.
enum { QUOTE_LIMIT = 200 };
#define QUOTED(span) (int)((span).size < QUOTE_LIMIT ? (span).size : QUOTE_LIMIT), (span).at

// Prints the calling function's `format, ...` into an array, as one harmless line: messages quote
// files, whose bytes must not reach a terminal as commands.
#define FORMAT_MESSAGE(array, format)                                                              \
  do {                                                                                             \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    (void)vsnprintf(array, sizeof(array), format, arguments);                                      \
    va_end(arguments);                                                                             \
    for (char *c = (array); *c; c++)                                                               \
      *c = (char)(is_control(*c) ? '?' : *c);                                                      \
  } while (0)
