// A certificate while it is written: record by record, each as soon as it is known.
#pragma once

#include "certificate/write/log.h"

struct CertificateWriter {
  Scope *scope;
  void (*write)(void *target, const void *bytes, size_t size);
  void *target;
  MiterProver *prover;
  const Settings *settings;
  uint32_t checksum;
  uint32_t first, current; // slots
  uint32_t holds[CERTIFICATE_SLOTS];

  // The round by regions at hand. A mapping is listed with the gates of each table or cell in a run
  // of their own, the last of which stands for it.
  Node listed;       // how many nodes the listing has
  const Lit *images; // per node of the mapping; NULL for AND gates
};

// Literals of a round's circuit that are, but for hashing, the outputs of the circuit in a slot.
typedef struct {
  uint32_t slot;
  const Lit *outputs;
  uint32_t count;
} SlotView;

// Makes the circuit, with these outputs, the current one and the one that the end refers to.
void write_start(CertificateWriter *writer, const Circuit *circuit, const Vec *outputs);
// Begins a round on a circuit that has its inputs first. What the parts make of the first view
// becomes the current circuit. Without views, the circuit is the current one in another order.
void write_round(CertificateWriter *writer, const Circuit *circuit, const SlotView *views,
                 uint32_t count);
// The round's next `gates` gates. With no steps, they stay as they are.
void write_part(CertificateWriter *writer, uint32_t gates, const ProofLog *log);
