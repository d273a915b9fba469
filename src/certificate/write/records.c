#include "certificate/write/records.h"

#include <assert.h>
#include <string.h>
#include <zlib.h>

static void write_word(const CertificateWriter *writer, uint32_t word) {
  uint8_t bytes[] = {(uint8_t)word, (uint8_t)(word >> 8), (uint8_t)(word >> 16),
                     (uint8_t)(word >> 24)};
  writer->write(writer->target, bytes, sizeof bytes);
}

static void write_bytes(CertificateWriter *writer, const ProofLog *log) {
  writer->checksum = (uint32_t)crc32_z(writer->checksum, log->bytes, log->end.size);
  writer->write(writer->target, log->bytes, log->end.size);
}

static ProofLog *begin_record(const CertificateWriter *writer, RecordKind kind, uint32_t number) {
  ProofLog *head = log_new(writer->scope, 0);
  log_number(head, kind);
  log_number(head, number);
  return head;
}

// `steps` may be NULL.
static void write_record(CertificateWriter *writer, ProofLog *head, const ProofLog *steps) {
  uint64_t size = (uint64_t)head->end.size + (steps ? steps->end.size : 0);
  if (size > UINT32_MAX)
    scope_fail(writer->scope, STATUS_CANNOT_WRITE, "a certificate's record is over 4 GiB");
  write_word(writer, (uint32_t)size);
  write_bytes(writer, head);
  if (steps)
    write_bytes(writer, steps);
  write_word(writer, writer->checksum);
  scope_release(head->scope);
}

// The current slot, unless that is held.
static uint32_t next_slot(const CertificateWriter *writer) {
  uint32_t slot = writer->holds[writer->current] ? 0 : writer->current;
  while (slot + 1 < CERTIFICATE_SLOTS && writer->holds[slot])
    slot++;
  assert(!writer->holds[slot]);
  return slot;
}

void write_start(CertificateWriter *writer, const Circuit *circuit, const Vec *outputs) {
  writer->current = next_slot(writer);
  ProofLog *head = begin_record(writer, RECORD_START, writer->current);
  Lit *listed = NEW_ZEROED(head->work, Lit, circuit->count);
  log_number(head, circuit->inputs.count);
  log_number(head, circuit_gate_count(circuit));
  for (Node node = 1, next = circuit->inputs.count + 1; node < circuit->count; node++) {
    bool is_gate = circuit_is_gate(circuit, node);
    for (int side = 0; is_gate && side < 2; side++)
      log_literal(head, lit_map(listed, circuit_fanin(circuit, node, side)));
    listed[node] = lit_of(is_gate ? next++ : 1 + circuit_input_index(circuit, node));
  }
  log_number(head, outputs->count);
  for (uint32_t i = 0; i < outputs->count; i++)
    log_literal(head, lit_map(listed, outputs->at[i]));
  write_record(writer, head, NULL);
  writer->first = certificate_hold(writer);
}

CertificateWriter *certificate_writer_new(Scope *scope, void (*write)(void *, const void *, size_t),
                                          void *target, MiterProver *prover,
                                          const Settings *settings, const Circuit *start) {
  static const char header[] = CERTIFICATE_MAGIC CERTIFICATE_VERSION;
  CertificateWriter *writer = NEW(scope, CertificateWriter);
  *writer = (CertificateWriter){scope, write, target, prover, .settings = settings};
  write(target, header, strlen(header));
  write_start(writer, start, &start->outputs);
  return writer;
}

void write_round(CertificateWriter *writer, const Circuit *circuit, const SlotView *views,
                 uint32_t count) {
  SlotView whole = {writer->current, circuit->outputs.at, circuit->outputs.count};
  views = count ? views : &whole;
  writer->current = next_slot(writer);
  ProofLog *head = begin_record(writer, RECORD_ROUND, writer->current);
  log_number(head, circuit->inputs.count);
  log_number(head, circuit_gate_count(circuit));
  for (size_t i = 2 * ((size_t)circuit->inputs.count + 1); i < 2 * (size_t)circuit->count; i++)
    log_literal(head, circuit->fanins[i]);
  for (const SlotView *view = views; view < views + max_u32(count, 1); view++) {
    log_number(head, view->slot);
    for (uint32_t i = 0; i < view->count; i++)
      log_literal(head, view->outputs[i]);
  }
  write_record(writer, head, NULL);
}

void write_part(CertificateWriter *writer, uint32_t gates, const ProofLog *log) {
  write_record(writer, begin_record(writer, RECORD_PART, gates), log);
}

void certificate_finish(CertificateWriter *writer) {
  ProofLog *head = begin_record(writer, RECORD_END, writer->first);
  log_number(head, writer->current);
  write_record(writer, head, NULL);
}

uint32_t certificate_hold(CertificateWriter *writer) {
  if (!writer)
    return 0;
  writer->holds[writer->current]++;
  return writer->current;
}

void certificate_release(CertificateWriter *writer, uint32_t slot) {
  if (writer)
    writer->holds[slot]--;
}

void certificate_return(CertificateWriter *writer, uint32_t slot) {
  if (writer)
    writer->current = slot;
}
