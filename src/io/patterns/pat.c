// mockturtle's pattern files: a line of hexadecimal digits per input, pattern 0 last.
#include "io/patterns/pattern_file.h"

#include "io/stream/text.h"

enum { DIGIT_BITS = 4, WORD_DIGITS = WORD_BITS / DIGIT_BITS, DIGIT_MASK = 15 };

// Takes the next line that is not blank from `rest`, trimmed. It is empty at the end.
static Span next_line(Span *rest) {
  const char *start = rest->at, *end = span_end(*rest);
  while (start < end && is_space(*start))
    start++;
  const char *stop = line_end(start, end);
  *rest = span_between(stop, end);
  while (stop > start && is_blank(stop[-1]))
    stop--;
  return span_between(start, stop);
}

static void check_line(const Source *source, Span line, size_t digits) {
  for (size_t i = 0; i < line.size; i++)
    if (hex_value(line.at[i]) < 0)
      source_fail_at(source, line.at,
                     "character %zu is not a hexadecimal digit; a pattern file is .srp, or .pat "
                     "with one line of such digits per input",
                     i + 1);
  if (line.size != digits)
    source_fail_at(source, line.at, "this line has %zu digits, but the first has %zu", line.size,
                   digits);
  if (digits > PATTERN_LIMIT / DIGIT_BITS)
    source_fail_at(source, line.at, "more patterns than the limit of %d", PATTERN_LIMIT);
}

static void read_line(Patterns *patterns, uint32_t input, Span line) {
  for (uint32_t word = 0; word < patterns_words(patterns); word++) {
    Word values = 0;
    for (size_t i = 0, digit = (size_t)word * WORD_DIGITS; i < WORD_DIGITS && digit < line.size;
         i++, digit++)
      values |= (Word)hex_value(line.at[line.size - 1 - digit]) << i * DIGIT_BITS;
    patterns_fix(patterns, input, word, patterns_used(patterns, word), values);
  }
}

PatternFile pat_read(const Source *source) {
  Span rest = source->content;
  size_t digits = next_line(&rest).size;
  if (!digits)
    source_fail(source, 0, "the pattern file is empty");
  uint32_t inputs = 0;
  rest = source->content;
  for (Span line; (line = next_line(&rest)).size; inputs++)
    check_line(source, line, digits);
  Patterns *patterns = patterns_new(source->scope, inputs, (uint32_t)digits * DIGIT_BITS, 0);
  rest = source->content;
  for (uint32_t input = 0; input < inputs; input++)
    read_line(patterns, input, next_line(&rest));
  return (PatternFile){.name = source->name, .patterns = patterns};
}

void pat_write(Sink *sink, const Patterns *patterns) {
  if (!patterns->count || !patterns->inputs)
    scope_fail(sink->scope, STATUS_BAD_USAGE,
               "%s: a .pat file cannot hold 0 %s: write .srp instead", sink->name,
               patterns->count ? "inputs" : "patterns");
  uint32_t words = patterns_words(patterns);
  Word *values = NEW_ARRAY(sink->scope, Word, words);
  for (uint32_t input = 0; input < patterns->inputs; input++) {
    patterns_values(patterns, input, 0, words, values);
    values[words - 1] &= patterns_used(patterns, words - 1);
    for (uint32_t digit = (patterns->count + DIGIT_BITS - 1) / DIGIT_BITS; digit-- > 0;)
      sink_char(sink,
                "0123456789abcdef"[values[digit / WORD_DIGITS] >> digit % WORD_DIGITS * DIGIT_BITS &
                                   DIGIT_MASK]);
    sink_char(sink, '\n');
  }
  scope_free(values);
}
