#include "io/aiger/records.h"

#include "io/stream/text.h"

uint32_t record_word(const char *at) {
  uint32_t word = 0;
  for (int i = 0; i < RECORD_WORD_SIZE; i++)
    word = word << 8 | (uint8_t)at[i];
  return word;
}

Span record_payload(const char *record) {
  return (Span){record + RECORD_HEADER_SIZE, record_word(record + 1)};
}

Records records_of(const Netlist *netlist) {
  Records records = {0};
  for (size_t done = 0; done < netlist->extensions.size;) {
    const char *at = netlist->extensions.at + done;
    Span payload = record_payload(at);
    done += RECORD_HEADER_SIZE + payload.size;
    if (payload.size < RECORD_WORD_SIZE)
      continue;
    Span after_count = span_between(payload.at + RECORD_WORD_SIZE, span_end(payload));
    if (*at == 'c')
      records.constraints = record_word(payload.at);
    else if (*at == 's')
      records.resets = after_count;
    else if (*at == 'r' || *at == 'f')
      records.classes[*at == 'f'] = after_count;
  }
  return records;
}

static uint32_t word_for(Span words, uint32_t latch, uint32_t otherwise) {
  return latch < words.size / RECORD_WORD_SIZE
             ? record_word(words.at + (size_t)latch * RECORD_WORD_SIZE)
             : otherwise;
}

LatchReset records_reset(const Records *records, const Netlist *netlist, uint32_t latch) {
  uint32_t reset = word_for(records->resets, latch, netlist->latches[latch].reset);
  return reset <= RESET_ONE ? (LatchReset)reset : RESET_UNKNOWN;
}

uint32_t records_class(Span classes, uint32_t latch) {
  return word_for(classes, latch, 0);
}

bool records_have_one_class(Span classes) {
  for (uint32_t latch = 1; latch < classes.size / RECORD_WORD_SIZE; latch++)
    if (records_class(classes, latch) != records_class(classes, 0))
      return false;
  return true;
}
