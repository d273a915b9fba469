#include "sim/repeats.h"

#include "base/random.h"

// With a number of `counts` to each node, one in sixteen shares its slot by chance.
enum { SLOTS_PER_NUMBER = 16, ONCE = 1, TWICE = 2 };

Repeats repeats_new(Scope *scope) {
  return (Repeats){vec_new(scope), vec_new(scope)};
}

static uint32_t hash_row(const Word *row, size_t words) {
  enum { ROTATION = 7 };
  Word hash = 0, flip = -(row[0] & 1);
  for (size_t word = 0; word < words; word++)
    hash = (hash << ROTATION | hash >> (WORD_BITS - ROTATION)) + (row[word] ^ flip);
  return (uint32_t)random_mix(hash);
}

static uint32_t *counts_of(const Repeats *repeats, uint32_t slot) {
  return &repeats->counts.at[(uint64_t)slot * repeats->counts.count >> 32];
}

static uint32_t shift_of(uint32_t slot) {
  return slot % SLOTS_PER_NUMBER * 2;
}

void repeats_find(Repeats *repeats, const Signatures *signatures) {
  Node count = signatures->aig->count;
  vec_fill(&repeats->slots, count, 0);
  vec_fill(&repeats->counts, count, 0);
  for (Node node = 0; node < count; node++) {
    Node row = aig_is_dead(signatures->aig, node) ? 0 : node; // It may have no signature.
    uint32_t slot = hash_row(signature_of(signatures, row), signatures->matrix.words);
    uint32_t *counts = counts_of(repeats, slot), once = (uint32_t)ONCE << shift_of(slot);
    *counts |= once | (*counts & once) * TWICE;
    repeats->slots.at[node] = slot;
  }
  for (uint32_t *slot = repeats->slots.at, *end = slot + count; slot < end; slot++)
    *slot = *counts_of(repeats, *slot) >> shift_of(*slot) & TWICE;
}
