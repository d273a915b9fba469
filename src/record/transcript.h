// A certificate while it is written: record by record, each as soon as it is known. It follows one
// circuit, the current one, through the rounds, and can hold on to earlier ones in slots.
#pragma once

#include "aig/circuit.h"
#include "aig/ledger.h"

typedef struct Transcript {
  Scope *scope;
  void (*write)(void *target, const void *bytes, size_t size);
  void *target;
  uint32_t checksum;
  uint32_t current;
  uint32_t holds[CERTIFICATE_SLOTS];
} Transcript;

// Literals of a round's circuit that are, but for hashing, the outputs of the circuit in a slot.
typedef struct {
  uint32_t slot;
  const Lit *outputs;
  uint32_t count;
} TranscriptView;

Transcript *transcript_new(Scope *scope, void (*write)(void *, const void *, size_t), void *target);
// Makes the circuit, with these outputs, the current one. Returns its slot, which is held.
uint32_t transcript_start(Transcript *transcript, const Circuit *circuit, const Vec *outputs);
// Begins a round on a circuit that has its inputs first. What the parts make of the first view
// becomes the current circuit.
void transcript_round_of(Transcript *transcript, const Circuit *circuit,
                         const TranscriptView *views, uint32_t count);
// The same for the current circuit, in any order.
void transcript_round(Transcript *transcript, const Circuit *circuit);
// The round's next `gates` gates. With no steps, they stay as they are.
void transcript_part(Transcript *transcript, uint32_t gates, const Ledger *ledger);
// Says that the current circuit equals the one in slot `first`.
void transcript_end(Transcript *transcript, uint32_t first);

// These do nothing if `transcript` is NULL.

// Keeps the current circuit in its slot, which it returns, until as many calls have let it go.
uint32_t transcript_hold(Transcript *transcript);
void transcript_let_go(Transcript *transcript, uint32_t slot);
// Makes a circuit that is held the current one again.
void transcript_return(Transcript *transcript, uint32_t slot);
