#include "opt/shapes.h"

#include <string.h>

// Only the low bits of a product depend on the low bits of its factors alone. So byte k of a hash
// describes the logic down to k + 1 levels below the gate, and no further.
enum { SHAPE_MASK = 0xffffff, BITS_PER_LEVEL = 8 };
enum { MOST_FAILURES = 60, SKIPS_PER_FAILURE = 4 };

void shapes_reset(Shapes *shapes) {
  memset(shapes->records, 0, sizeof shapes->records);
  vec_fill(&shapes->hashes, shapes->aig->count, 0);
}

static inline uint32_t edge_hash(const Shapes *shapes, Lit lit) {
  Node node = lit_node(lit);
  uint32_t shared = shapes->aig->refs[node] > 1;
  return (shapes->hashes.at[node] << BITS_PER_LEVEL | (1 + shared) << 1 | lit_negated(lit)) *
         0x9e3779b1;
}

// How the paths from the gate meet again two levels down: XORs and multiplexers differ in this.
static inline uint32_t meetings(const Aig *aig, Node low, Node high) {
  Node a = aig_fanin_node(aig, low, 0), b = aig_fanin_node(aig, low, 1);
  Node c = aig_fanin_node(aig, high, 0), d = aig_fanin_node(aig, high, 1);
  return (uint32_t)((a == c) + (a == d) + (b == c) + (b == d) + 5 * ((c == low) | (d == low)));
}

void shapes_describe(Shapes *shapes, Node gate) {
  const Aig *aig = shapes->aig;
  vec_extend(&shapes->hashes, aig->count, 0);
  Lit a = aig_fanin(aig, gate, 0), b = aig_fanin(aig, gate, 1);
  uint32_t x = edge_hash(shapes, a), y = edge_hash(shapes, b);
  shapes->hashes.at[gate] =
      (x + y + 6 * x * y + meetings(aig, lit_node(a), lit_node(b)) * 0x85ebca6b) & SHAPE_MASK;
}

bool shapes_worth_trying(Shapes *shapes, Node gate, uint32_t patience) {
  ShapeRecord *record = &shapes->records[shapes->hashes.at[gate] * 0x9e3779b1 >> (32 - SHAPE_BITS)];
  if (record->failures >= patience + record->skips++ / SKIPS_PER_FAILURE)
    return false;
  *record = (ShapeRecord){(uint8_t)min_u32(record->failures + 1U, MOST_FAILURES), 0};
  shapes->current = record;
  return true;
}

void shapes_reward(Shapes *shapes) {
  shapes->current->failures = 0;
}
