#include "opt/generator/chain.h"

#include "base/random.h"

static Truth node_function(const Chain *chain, unsigned node) {
  return node < LIBRARY_FIRST_GATE ? truth_of_leaf(node)
                                   : chain_function(chain, node - LIBRARY_FIRST_GATE);
}

// One past the last node if there is none.
static unsigned node_of(const Chain *chain, Truth f) {
  unsigned node = 0;
  while (node < LIBRARY_FIRST_GATE + chain->size &&
         truth_regular(node_function(chain, node)) != truth_regular(f))
    node++;
  return node;
}

uint16_t chain_literal(const Chain *chain, Truth f) {
  unsigned node = node_of(chain, f);
  return (uint16_t)(2 * node + (node_function(chain, node) != f));
}

void chain_add(Chain *chain, Truth a, Truth b) {
  if (node_of(chain, a & b) < LIBRARY_FIRST_GATE + chain->size)
    return;
  chain->fanins[chain->size][0] = a < b ? a : b;
  chain->fanins[chain->size++][1] = a < b ? b : a;
}

void chain_merge(Chain *chain, const Chain *other, const Transform *transform) {
  for (unsigned gate = 0; gate < other->size; gate++)
    chain_add(chain, transform_apply(transform, other->fanins[gate][0]),
              transform_apply(transform, other->fanins[gate][1]));
}

void chain_trim(Chain *chain, Truth output) {
  uint32_t needed = 1U << node_of(chain, output);
  for (unsigned gate = chain->size; gate--;)
    for (int side = 0; side < 2 && needed >> (LIBRARY_FIRST_GATE + gate) & 1; side++)
      needed |= 1U << node_of(chain, chain->fanins[gate][side]);
  unsigned kept = 0;
  for (unsigned gate = 0; gate < chain->size; gate++) {
    for (int side = 0; side < 2; side++)
      chain->fanins[kept][side] = chain->fanins[gate][side];
    kept += needed >> (LIBRARY_FIRST_GATE + gate) & 1;
  }
  chain->size = kept;
}

// The minterms in which complementing a gate changes the output.
static Truth care_set(const Chain *chain, unsigned gate) {
  Truth changed[CHAIN_NODES] = {0};
  changed[LIBRARY_FIRST_GATE + gate] = UINT16_MAX;
  for (unsigned later = gate + 1; later < chain->size; later++) {
    Truth a = chain->fanins[later][0], b = chain->fanins[later][1];
    changed[LIBRARY_FIRST_GATE + later] =
        (Truth)((a & b) ^ ((a ^ changed[node_of(chain, a)]) & (b ^ changed[node_of(chain, b)])));
  }
  return changed[LIBRARY_FIRST_GATE + chain->size - 1];
}

bool chain_is_reducible(const Chain *chain) {
  for (unsigned gate = 0; gate < chain->size; gate++) {
    Truth care = care_set(chain, gate);
    for (unsigned node = 0; node < LIBRARY_FIRST_GATE + gate; node++) {
      Truth difference = (node_function(chain, node) ^ chain_function(chain, gate)) & care;
      if (!difference || difference == care)
        return true;
    }
  }
  return false;
}

unsigned chain_depth(const Chain *chain, unsigned late) {
  unsigned levels[CHAIN_NODES] = {0}, level = 0;
  if (late < LIBRARY_VARIABLES)
    levels[1 + late] = CHAIN_CAPACITY;
  for (unsigned gate = 0; gate < chain->size; gate++) {
    unsigned a = levels[node_of(chain, chain->fanins[gate][0])];
    unsigned b = levels[node_of(chain, chain->fanins[gate][1])];
    level = levels[LIBRARY_FIRST_GATE + gate] = 1 + (a > b ? a : b);
  }
  return level;
}

uint64_t chain_hash(const Chain *chain) {
  uint64_t hash = 0;
  for (unsigned gate = 0; gate < chain->size; gate++)
    hash += random_mix((uint64_t)chain->fanins[gate][0] * TRUTHS + chain->fanins[gate][1]);
  return hash;
}
