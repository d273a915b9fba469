// Text as editors save it, brought to the one form that the readers know.
#include "certificate/format.h"
#include "io/stream/limits.h"
#include "io/stream/source.h"
#include "io/stream/text.h"

enum {
  BYTE_ORDER_MARK = 0xfeff,
  HIGH_SURROGATE = 0xd800,
  LOW_SURROGATE = 0xdc00,
  SURROGATE_BITS = 10,
  FIRST_ASTRAL = 0x10000,
  LAST_CODE_POINT = 0x10ffff,
  DOS_END_OF_FILE = 0x1a,
};

// UTF-16 or UTF-32. iconv would do, but its converters are plug-ins that small systems leave out.
typedef struct {
  size_t width;
  bool big_endian;
} WideEncoding;

static uint32_t unit_at(Span text, size_t offset, WideEncoding encoding) {
  uint32_t unit = 0;
  for (size_t i = 0; i < encoding.width; i++)
    unit =
        unit << 8 | (uint8_t)text.at[offset + (encoding.big_endian ? i : encoding.width - 1 - i)];
  return unit;
}

// Every format starts with an ASCII character, which gives away an encoding that has no mark.
static bool is_encoded_as(Span text, WideEncoding encoding) {
  if (text.size < encoding.width)
    return false;
  uint32_t first = unit_at(text, 0, encoding);
  return first == BYTE_ORDER_MARK || (first >= '\t' && first <= '~');
}

static bool is_surrogate(uint32_t unit, uint32_t kind) {
  return unit >> SURROGATE_BITS == kind >> SURROGATE_BITS;
}

static char *put_utf8(char *out, uint32_t point) {
  static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
  int more = (point >= 0x80) + (point >= 0x800) + (point >= FIRST_ASTRAL);
  *out++ = (char)(lead[more] | point >> 6 * more);
  while (more--)
    *out++ = (char)(0x80 | (point >> 6 * more & 0x3f));
  return out;
}

static void decode_wide(Source *source, WideEncoding encoding) {
  Span text = source->content;
  char *start = NEW_ARRAY(source->scope, char, text.size / 2 * 3), *out = start;
  size_t line = 1, width = encoding.width;
  for (size_t at = 0; at < text.size; at += width) {
    uint32_t point = text.size - at < width ? UINT32_MAX : unit_at(text, at, encoding);
    if (is_surrogate(point, HIGH_SURROGATE) && text.size - at >= 2 * width &&
        is_surrogate(unit_at(text, at + width, encoding), LOW_SURROGATE)) {
      at += width;
      point = FIRST_ASTRAL + ((point - HIGH_SURROGATE) << SURROGATE_BITS) +
              (unit_at(text, at, encoding) - LOW_SURROGATE);
    }
    if (point > LAST_CODE_POINT || is_surrogate(point, HIGH_SURROGATE) ||
        is_surrogate(point, LOW_SURROGATE))
      source_fail(source, line, "invalid UTF-%zu", 8 * width);
    line += point == '\n';
    out = put_utf8(out, point);
  }
  source->content = span_between(start, out);
  if (source->content.size > FILE_SIZE_LIMIT)
    source_fail(source, 0, "larger than the limit of %d MiB as UTF-8", FILE_SIZE_LIMIT >> 20);
}

// CR and CRLF become LF. So does CRCRLF, which converting a file twice leaves.
static void unify_line_ends(Source *source) {
  const char *at = source->content.at, *end = span_end(source->content);
  char *start = NEW_ARRAY(source->scope, char, source->content.size), *out = start;
  while (at < end) {
    if (*at != '\r') {
      *out++ = *at++;
      continue;
    }
    size_t returns = 0;
    for (; at < end && *at == '\r'; at++)
      returns++;
    if (at == end || *at != '\n')
      out = (char *)memset(out, '\n', returns) + returns;
  }
  source->content = span_between(start, out);
}

// Readers of binary formats have had their turn, so a file in one of those is in the wrong place.
static _Noreturn void refuse_binary(const Source *source, const char *nul) {
  if (span_starts(source->content, "aig "))
    source_fail(source, 0, "this is a netlist in binary AIGER, which does not belong here");
  if (span_starts(source->content, "\x89srp"))
    source_fail(source, 0, "this is a pattern file, which belongs after --patterns");
  if (span_starts(source->content, CERTIFICATE_MAGIC))
    source_fail(source, 0, "this is a certificate, which belongs after --certificate");
  source_fail_at(source, nul,
                 "a NUL byte: this is not text, nor a binary format that belongs here");
}

void source_decode_text(Source *source) {
  static const WideEncoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
  Span *text = &source->content;
  for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
    if (is_encoded_as(*text, encodings[i])) {
      decode_wide(source, encodings[i]);
      break;
    }
  }
  static const char mark[] = "\xef\xbb\xbf";
  while (span_starts(*text, mark))
    *text = span_between(text->at + strlen(mark), span_end(*text));
  if (text->size && text->at[text->size - 1] == DOS_END_OF_FILE)
    text->size--;
  const char *nul = memchr(text->at, '\0', text->size);
  if (nul)
    refuse_binary(source, nul);
  if (memchr(text->at, '\r', text->size))
    unify_line_ends(source);
}
