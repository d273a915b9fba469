#include "io/abc9/abc9.h"

#include "io/blif/lexer.h"
#include "io/nets/times.h"
#include "io/stream/sink.h"
#include "io/stream/text.h"

typedef struct {
  Span name;
  uint32_t inputs, outputs;
  bool is_white;
  size_t first_delay;
} Entry;

struct BoxLibrary {
  Source source;
  NameTable ids; // in decimal; they number the entries
  Entry *entries;
  Time *delays;
  size_t entry_capacity, delay_count, delay_capacity;
};

static Span id_text(char text[DECIMAL_DIGITS + 1], uint32_t id) {
  (void)snprintf(text, DECIMAL_DIGITS + 1, "%u", id);
  return span_of(text);
}

static uint32_t read_count(const Source *source, BlifLexer *lexer, uint32_t most,
                           const char *what) {
  Span word = blif_word(lexer);
  uint64_t count = 0;
  size_t digits = 0;
  while (digits < word.size && is_digit(word.at[digits]) && count <= most)
    count = count * 10 + (uint64_t)(word.at[digits++] - '0');
  if (!word.size)
    source_fail_at(source, word.at, "expected %s before the end of the line", what);
  if (digits < word.size || count > most)
    source_fail_at(source, word.at, "expected %s, not '%.*s'", what, QUOTED(word));
  return (uint32_t)count;
}

static void read_row(BoxLibrary *library, BlifLexer *lexer, const Entry *entry) {
  const Source *source = &library->source;
  uint32_t count = 0;
  Span word = blif_first_word(lexer);
  if (!word.size)
    source_fail_at(source, entry->name.at, "the file ends within the delays of box '%.*s'",
                   QUOTED(entry->name));
  for (; word.size; word = blif_word(lexer), count++) {
    Time delay = span_equals(word, "-") ? NO_PATH : millionths_read(source, word);
    library->delays = scope_reserve(source->scope, library->delays, &library->delay_capacity,
                                    library->delay_count + 1, sizeof delay);
    library->delays[library->delay_count++] = delay;
  }
  if (count != entry->inputs)
    source_fail_at(source, word.at, "the row has %u delays, but box '%.*s' has %u inputs", count,
                   QUOTED(entry->name), entry->inputs);
}

static void read_box(BoxLibrary *library, BlifLexer *lexer, Span name) {
  const Source *source = &library->source;
  uint32_t id = read_count(source, lexer, INT32_MAX, "a box's number after its name");
  Entry entry = {name, .first_delay = library->delay_count};
  entry.is_white = read_count(source, lexer, 1, "1 for a white box or 0 for a black one");
  entry.inputs = read_count(source, lexer, INT32_MAX, "the number of the box's inputs");
  entry.outputs = read_count(source, lexer, INT32_MAX, "the number of the box's outputs");
  Span extra = blif_word(lexer);
  if (extra.size)
    source_fail_at(source, extra.at, "expected the end of the line, not '%.*s'", QUOTED(extra));
  uint32_t known = names_count(&library->ids);
  char text[DECIMAL_DIGITS + 1];
  if (names_add(&library->ids, id_text(text, id)) != known)
    source_fail_at(source, name.at, "an earlier box has the number %u too", id);
  for (uint32_t row = 0; entry.inputs && row < entry.outputs; row++)
    read_row(library, lexer, &entry);
  library->entries = scope_reserve(source->scope, library->entries, &library->entry_capacity,
                                   (size_t)known + 1, sizeof entry);
  library->entries[known] = entry;
}

const BoxLibrary *box_library_read(Source *source) {
  source_decode_text(source);
  BoxLibrary *library = NEW(source->scope, BoxLibrary);
  *library = (BoxLibrary){*source, .ids = names_new(source->scope)};
  BlifLexer lexer = {source->content.at, span_end(source->content)};
  for (Span name; (name = blif_first_word(&lexer)).size;)
    read_box(library, &lexer, name);
  if (!names_count(&library->ids))
    source_fail(source, 0, "the file holds no box");
  return library;
}

void box_library_apply(const BoxLibrary *library, PortTiming *timing) {
  for (BoxModel *model = timing->models; model < timing->models + timing->model_count; model++) {
    char text[DECIMAL_DIGITS + 1];
    uint32_t number = names_find(&library->ids, id_text(text, model->id));
    if (number == NOT_FOUND)
      source_fail(&library->source, 0, "there is no box of the number %u, which the netlist uses",
                  model->id);
    const Entry *entry = &library->entries[number];
    if (entry->inputs != model->inputs || entry->outputs != model->outputs)
      source_fail_at(&library->source, entry->name.at,
                     "box %u has %u inputs and %u outputs here, but %u and %u in the netlist",
                     model->id, entry->inputs, entry->outputs, model->inputs, model->outputs);
    for (size_t i = 0; i < (size_t)model->inputs * model->outputs; i++)
      model->delays[i] = library->delays[entry->first_delay + i];
    if (!entry->is_white)
      model->logic = NULL;
  }
}
