#include "io/abc9/abc9.h"

#include "io/blif/lexer.h"
#include "io/nets/times.h"
#include "io/stream/text.h"

enum { FEWEST_INPUTS = 2 };

static int64_t read_cost(const Source *source, Span word, const char *what) {
  if (!word.size)
    source_fail_at(source, word.at, "expected %s before the end of the line", what);
  int64_t cost = millionths_read(source, word);
  if (cost < 0)
    source_fail_at(source, word.at, "%s cannot be negative, as %.*s is", what, QUOTED(word));
  return cost;
}

// A single delay stands for all pins. Only the first TABLE_MOST_INPUTS are kept.
static void read_delays(const Source *source, BlifLexer *lexer, uint32_t size, Time *delays) {
  Span word = blif_word(lexer);
  uint32_t count = 0;
  Time last = 0;
  do {
    Time delay = read_cost(source, word, "a delay");
    if (delay < last)
      source_fail_at(source, word.at,
                     "the fastest pin comes first, but %.*s follows a longer delay", QUOTED(word));
    for (uint32_t pin = count++; pin < min_u32(size, TABLE_MOST_INPUTS); pin++)
      delays[pin] = delay;
    last = delay;
  } while ((word = blif_word(lexer)).size);
  if (count != 1 && count != size)
    source_fail_at(source, word.at, "a table of %u inputs has one delay, or one per pin, not %u",
                   size, count);
}

LutLibrary lut_library_read(Source *source, Warnings *warnings) {
  source_decode_text(source);
  BlifLexer lexer = {source->content.at, span_end(source->content)};
  LutLibrary library = {0};
  uint32_t size = 0;
  for (Span word; (word = blif_first_word(&lexer)).size;) {
    if (!is_digit(*word.at) || millionths_read(source, word) != ++size * (int64_t)COST_UNIT)
      source_fail_at(source, word.at, "expected the size %u with its area and delays, not '%.*s'",
                     size + !is_digit(*word.at), QUOTED(word));
    Area area = read_cost(source, blif_word(&lexer), "an area");
    Time unused[TABLE_MOST_INPUTS];
    read_delays(source, &lexer, size, size <= TABLE_MOST_INPUTS ? library.delays[size] : unused);
    if (size <= TABLE_MOST_INPUTS)
      library.areas[library.largest = size] = area;
  }
  if (size < FEWEST_INPUTS)
    source_fail(source, 0, "the library has no table of %d inputs", FEWEST_INPUTS);
  if (size > library.largest)
    warnings_add(warnings, "%s: tables of more than %u inputs are not used", source->name,
                 library.largest);
  return library;
}
