#include "io/nets/decimal.h"

#include "io/stream/text.h"

enum { EXPONENT_LIMIT = 300 };
#define LARGEST 1e15 // whole numbers up to here are exact

static bool accept_sign(const char **at, const char *end) {
  return *at < end && (**at == '-' || **at == '+') && *(*at)++ == '-';
}

static double scaled(double value, int64_t exponent) {
  double power = 1;
  for (int i = 0; i < EXPONENT_LIMIT && (i < exponent || i < -exponent); i++)
    power *= 10;
  return exponent < 0 ? value / power : value * power;
}

double decimal_read(const Source *source, Span word) {
  const char *at = word.at, *end = span_end(word);
  bool negative = accept_sign(&at, end), has_point = false, has_digits = false;
  int64_t digits = 0, exponent = 0;
  for (; at < end && (is_digit(*at) || (*at == '.' && !has_point)); at++) {
    if (*at == '.') {
      has_point = true;
      continue;
    }
    has_digits = true;
    bool fits = digits < (int64_t)LARGEST / 10;
    digits = fits ? digits * 10 + (*at - '0') : digits;
    exponent += !fits - has_point;
  }
  if (has_digits && at < end && to_lower(*at) == 'e') {
    at++;
    int64_t sign = accept_sign(&at, end) ? -1 : 1, written = 0;
    for (has_digits = false; at < end && is_digit(*at); at++, has_digits = true)
      written = written < EXPONENT_LIMIT ? written * 10 + (*at - '0') : written;
    exponent += sign * written;
  }
  if (!has_digits || at < end)
    source_fail_at(source, word.at, "expected a number, not '%.*s'", QUOTED(word));
  double value = scaled((double)digits, exponent);
  if (value > LARGEST)
    source_fail_at(source, word.at, "the number %.*s is too large", QUOTED(word));
  return negative ? -value : value;
}
