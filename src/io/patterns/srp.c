// Our own pattern files. They hold the seed of the background and the bits that differ from it, so
// what reading allocates is in proportion to the file. docs/patterns.md has the layout.
#include "io/patterns/pattern_file.h"

#include "io/stream/limits.h"

#include <limits.h>
#include <string.h>
#include <zlib.h>

// As in PNG, a transfer in text mode spoils the part after the name.
static const char MAGIC[] = "\x89SRP\r\n\x1a\n";
enum { MAGIC_SIZE = sizeof MAGIC - 1, MAGIC_NAME_SIZE = 4, CHECKSUM_SIZE = 4 };
enum { VERSION = 1, FIELD_BITS = 32 };
enum { HAS_KEYS = 1, HAS_NAMES = 2 };

static unsigned log2_floor(uint32_t number) {
  return FIELD_BITS - 1 - (unsigned)__builtin_clz(number);
}

// The Rice parameter that suits gaps of the mean length.
static unsigned gap_bits(uint32_t patterns, uint32_t flips) {
  return log2_floor(patterns / flips);
}

static uint32_t checksum(Span bytes) {
  return (uint32_t)crc32_z(0, (const Bytef *)bytes.at, bytes.size);
}

typedef struct {
  Sink *sink;
  uint64_t bits;
  unsigned count;
} Writer;

static void put(Writer *writer, uint32_t value, unsigned bits) {
  writer->bits |= (value & (((uint64_t)1 << bits) - 1)) << writer->count;
  for (writer->count += bits; writer->count >= CHAR_BIT; writer->count -= CHAR_BIT) {
    sink_char(writer->sink, (char)writer->bits);
    writer->bits >>= CHAR_BIT;
  }
}

static void put_unary(Writer *writer, uint32_t zeros) {
  for (; zeros >= FIELD_BITS; zeros -= FIELD_BITS)
    put(writer, 0, FIELD_BITS);
  put(writer, 1U << zeros, zeros + 1);
}

static void write_names(Sink *sink, const Netlist *netlist) {
  const char *previous = "";
  for (uint32_t input = 0; input < netlist->logic->inputs.count; input++) {
    const char *name = logic_input_name(netlist, input);
    size_t shared = 0;
    while (shared < UCHAR_MAX && name[shared] && name[shared] == previous[shared])
      shared++;
    sink_char(sink, (char)shared);
    sink_write(sink, name + shared, strlen(name + shared) + 1);
    previous = name;
  }
}

static void write_flips(Writer *writer, const Patterns *patterns, uint32_t input, Vec *flips) {
  patterns_flips(patterns, input, flips);
  unsigned length = log2_floor(flips->count + 1);
  put_unary(writer, length);
  put(writer, flips->count + 1, length);
  unsigned low_bits = flips->count ? gap_bits(patterns->count, flips->count) : 0;
  for (uint32_t i = 0, next = 0; i < flips->count; next = flips->at[i++] + 1) {
    put_unary(writer, (flips->at[i] - next) >> low_bits);
    put(writer, flips->at[i] - next, low_bits);
  }
}

void srp_write(Sink *sink, const Patterns *patterns, const Netlist *netlist) {
  Scope *scope = scope_child(sink->scope);
  uint32_t flags = logic_has_input_names(netlist) ? HAS_NAMES : 0;
  for (uint32_t input = 0; input < patterns->inputs; input++)
    flags |= patterns->keys[input] != input ? HAS_KEYS : 0;
  Writer writer = {.sink = sink_to_memory(scope)};
  sink_write(writer.sink, MAGIC, MAGIC_SIZE);
  const uint32_t header[] = {VERSION,
                             flags,
                             patterns->inputs,
                             patterns->count,
                             (uint32_t)patterns->seed,
                             (uint32_t)(patterns->seed >> FIELD_BITS)};
  for (size_t i = 0; i < sizeof header / sizeof *header; i++)
    put(&writer, header[i], FIELD_BITS);
  for (uint32_t input = 0; flags & HAS_KEYS && input < patterns->inputs; input++)
    put(&writer, patterns->keys[input], FIELD_BITS);
  if (flags & HAS_NAMES)
    write_names(writer.sink, netlist);
  Vec flips = vec_new(scope);
  for (uint32_t input = 0; input < patterns->inputs; input++)
    write_flips(&writer, patterns, input, &flips);
  put(&writer, 0, -writer.count % CHAR_BIT);
  put(&writer, checksum(sink_content(writer.sink)), FIELD_BITS);
  sink_write(sink, sink_content(writer.sink).at, sink_content(writer.sink).size);
  scope_release(scope);
}

typedef struct {
  const Source *source;
  uint64_t at, end; // in bits
} Reader;

static void require(const Reader *reader, bool holds, const char *fault) {
  if (!holds)
    source_fail(reader->source, 0, "the pattern file is damaged at byte %zu: %s",
                (size_t)(reader->at / CHAR_BIT), fault);
}

