// One view of logic at rest, whether it is AND gates, tables or cells.
#pragma once

#include "netlist/mapping.h"

typedef struct {
  const Circuit *circuit;
  const Mapping *mapping; // counts instead of the circuit, unless it is NULL
} Network;

static inline Node network_count(Network network) {
  return network.mapping ? network.mapping->count : network.circuit->count;
}
static inline const Vec *network_outputs(Network network) {
  return network.mapping ? &network.mapping->outputs : &network.circuit->outputs;
}
static inline Lit network_input(Network network, uint32_t position) {
  return lit_of(network.mapping ? 1 + position : network.circuit->inputs.at[position]);
}
static inline uint32_t network_input_index(Network network, Node input) {
  return network.mapping ? input - 1 : circuit_input_index(network.circuit, input);
}
static inline bool network_is_gate(Network network, Node node) {
  return network.mapping ? mapping_is_gate(network.mapping, node)
                         : circuit_is_gate(network.circuit, node);
}
static inline uint32_t network_fanin_count(Network network, Node node) {
  if (network.mapping)
    return mapping_fanin_count(network.mapping, node);
  return circuit_is_gate(network.circuit, node) ? 2 : 0;
}
static inline const Lit *network_fanins(Network network, Node node) {
  return network.mapping ? mapping_fanins(network.mapping, node)
                         : network.circuit->fanins + 2 * (size_t)node;
}
