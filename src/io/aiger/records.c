#include "io/aiger/records.h"

#include "io/stream/text.h"

uint32_t record_word(const char *at) {
  uint32_t word = 0;
  for (int i = 0; i < RECORD_WORD_SIZE; i++)
    word = word << 8 | (uint8_t)at[i];
  return word;
}

float record_float(const char *at) {
  uint32_t word = __builtin_bswap32(record_word(at));
  float value;
  memcpy(&value, &word, sizeof value);
  return value;
}

Span record_payload(const char *record) {
  return (Span){record + RECORD_HEADER_SIZE, record_word(record + 1)};
}

Span record_find(Span records, char letter) {
  Span found = {0};
  for (size_t done = 0; done < records.size;) {
    Span payload = record_payload(records.at + done);
    if (records.at[done] == letter)
      found = payload;
    done += RECORD_HEADER_SIZE + payload.size;
  }
  return found;
}

bool xaiger_has_all_ports(const Netlist *netlist) {
  const char *words = record_find(netlist->extensions, 'h').at;
  return record_word(words + (size_t)HIERARCHY_ALL_INPUTS * RECORD_WORD_SIZE) ==
             netlist->logic->inputs.count &&
         record_word(words + (size_t)HIERARCHY_ALL_OUTPUTS * RECORD_WORD_SIZE) ==
             netlist->logic->outputs.count;
}

uint32_t xaiger_output_position(const Netlist *netlist, uint32_t index) {
  uint32_t outputs = netlist_count(netlist, PORT_OUTPUT);
  return index < outputs ? netlist_position(netlist, (Port){PORT_OUTPUT, index})
                         : netlist->latches[index - outputs].next;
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

LatchReset records_register_reset(const Records *records, uint32_t index) {
  return (LatchReset)min_u32(word_for(records->resets, index, RESET_UNKNOWN), RESET_UNKNOWN);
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
