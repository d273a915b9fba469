// Yosys's flip-flops and latches of one bit, whose names spell out how they behave. They are the
// types of all flip-flops that are more than a Latch, however the file wrote them.
#pragma once

#include "netlist/names.h"

// Their pins are C, E, R, S and L. Besides them there are the data D, the data AD that L loads, and
// the output Q.
typedef enum {
  STORAGE_CLOCK,
  STORAGE_ENABLE,
  STORAGE_RESET,
  STORAGE_SET,
  STORAGE_LOAD,
  STORAGE_CONTROLS
} StoragePin;
#define STORAGE_PIN_LETTERS "CERSL"
enum { STORAGE_NAME_SIZE = 24 };

typedef enum { ACTIVE_NEVER, ACTIVE_LOW, ACTIVE_HIGH } Activity;
typedef enum { RESET_AT_ONCE, RESET_ON_CLOCK, RESET_IF_ENABLED } ResetTime;

typedef struct {
  uint8_t controls[STORAGE_CONTROLS]; // an Activity each; a reset wins over a set
  bool reset_value;                   // false where there is a set
  ResetTime reset_time;
} Storage;

// Returns false if `name` is no such type.
bool storage_from_name(Storage *storage, Span name);
// Returns false if Yosys has no such type.
bool storage_name(const Storage *storage, char name[STORAGE_NAME_SIZE]);

static inline bool storage_has_data(const Storage *storage) {
  return !storage->controls[STORAGE_SET] || storage->controls[STORAGE_CLOCK] ||
         storage->controls[STORAGE_ENABLE];
}
// Whether it is a Latch with some logic in front.
static inline bool storage_is_latch(const Storage *storage) {
  return !storage->controls[STORAGE_LOAD] &&
         (!storage->controls[STORAGE_RESET] || storage->reset_time != RESET_AT_ONCE);
}

// A three-state buffer: Y is A while E is 1.
#define THREE_STATE_TYPE "$_TBUF_"
