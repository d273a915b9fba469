#include "opt/generator/choose.h"

#include <limits.h>
#include <stddef.h>

enum {
  // The ANDs, multiplexers, XORs and majorities that real logic is made of need no more gates.
  COMMON_SIZE = 7,
  // Each gate costs a look-up for every cut of its class.
  COMMON_GATES = 100,
  RARE_GATES = 40,
  // One gate more in a circuit is as bad as this many more in the class's list.
  SIZE_WEIGHT = 4,
};
_Static_assert(COMMON_GATES + CHAIN_CAPACITY <= LIBRARY_MAX_GATES, "room for a trial");
_Static_assert(COMMON_GATES <= CHAR_BIT * sizeof(LibraryGateSet), "a bit for each gate");

static uint16_t find_or_add_gate(Choice *choice, uint16_t a, uint16_t b) {
  LibraryGate gate = {a < b ? a : b, a < b ? b : a};
  unsigned i = 0;
  while (i < choice->gate_count && (choice->gates[i].a != gate.a || choice->gates[i].b != gate.b))
    i++;
  if (i == choice->gate_count)
    choice->gates[choice->gate_count++] = gate;
  return (uint16_t)(LIBRARY_FIRST_GATE + i);
}

static uint16_t translate(const uint16_t *nodes, const Chain *chain, Truth f) {
  uint16_t literal = chain_literal(chain, f);
  return (uint16_t)(2 * nodes[literal / 2] + literal % 2);
}

static LibraryCircuit add_gates(Choice *choice, const Chain *chain, Truth function) {
  uint16_t nodes[CHAIN_NODES] = {0, 1, 2, 3, 4};
  LibraryCircuit circuit = {.size = (uint8_t)chain->size};
  for (unsigned gate = 0; gate < chain->size; gate++) {
    uint16_t node = find_or_add_gate(choice, translate(nodes, chain, chain->fanins[gate][0]),
                                     translate(nodes, chain, chain->fanins[gate][1]));
    nodes[LIBRARY_FIRST_GATE + gate] = node;
    unsigned place = gate;
    for (; place && circuit.gates[place - 1] > node; place--)
      circuit.gates[place] = circuit.gates[place - 1];
    circuit.gates[place] = (uint8_t)node;
  }
  circuit.output = translate(nodes, chain, function);
  return circuit;
}

static void add_circuit(Choice *choice, const Chain *chain, Truth function) {
  LibraryCircuit circuit = add_gates(choice, chain, function);
  unsigned place = choice->circuit_count++;
  for (; place && choice->circuits[place - 1].size > circuit.size; place--)
    choice->circuits[place] = choice->circuits[place - 1];
  choice->circuits[place] = circuit;
}

// UINT_MAX for a circuit that is there already or does not fit.
static unsigned price(Choice *choice, const Chain *chain, Truth function, unsigned budget) {
  unsigned before = choice->gate_count;
  add_gates(choice, chain, function);
  unsigned after = choice->gate_count;
  choice->gate_count = before;
  return after > budget || (after == before && choice->circuit_count)
             ? UINT_MAX
             : after - before + SIZE_WEIGHT * chain->size;
}

// Adds the cheapest circuit of those that are `eligible`, if any can be added.
static bool add_cheapest(const Pool *pool, const bool *eligible, Truth function, Choice *choice) {
  unsigned budget = pool->chains[0].size <= COMMON_SIZE ? COMMON_GATES : RARE_GATES;
  unsigned best = 0, lowest = UINT_MAX;
  for (unsigned i = 0; i < pool->count; i++) {
    unsigned cost =
        !eligible || eligible[i] ? price(choice, pool->chains + i, function, budget) : UINT_MAX;
    if (cost < lowest) {
      lowest = cost;
      best = i;
    }
  }
  if (lowest != UINT_MAX)
    add_circuit(choice, pool->chains + best, function);
  return lowest != UINT_MAX;
}

static void add_shallowest(const Pool *pool, unsigned max_size, unsigned late, Truth function,
                           Choice *choice) {
  unsigned depths[POOL_CAPACITY], least = UINT_MAX;
  bool eligible[POOL_CAPACITY];
  for (unsigned i = 0; i < pool->count; i++) {
    depths[i] = pool->chains[i].size <= max_size ? chain_depth(pool->chains + i, late) : UINT_MAX;
    least = depths[i] < least ? depths[i] : least;
  }
  for (unsigned i = 0; i < pool->count; i++) {
    eligible[i] = depths[i] == least;
    if (eligible[i] && price(choice, pool->chains + i, function, UINT_MAX) == UINT_MAX)
      return; // one of them is there already
  }
  add_cheapest(pool, eligible, function, choice);
}

// First the shallowest circuits, for inputs that come together and for each one coming late. Then
// as many others as fit, since each is a chance to use gates that the netlist has already.
void choose_circuits(const Pool *pool, Truth function, Choice *choice) {
  *choice = (Choice){0};
  for (unsigned slack = 0; slack < 2; slack++)
    for (unsigned late = LIBRARY_VARIABLES + 1; late--;)
      add_shallowest(pool, pool->chains[0].size + slack, late, function, choice);
  while (choice->circuit_count < MAX_CIRCUITS && add_cheapest(pool, NULL, function, choice)) {
  }
}
