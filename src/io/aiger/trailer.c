#include "io/aiger/trailer.h"

#include "io/aiger/aiger.h"
#include "io/aiger/fail.h"
#include "io/aiger/records.h"
#include "io/stream/text.h"

// Text read as a length would make a record of 144 MiB or more.
bool aiger_is_record(const char *at, const char *end) {
  return end - at >= 2 && is_letter(at[0]) && (uint8_t)at[1] < '\t';
}

// ABC puts a line break before them when it writes for Yosys.
static Span find_records(const Source *source, const char *start) {
  const char *end = span_end(source->content);
  start += start < end && *start == '\n' && aiger_is_record(start + 1, end);
  const char *at = start;
  for (; aiger_is_record(at, end); at = span_end(record_payload(at)))
    if (end - at < RECORD_HEADER_SIZE ||
        record_word(at + 1) > (size_t)(end - at) - RECORD_HEADER_SIZE)
      aiger_fail(source, at, "the file ends within the extension record '%c'", *at);
  return span_between(start, at);
}

static void read_comments(Span records, const char *end, Netlist *netlist) {
  const char *at = span_end(records);
  while (at < end && is_blank(*at))
    at++;
  at += at < end && *at == '\n';
  if (records.size && span_starts(span_between(at, end), "c\n"))
    at += strlen("c\n");
  size_t size = (size_t)(end - at);
  char *copy = memcpy(NEW_ARRAY(netlist->scope, char, size + 1), at, size);
  if (size && copy[size - 1] != '\n')
    copy[size++] = '\n';
  netlist->comments = (Span){copy, size};
}

// In an ASCII file, blanks around the name are taken for an editor's doing.
static void read_symbol(const Source *source, Span line, bool binary, Netlist *netlist) {
  const char *at = line.at + 1, *end = span_end(line);
  const char *letters = AIGER_SYMBOL_LETTERS;
  const char *letter = memchr(letters, to_lower(*line.at), AIGER_PORT_KINDS);
  uint64_t index = 0;
  for (; at < end && is_digit(*at); at++)
    index = index > UINT32_MAX ? index : index * 10 + (uint64_t)(*at - '0');
  if (!letter || at == line.at + 1 || (at < end && !is_blank(*at)))
    aiger_fail(source, line.at, "expected a symbol or 'c' after the gates, not '%.*s'",
               QUOTED(line));
  Port port = {(PortKind)(letter - letters), (uint32_t)index};
  Span label = span_between(line.at, at);
  if (index >= netlist_count(netlist, port.kind))
    aiger_fail(source, line.at, "symbol '%.*s' names no %s", QUOTED(label),
               port_kind_name(port.kind));
  if (netlist_name(netlist, port))
    aiger_fail(source, line.at, "symbol '%.*s' is given twice", QUOTED(label));
  at += at < end;
  while (!binary && at < end && is_blank(*at))
    at++;
  while (!binary && at < end && is_blank(end[-1]))
    end--;
  if (memchr(at, '\0', (size_t)(end - at)))
    aiger_fail(source, line.at, "symbol '%.*s' has a NUL byte in it", QUOTED(label));
  netlist_set_name(netlist, port, source_checked_name(source, span_between(at, end)));
}

Span aiger_read_trailer(const Source *source, const char *at, Netlist *netlist) {
  bool binary = aiger_is_binary(source);
  const char *end = span_end(source->content);
  while (at < end) {
    if (is_space(*at)) {
      at++;
    } else if (to_lower(*at) == 'c' && (at + 1 == end || !is_digit(at[1]))) {
      Span records = find_records(source, at + 1);
      read_comments(records, end, netlist);
      return records;
    } else {
      if (!netlist->pool.capacity)
        pool_reserve(&netlist->pool, (size_t)(end - at));
      Span line = span_between(at, line_end(at, end));
      read_symbol(source, line, binary, netlist);
      at = span_end(line);
    }
  }
  return span_between(end, end);
}
