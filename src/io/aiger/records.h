// ABC's extension records, and what those that change a design's meaning say.
#pragma once

#include "netlist/netlist.h"

// A record is a letter, a big-endian length and that many bytes.
enum { RECORD_WORD_SIZE = 4, RECORD_HEADER_SIZE = 1 + RECORD_WORD_SIZE };

uint32_t record_word(const char *at);
Span record_payload(const char *record);

typedef struct {
  uint32_t constraints; // so many of the last outputs are constraints
  // These hold a word per latch, or are empty. Latches of different classes may have different
  // clocks.
  Span resets, classes[2];
} Records;

Records records_of(const Netlist *netlist);
// The record's initial value, or else the latch's own. A don't-care is unknown.
LatchReset records_reset(const Records *records, const Netlist *netlist, uint32_t latch);
// 0 if there is no such record.
uint32_t records_class(Span classes, uint32_t latch);
bool records_have_one_class(Span classes);
