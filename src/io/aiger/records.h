// ABC's extension records, and what those that change a design's meaning say.
#pragma once

#include "netlist/netlist.h"

// A record is a letter, a big-endian length and that many bytes.
enum { RECORD_WORD_SIZE = 4, RECORD_HEADER_SIZE = 1 + RECORD_WORD_SIZE };

uint32_t record_word(const char *at);
// Times are the one thing that is written lowest byte first.
float record_float(const char *at);
Span record_payload(const char *record);
// The payload of the last record with this letter. It is at NULL if there is none.
Span record_find(Span records, char letter);

// The first words of the hierarchy record 'h', which makes a file XAIGER. The second pair of counts
// leaves out the boxes' pins.
enum {
  HIERARCHY_VERSION,
  HIERARCHY_ALL_INPUTS,
  HIERARCHY_ALL_OUTPUTS,
  HIERARCHY_INPUTS,
  HIERARCHY_OUTPUTS,
  HIERARCHY_BOXES,
  HIERARCHY_WORDS
};
enum { XAIGER_VERSION = 1 };

static inline bool netlist_is_xaiger(const Netlist *netlist) {
  return record_find(netlist->extensions, 'h').at;
}
// Records count the latches' next states after the outputs.
static inline uint32_t xaiger_output_count(const Netlist *netlist) {
  return netlist_count(netlist, PORT_OUTPUT) + netlist_count(netlist, PORT_LATCH);
}
// Whether the hierarchy record still counts all inputs and outputs of the logic.
bool xaiger_has_all_ports(const Netlist *netlist);
// The position of one of those among the logic's outputs.
uint32_t xaiger_output_position(const Netlist *netlist, uint32_t index);

typedef struct {
  uint32_t constraints; // so many of the last outputs are constraints
  // These hold a word per latch, or are empty. Latches of different classes may have different
  // clocks.
  Span resets, classes[2];
} Records;

Records records_of(const Netlist *netlist);
// The record's initial value, or else the latch's own. A don't-care is unknown.
LatchReset records_reset(const Records *records, const Netlist *netlist, uint32_t latch);
// For a register between XAIGER's ports, which is no latch.
LatchReset records_register_reset(const Records *records, uint32_t index);
// 0 if there is no such record.
uint32_t records_class(Span classes, uint32_t latch);
bool records_have_one_class(Span classes);
