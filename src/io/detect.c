#include "io/detect.h"

#include "io/eqn/eqn.h"
#include "io/pla/pla.h"
#include "io/stream/text.h"
#include "io/truth/truth.h"

static bool starts_with_word(Span text, const char *word) {
  size_t size = strlen(word);
  return span_starts(text, word) && text.size > size && is_blank(text.at[size]);
}

static Span skip_space_and_comments(Span text) {
  const char *at = text.at, *end = span_end(text);
  while (at < end && (is_space(*at) || *at == '#'))
    at = *at == '#' ? line_end(at, end) : at + 1;
  return span_between(at, end);
}

// Where the content begins, in any of the formats of netlists and libraries.
static Span skip_all_comments(Span text) {
  for (const char *end = span_end(text);;) {
    text = skip_space_and_comments(text);
    const char *close =
        span_starts(text, "/*") ? memmem(text.at + 2, text.size - 2, "*/", 2) : NULL;
    if (!close && !span_starts(text, "//"))
      return text;
    text = span_between(close ? close + 2 : line_end(text.at, end), end);
  }
}

static bool is_library(Span text) {
  text = skip_all_comments(text);
  return span_starts(text, "library(") || starts_with_word(text, "library") ||
         starts_with_word(text, "gate");
}

bool detect_netlist_header(Span text) {
  static const char *const words[] = {"aig", "aag", ".model", ".inputs", ".i", "module"};
  text = skip_all_comments(text);
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (starts_with_word(text, words[i]))
      return true;
  return false;
}

// A BENCH statement starts with INPUT( or OUTPUT(, or with a name and '='.
static bool is_bench(Span text) {
  const char *at = text.at, *end = span_end(text);
  while (at < end && !is_space(*at) && *at != '(' && *at != '=')
    at++;
  Span word = span_between(text.at, at);
  while (at < end && is_blank(*at))
    at++;
  if (at == end || span_starts(word, "//") || span_starts(word, "/*"))
    return false;
  return *at == '(' ? span_is(word, "input") || span_is(word, "output") : *at == '=';
}

static bool is_verilog(Span text) {
  static const char *const starts[] = {"module", "//", "/*", "(*", "`"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (span_starts(text, starts[i]))
      return true;
  return false;
}

static void refuse_other_archives(const Source *source) {
  static const struct {
    const char *magic, *name;
  } archives[] = {{"bzh", "bzip2"},
                  {"\xfd\x37zxz", "xz"},
                  {"\x28\xb5\x2f\xfd", "zstd"},
                  {"pk\x03\x04", "zip"},
                  {"\x1f\x8b", "gzip twice"}};
  for (size_t i = 0; i < sizeof archives / sizeof *archives; i++)
    if (span_starts(source->content, archives[i].magic) && !is_bench(source->content))
      source_fail(source, 0, "compressed with %s: unpack it first", archives[i].name);
}

Format detect_format(Source *source) {
  Span text = source->content;
  if (starts_with_word(text, "aig") && !is_bench(text))
    return FORMAT_AIGER;
  // Even an ASCII file may end in binary extension records.
  if (starts_with_word(text, "aag") && memchr(text.at, '\0', text.size))
    return FORMAT_AIGER_ASCII;
  refuse_other_archives(source);
  source_decode_text(source);
  // AIGER's symbols go on to the end of their line.
  if (!starts_with_word(skip_space_and_comments(source->content), "aag"))
    source_unify_spaces(source, true);
  text = skip_space_and_comments(source->content);
  if (!text.size)
    source_fail(source, 0, source->content.size ? "holds no netlist" : "the file is empty");
  if (eqn_detect(text) && !starts_with_word(text, ".model") && !is_verilog(text))
    return FORMAT_EQN;
  if (is_bench(text) && !starts_with_word(text, ".model"))
    return FORMAT_BENCH;
  if (is_library(text) && !pla_detect(text))
    source_fail(source, 0, "this is a cell library, which belongs after --library");
  if (is_verilog(text))
    return FORMAT_VERILOG;
  if (pla_detect(text))
    return FORMAT_PLA;
  if (*text.at == '.')
    return FORMAT_BLIF;
  if (truth_detect(text))
    return FORMAT_TRUTH;
  if (starts_with_word(text, "aig"))
    source_fail_at(source, text.at, "a binary AIGER file was damaged by saving it as text");
  if (!starts_with_word(text, "aag"))
    source_fail_at(
        source, text.at,
        "not AIGER, BLIF, BENCH, Verilog, PLA, EQN or a truth table: it starts with '%.*s'",
        QUOTED(span_between(text.at, line_end(text.at, span_end(text)))));
  if (memchr(source->content.at, '#', (size_t)(text.at - source->content.at)))
    source_fail_at(source, text.at, "AIGER allows no comment before its header");
  return FORMAT_AIGER_ASCII;
}
