#include "io/pla/pla.h"

#include "io/nets/builder.h"
#include "io/nets/cover.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"

enum { FACTORED_INPUTS = 64 }; // a Cover factors no more

// What a row says of an output. A row says nothing about a set that the file's type leaves out.
typedef enum { ON_SET = '1', OFF_SET = '0', DONT_CARE_SET = '-', NO_SET = '~' } Set;

typedef struct {
  const char *name;
  bool has_on, has_off, has_dont_care, is_exclusive;
} Type;

static const Type TYPES[] = {{"fd", true, false, true, false},  {"f", true, false, false, false},
                             {"fr", true, true, false, false},  {"fdr", true, true, true, false},
                             {"r", false, true, false, false},  {"dr", false, true, true, false},
                             {"esop", true, false, false, true}};

typedef struct {
  bool is_counted;
  uint32_t count;
  Span *names; // of the first `name_count`
  uint32_t name_count;
} Ports;

typedef struct {
  const Source *source;
  Warnings *warnings;
  const char *at, *end;
  const Type *type;
  Ports inputs, outputs;
  Span promise; // the number after .p
  bool ended;
  char *rows; // each has a character per input, then a Set per output
  size_t row_count, capacity;
  bool has_dont_care;

  Cover cover;
  Vec products; // per row, once it has been built
  Vec operands, factors;
} Reader;

static const char *skip_blanks(const char *at, const char *end) {
  while (at < end && is_blank(*at))
    at++;
  return at < end && *at == '#' ? line_end(at, end) : at;
}

static const char *skip_lines(const char *at, const char *end) {
  while ((at = skip_blanks(at, end)) < end && *at == '\n')
    at++;
  return at;
}

// Empty at the end of a line.
static Span word_at(const char *at, const char *end) {
  const char *start = at = skip_blanks(at, end);
  while (at < end && !is_space(*at) && *at != '#')
    at++;
  return span_between(start, at);
}

static Span read_word(Reader *reader) {
  Span word = word_at(reader->at, reader->end);
  reader->at = span_end(word);
  return word;
}

// Espresso lets a line of free text come before the first keyword.
static const char *skip_title(const char *at, const char *end) {
  at = skip_lines(at, end);
  return at < end && is_letter(*at) ? skip_lines(line_end(at, end), end) : at;
}

bool pla_detect(Span text) {
  static const char *const keywords[] = {".i", ".o", ".p", ".type", ".ilb", ".ob", ".mv"};
  Span word = word_at(skip_title(text.at, span_end(text)), span_end(text));
  for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
    if (span_is(word, keywords[i]))
      return true;
  return false;
}

static uint32_t number_of(const Reader *reader, Span word, uint32_t most) {
  uint64_t number = word.size ? 0 : UINT64_MAX;
  for (size_t i = 0; i < word.size && number <= most; i++)
    number = is_digit(word.at[i]) ? number * 10 + (uint64_t)(word.at[i] - '0') : UINT64_MAX;
  if (number > most)
    source_fail_at(reader->source, word.at, "expected a number up to %u, not '%.*s'", most,
                   QUOTED(word));
  return (uint32_t)number;
}

static void read_count(Reader *reader, Span keyword, Ports *ports) {
  if (ports->is_counted)
    source_fail_at(reader->source, keyword.at, "a second %.*s", QUOTED(keyword));
  ports->count = number_of(reader, read_word(reader), BUS_WIDTH_LIMIT);
  ports->is_counted = true;
}

// The names may go on in further lines, unless those look like rows.
static void read_names(Reader *reader, Span keyword, Ports *ports) {
  if (!ports->is_counted || ports->names)
    source_fail_at(reader->source, keyword.at, "%.*s must come once, after its count",
                   QUOTED(keyword));
  ports->names = NEW_ARRAY(reader->source->scope, Span, ports->count);
  NameTable seen = names_new(reader->source->scope);
  for (uint32_t i = 0; i < ports->count; i++) {
    Span name = read_word(reader);
    if (!name.size || span_equals(name, "\\")) {
      const char *line = reader->at;
      reader->at = skip_lines(line, reader->end);
      name = read_word(reader);
      if (!name.size || strchr(".012-~|", *name.at)) {
        reader->at = line_end(line, reader->end);
        warnings_add_at(reader->warnings, reader->source, keyword.at,
                        "%.*s names only the first %u of %u ports", QUOTED(keyword), i,
                        ports->count);
        return;
      }
    }
    if (names_add(&seen, source_checked_name(reader->source, name)) < i)
      source_fail_at(reader->source, name.at, "%.*s has '%.*s' twice", QUOTED(keyword),
                     QUOTED(name));
    ports->names[ports->name_count++] = name;
  }
}

