#include "io/aiger/trailer.h"

#include "io/aiger/aiger.h"
#include "io/aiger/fail.h"
#include "io/aiger/records.h"
#include "io/stream/text.h"

// These records describe ports or latches
// alone: constraint count, delays, latch classes, hierarchy, arrival times, required times,
// register classes and initial values. 'n' is the design's name, and stops Yosys
// from reading the file. All others are taken to describe gates.
#define KEPT_RECORDS "cdfhiors"

enum { BOX_COUNT_OFFSET = 5 * RECORD_WORD_SIZE }; // after the version and four counts of ports

// Text read as a length would make a record of 144 MiB or more.
static bool is_record(const char *at, const char *end) {
  return end - at >= 2 && is_letter(at[0]) && (uint8_t)at[1] < '\t';
}

static void check_no_boxes(const Source *source, Span hierarchy) {
  if (hierarchy.size < BOX_COUNT_OFFSET + RECORD_WORD_SIZE)
    aiger_fail(source, hierarchy.at, "the hierarchy record 'h' is too short");
  if (record_word(hierarchy.at + BOX_COUNT_OFFSET))
    aiger_fail(source, hierarchy.at,
               "the design has boxes (record 'h'), which are supported only in BLIF and Verilog");
}

static const char *read_records(const Source *source, const char *at, Netlist *netlist,
                                Warnings *warnings) {
  const char *end = span_end(source->content);
  char *kept = NEW_ARRAY(netlist->scope, char, (size_t)(end - at)), *kept_end = kept;
  char dropped['z' - 'A' + 2] = "";
  while (is_record(at, end)) {
    if (end - at < RECORD_HEADER_SIZE ||
        record_word(at + 1) > (size_t)(end - at) - RECORD_HEADER_SIZE)
      aiger_fail(source, at, "the file ends within the extension record '%c'", *at);
    Span payload = record_payload(at);
    if (*at == 'h')
      check_no_boxes(source, payload);
    if (*at == 'n')
      netlist_set_model(netlist, (Span){payload.at, strnlen(payload.at, payload.size)});
    else if (strchr(KEPT_RECORDS, *at))
      kept_end = mempcpy(kept_end, at, RECORD_HEADER_SIZE + payload.size);
    else if (!strchr(dropped, *at))
      dropped[strlen(dropped)] = *at;
    at = span_end(payload);
  }
  netlist->extensions = span_between(kept, kept_end);
  if (dropped[0])
    warnings_add(warnings, "%s: extension records about gates, such as a mapping, are left out: %s",
                 source->name, dropped);
  return at;
}

static void read_comments(const char *at, const char *end, Netlist *netlist) {
  while (at < end && is_blank(*at))
    at++;
  at += at < end && *at == '\n';
  if (netlist->extensions.size && span_starts(span_between(at, end), "c\n"))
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

void aiger_read_trailer(const Source *source, const char *at, Netlist *netlist,
                        Warnings *warnings) {
  bool binary = aiger_is_binary(source);
  const char *end = span_end(source->content);
  while (at < end) {
    if (is_space(*at)) {
      at++;
    } else if (to_lower(*at) == 'c' && (at + 1 == end || !is_digit(at[1]))) {
      read_comments(read_records(source, at + 1, netlist, warnings), end, netlist);
      return;
    } else {
      if (!netlist->pool.capacity)
        pool_reserve(&netlist->pool, (size_t)(end - at));
      Span line = span_between(at, line_end(at, end));
      read_symbol(source, line, binary, netlist);
      at = span_end(line);
    }
  }
}