static uint32_t get(Reader *reader, unsigned bits) {
  require(reader, reader->at + bits <= reader->end, "it ends too early");
  const uint8_t *bytes = (const uint8_t *)reader->source->content.at + reader->at / CHAR_BIT;
  unsigned skip = reader->at % CHAR_BIT;
  uint64_t value = 0;
  for (unsigned i = 0; i * CHAR_BIT < skip + bits; i++)
    value |= (uint64_t)bytes[i] << i * CHAR_BIT;
  reader->at += bits;
  return (uint32_t)(value >> skip & (((uint64_t)1 << bits) - 1));
}

static uint32_t get_unary(Reader *reader, uint32_t most) {
  uint32_t zeros = 0;
  while (!get(reader, 1))
    require(reader, ++zeros <= most, "a number is too large");
  return zeros;
}

static void read_names(Reader *reader, PatternFile *file) {
  char *name = NEW_ARRAY(reader->source->scope, char, NAME_SIZE_LIMIT + 1);
  size_t size = 0;
  for (uint32_t input = 0; input < file->patterns->inputs; input++) {
    size_t shared = get(reader, CHAR_BIT);
    require(reader, shared <= size, "a name shares more than the one before it has");
    for (size = shared; (name[size] = (char)get(reader, CHAR_BIT));)
      require(reader, ++size <= NAME_SIZE_LIMIT, "a name is too long");
    vec_push(&file->names, size ? pool_add(&file->pool, (Span){name, size}) : 0);
  }
  scope_free(name);
}

static void read_flips(Reader *reader, Patterns *patterns, uint32_t input) {
  unsigned length = get_unary(reader, log2_floor(PATTERN_LIMIT));
  uint32_t flips = (1U << length | get(reader, length)) - 1;
  require(reader, flips <= patterns->count, "an input has more values than there are patterns");
  unsigned low_bits = flips ? gap_bits(patterns->count, flips) : 0;
  for (uint32_t column = 0; flips--; column++) {
    column += get_unary(reader, patterns->count >> low_bits) << low_bits;
    column += get(reader, low_bits);
    require(reader, column < patterns->count, "a value lies beyond the last pattern");
    patterns_fix(patterns, input, column / WORD_BITS, (Word)1 << column % WORD_BITS,
                 ~patterns_background(patterns, patterns->keys[input], column / WORD_BITS));
  }
}

bool srp_detect(Span content) {
  return content.size >= MAGIC_NAME_SIZE && memcmp(content.at, MAGIC, MAGIC_NAME_SIZE) == 0;
}

// Returns a reader of what lies between the magic and the checksum.
static Reader open_checked(const Source *source) {
  Span content = source->content;
  if (content.size < MAGIC_SIZE + CHECKSUM_SIZE || memcmp(content.at, MAGIC, MAGIC_SIZE) != 0)
    source_fail(source, 0, "the pattern file is damaged: it was cut short, or copied as text");
  size_t size = content.size - CHECKSUM_SIZE;
  Reader last = {source, (uint64_t)size * CHAR_BIT, (uint64_t)content.size * CHAR_BIT};
  if (get(&last, FIELD_BITS) != checksum((Span){content.at, size}))
    source_fail(source, 0, "the pattern file is damaged or cut short: its checksum is wrong");
  return (Reader){source, (uint64_t)MAGIC_SIZE * CHAR_BIT, (uint64_t)size * CHAR_BIT};
}

PatternFile srp_read(const Source *source) {
  Reader reader = open_checked(source);
  uint32_t version = get(&reader, FIELD_BITS), flags = get(&reader, FIELD_BITS);
  if (version != VERSION || flags > (HAS_KEYS | HAS_NAMES))
    source_fail(source, 0, "a pattern file of version %u with flags %u needs a newer simresub",
                version, flags);
  uint32_t inputs = get(&reader, FIELD_BITS), count = get(&reader, FIELD_BITS);
  uint64_t seed = get(&reader, FIELD_BITS);
  seed |= (uint64_t)get(&reader, FIELD_BITS) << FIELD_BITS;
  if (count > PATTERN_LIMIT)
    source_fail(source, 0, "%u patterns are more than the limit of %d", count, PATTERN_LIMIT);
  require(&reader, inputs <= 2 * PORT_LIMIT && inputs <= reader.end - reader.at,
          "it claims more inputs than it can hold");

  PatternFile file = {source->name, patterns_new(source->scope, inputs, count, seed),
                      pool_new(source->scope), vec_new(source->scope)};
  for (uint32_t input = 0; flags & HAS_KEYS && input < inputs; input++)
    file.patterns->keys[input] = get(&reader, FIELD_BITS);
  if (flags & HAS_NAMES)
    read_names(&reader, &file);
  for (uint32_t input = 0; input < inputs; input++)
    read_flips(&reader, file.patterns, input);
  require(&reader, reader.end - reader.at < CHAR_BIT, "data follows the last input");
  return file;
}