static const Type *read_type(Reader *reader) {
  Span word = read_word(reader);
  for (size_t i = 0; i < sizeof TYPES / sizeof *TYPES; i++)
    if (span_is(word, TYPES[i].name))
      return &TYPES[i];
  source_fail_at(reader->source, word.at, "the type '%.*s' is not f, fd, fr, fdr, r, dr or esop",
                 QUOTED(word));
}

static _Noreturn void refuse_keyword(const Reader *reader, Span keyword) {
  const char *what = "unknown keywords";
  if (span_is(keyword, ".s") || span_is(keyword, ".r") || span_is(keyword, ".kiss"))
    what = "KISS state tables";
  else if (span_is(keyword, ".mv") || span_is(keyword, ".label") ||
           span_starts(keyword, ".symbolic"))
    what = "multiple-valued variables";
  source_fail_at(reader->source, keyword.at, "%s (%.*s) are not supported", what, QUOTED(keyword));
}

static void read_keyword(Reader *reader) {
  Span keyword = read_word(reader);
  if (span_is(keyword, ".i") || span_is(keyword, ".o"))
    read_count(reader, keyword, span_is(keyword, ".i") ? &reader->inputs : &reader->outputs);
  else if (span_is(keyword, ".ilb") || span_is(keyword, ".ob"))
    read_names(reader, keyword, span_is(keyword, ".ilb") ? &reader->inputs : &reader->outputs);
  else if (span_is(keyword, ".p"))
    reader->promise = read_word(reader);
  else if (span_is(keyword, ".type"))
    reader->type = read_type(reader);
  else if (span_is(keyword, ".e") || span_is(keyword, ".end"))
    reader->ended = true;
  else if (span_is(keyword, ".phase") || span_is(keyword, ".pair"))
    reader->at = line_end(reader->at, reader->end); // These steer Espresso, and change no function.
  else
    refuse_keyword(reader, keyword);
  Span rest = read_word(reader);
  if (rest.size)
    source_fail_at(reader->source, rest.at, "'%.*s' is one word too many for %.*s", QUOTED(rest),
                   QUOTED(keyword));
}

static size_t row_size(const Reader *reader) {
  return (size_t)reader->inputs.count + reader->outputs.count;
}

static _Noreturn void fail_on_row(const Reader *reader, const char *row) {
  source_fail_at(reader->source, row, "this row does not have %u input and %u output values",
                 reader->inputs.count, reader->outputs.count);
}

// Space and bars mean nothing, and a long row may go on in further lines.
static char read_value(Reader *reader, const char *row, bool is_output) {
  static const char written[] = "01-2xX43~", meant[] = "01----1~~";
  while ((reader->at = skip_lines(reader->at, reader->end)) < reader->end && *reader->at == '|')
    reader->at++;
  if (reader->at == reader->end || *reader->at == '.')
    fail_on_row(reader, row);
  const char *found = strchr(written, *reader->at);
  if (!found || (!is_output && meant[found - written] == NO_SET))
    source_fail_at(reader->source, reader->at, "expected 0, 1%s in a row, not '%.*s'",
                   is_output ? ", - or ~" : " or -", QUOTED(word_at(reader->at, reader->end)));
  reader->at++;
  return meant[found - written];
}

static void read_row(Reader *reader) {
  const char *start = reader->at;
  if (!reader->inputs.is_counted || !reader->outputs.is_counted)
    source_fail_at(reader->source, start, "expected .i and .o before the first row");
  size_t size = row_size(reader);
  reader->rows = scope_reserve(reader->source->scope, reader->rows, &reader->capacity,
                               (reader->row_count + 1) * size + 1, 1);
  char *row = reader->rows + reader->row_count++ * size;
  for (size_t i = 0; i < size; i++)
    row[i] = read_value(reader, start, i >= reader->inputs.count);
  Span rest = read_word(reader);
  if (!size || (rest.size && !span_equals(rest, "|")))
    fail_on_row(reader, start);
  if (memchr(row + reader->inputs.count, DONT_CARE_SET, reader->outputs.count))
    reader->has_dont_care = true;
}

static void check_whole(const Reader *reader) {
  const Source *source = reader->source;
  if (!reader->inputs.is_counted || !reader->outputs.is_counted)
    source_fail(source, 0, "a PLA needs .i and .o");
  if (reader->at < reader->end)
    source_fail_at(source, reader->at, "there is more after the PLA's end");
  if (reader->promise.at) {
    uint32_t promised = number_of(reader, reader->promise, UINT32_MAX);
    if (reader->row_count < promised && !reader->ended)
      source_fail(source, 0, "cut short: .p promises %u rows, but there are %zu and no .e",
                  promised, reader->row_count);
    if (reader->row_count != promised)
      warnings_add(reader->warnings, "%s: .p promises %u rows, but there are %zu", source->name,
                   promised, reader->row_count);
  }
}

