#include "record/transcript.h"

#include <assert.h>
#include <string.h>
#include <zlib.h>

Transcript *transcript_new(Scope *scope, void (*write)(void *, const void *, size_t),
                           void *target) {
  static const char header[] = CERTIFICATE_MAGIC CERTIFICATE_VERSION;
  Transcript *transcript = NEW(scope, Transcript);
  *transcript = (Transcript){scope, write, .target = target};
  write(target, header, strlen(header));
  return transcript;
}

static void write_word(const Transcript *transcript, uint32_t word) {
  uint8_t bytes[] = {(uint8_t)word, (uint8_t)(word >> 8), (uint8_t)(word >> 16),
                     (uint8_t)(word >> 24)};
  transcript->write(transcript->target, bytes, sizeof bytes);
}

static void write_bytes(Transcript *transcript, const Ledger *ledger) {
  transcript->checksum = (uint32_t)crc32_z(transcript->checksum, ledger->bytes, ledger->end.size);
  transcript->write(transcript->target, ledger->bytes, ledger->end.size);
}

static Ledger *begin_record(const Transcript *transcript, RecordKind kind, uint32_t number) {
  Ledger *head = ledger_new(transcript->scope, 0);
  ledger_number(head, kind);
  ledger_number(head, number);
  return head;
}

// `steps` may be NULL.
static void write_record(Transcript *transcript, Ledger *head, const Ledger *steps) {
  uint64_t size = (uint64_t)head->end.size + (steps ? steps->end.size : 0);
  if (size > UINT32_MAX)
    scope_fail(transcript->scope, STATUS_CANNOT_WRITE, "a certificate's record is over 4 GiB");
  write_word(transcript, (uint32_t)size);
  write_bytes(transcript, head);
  if (steps)
    write_bytes(transcript, steps);
  write_word(transcript, transcript->checksum);
  scope_release(head->scope);
}

// The current slot, unless that is held.
static uint32_t next_slot(const Transcript *transcript) {
  uint32_t slot = transcript->holds[transcript->current] ? 0 : transcript->current;
  while (slot + 1 < CERTIFICATE_SLOTS && transcript->holds[slot])
    slot++;
  assert(!transcript->holds[slot]);
  return slot;
}

uint32_t transcript_start(Transcript *transcript, const Circuit *circuit, const Vec *outputs) {
  transcript->current = next_slot(transcript);
  Ledger *head = begin_record(transcript, RECORD_START, transcript->current);
  Lit *listed = NEW_ZEROED(head->work, Lit, circuit->count);
  ledger_number(head, circuit->inputs.count);
  ledger_number(head, circuit_gate_count(circuit));
  for (Node node = 1, next = circuit->inputs.count + 1; node < circuit->count; node++) {
    bool is_gate = circuit_is_gate(circuit, node);
    for (int side = 0; is_gate && side < 2; side++)
      ledger_literal(head, lit_map(listed, circuit_fanin(circuit, node, side)));
    listed[node] = lit_of(is_gate ? next++ : 1 + circuit_input_index(circuit, node));
  }
  ledger_number(head, outputs->count);
  for (uint32_t i = 0; i < outputs->count; i++)
    ledger_literal(head, lit_map(listed, outputs->at[i]));
  write_record(transcript, head, NULL);
  return transcript_hold(transcript);
}

void transcript_round_of(Transcript *transcript, const Circuit *circuit,
                         const TranscriptView *views, uint32_t count) {
  transcript->current = next_slot(transcript);
  Ledger *head = begin_record(transcript, RECORD_ROUND, transcript->current);
  ledger_number(head, circuit->inputs.count);
  ledger_number(head, circuit_gate_count(circuit));
  for (size_t i = 2 * ((size_t)circuit->inputs.count + 1); i < 2 * (size_t)circuit->count; i++)
    ledger_literal(head, circuit->fanins[i]);
  for (const TranscriptView *view = views; view < views + count; view++) {
    ledger_number(head, view->slot);
    for (uint32_t i = 0; i < view->count; i++)
      ledger_literal(head, view->outputs[i]);
  }
  write_record(transcript, head, NULL);
}

void transcript_round(Transcript *transcript, const Circuit *circuit) {
  TranscriptView view = {transcript->current, circuit->outputs.at, circuit->outputs.count};
  transcript_round_of(transcript, circuit, &view, 1);
}

void transcript_part(Transcript *transcript, uint32_t gates, const Ledger *ledger) {
  write_record(transcript, begin_record(transcript, RECORD_PART, gates), ledger);
}

void transcript_end(Transcript *transcript, uint32_t first) {
  Ledger *head = begin_record(transcript, RECORD_END, first);
  ledger_number(head, transcript->current);
  write_record(transcript, head, NULL);
}

uint32_t transcript_hold(Transcript *transcript) {
  if (!transcript)
    return 0;
  transcript->holds[transcript->current]++;
  return transcript->current;
}

void transcript_let_go(Transcript *transcript, uint32_t slot) {
  if (transcript)
    transcript->holds[slot]--;
}

void transcript_return(Transcript *transcript, uint32_t slot) {
  if (transcript)
    transcript->current = slot;
}