static Lit product(Reader *reader, size_t row) {
  Lit *known = &reader->products.at[row];
  if (*known != LIT_NONE)
    return *known;
  const char *values = reader->rows + row * row_size(reader);
  Vec *factors = &reader->factors;
  for (uint32_t i = 0; i < reader->inputs.count; i++)
    if (values[i] != '-')
      vec_push(factors, lit_not_if(reader->cover.inputs.at[i], values[i] == '0'));
  *known = wiring_reduce(reader->cover.wiring, OPERATOR_AND, factors->at, factors->count);
  vec_clear(factors);
  return *known;
}

// The sum of the rows that put the output in this set.
static Lit listed_set(Reader *reader, uint32_t output, Set set) {
  bool is_factored = reader->inputs.count <= FACTORED_INPUTS && !reader->type->is_exclusive;
  vec_clear(&reader->operands);
  for (size_t row = 0; row < reader->row_count; row++) {
    const char *values = reader->rows + row * row_size(reader);
    if (values[reader->inputs.count + output] != (char)set)
      continue;
    if (is_factored)
      cover_add_cube(&reader->cover, values);
    else
      vec_push(&reader->operands, product(reader, row));
  }
  if (is_factored)
    return cover_sum(&reader->cover);
  return wiring_reduce(reader->cover.wiring,
                       reader->type->is_exclusive ? OPERATOR_XOR : OPERATOR_OR, reader->operands.at,
                       reader->operands.count);
}

static Lit on_set(Reader *reader, uint32_t output) {
  if (reader->type->has_on)
    return listed_set(reader, output, ON_SET);
  Lit off = listed_set(reader, output, OFF_SET);
  Lit free = reader->type->has_dont_care ? listed_set(reader, output, DONT_CARE_SET) : LIT_FALSE;
  return wiring_and(reader->cover.wiring, lit_not(off), lit_not(free));
}

static bool has_dont_cares(const Reader *reader) {
  const Type *type = reader->type;
  return type->has_dont_care ? reader->has_dont_care : type->has_on && type->has_off;
}

// As in Espresso, a listed don't-care is free even where another row has it in the on-set.
static Lit dont_care_set(Reader *reader, uint32_t output) {
  if (reader->type->has_dont_care)
    return listed_set(reader, output, DONT_CARE_SET);
  Lit on = listed_set(reader, output, ON_SET), off = listed_set(reader, output, OFF_SET);
  return wiring_and(reader->cover.wiring, lit_not(on), lit_not(off));
}

static void start_wiring(Reader *reader, Wiring *wiring) {
  reader->cover = cover_new(wiring);
  vec_fill(&reader->products, reader->row_count, LIT_NONE);
  for (uint32_t i = 0; i < reader->inputs.count; i++)
    vec_push(&reader->cover.inputs, wiring_forward(wiring));
}

static Circuit *build_dont_cares(Reader *reader, Scope *scope) {
  Circuit *circuit = circuit_new(scope);
  Wiring wiring = wiring_new(reader->source);
  start_wiring(reader, &wiring);
  for (uint32_t i = 0; i < reader->inputs.count; i++)
    wiring_drive_by_input(&wiring, reader->cover.inputs.at[i], circuit_add_input(circuit), NULL);
  for (uint32_t i = 0; i < reader->outputs.count; i++)
    vec_push(&circuit->outputs, dont_care_set(reader, i));
  wiring_resolve(&wiring, circuit, RESOLVE_STRICT, NULL);
  return circuit;
}

static Span name_of(const Ports *ports, uint32_t index) {
  return index < ports->name_count ? ports->names[index] : span_of("");
}

void pla_read(const Source *source, const ReadOptions *options, Netlist *netlist,
              Warnings *warnings) {
  const char *end = span_end(source->content);
  Reader reader = {.source = source,
                   .warnings = warnings,
                   .at = skip_title(source->content.at, end),
                   .end = end,
                   .type = TYPES,
                   .products = vec_new(source->scope),
                   .operands = vec_new(source->scope),
                   .factors = vec_new(source->scope)};
  for (; reader.at < end && !reader.ended; reader.at = skip_lines(reader.at, end))
    (*reader.at == '.' ? read_keyword : read_row)(&reader);
  check_whole(&reader);

  Builder builder = builder_new(source, options, netlist);
  start_wiring(&reader, &builder.wiring);
  for (uint32_t i = 0; i < reader.inputs.count; i++)
    builder_add_input(&builder, reader.cover.inputs.at[i], name_of(&reader.inputs, i), NULL);
  for (uint32_t i = 0; i < reader.outputs.count; i++)
    builder_add_output(&builder, on_set(&reader, i), name_of(&reader.outputs, i));
  builder_finish(&builder, RESOLVE_STRICT, warnings);
  netlist->two_level = true;
  if (has_dont_cares(&reader) && options->dont_cares)
    netlist->dont_cares = build_dont_cares(&reader, netlist->scope);
  else if (has_dont_cares(&reader))
    warnings_add(warnings, "%s: don't-cares are taken as 0", source->name);
}
