// Small circuits for every function of four variables, worked out by a generator at build time.
// Functions that differ by permuting or complementing inputs and the output share one class.
#pragma once

#include <stdint.h>

enum { LIBRARY_VARIABLES = 4, LIBRARY_FIRST_GATE = 1 + LIBRARY_VARIABLES, LIBRARY_MAX_GATES = 250 };
enum { LIBRARY_MAX_SIZE = 13 }; // of one circuit

// Literals here are twice a node plus 1 for a complement. Node 0 is false, nodes 1 to 4 are the
// class's variables, and the class's gates follow, each after its fanins.
typedef struct {
  uint16_t a, b;
} LibraryGate;

// A bit for each gate of a class, counted from its first.
typedef struct {
  uint64_t words[2];
} LibraryGateSet;

// What is built on a gate.
typedef struct {
  LibraryGateSet fanouts;
  uint64_t circuits; // a bit for each of the class's circuits that has the gate
} LibraryUses;

// One way to build a class's function.
typedef struct {
  uint16_t output;                 // a literal
  uint8_t size;                    // gates in its cone
  uint8_t gates[LIBRARY_MAX_SIZE]; // their nodes, in rising order
} LibraryCircuit;

// A class's circuits share their gates, so each gate needs looking up only once per cut.
typedef struct {
  uint32_t first_gate, first_circuit;        // in library_gates and library_circuits
  uint16_t gate_count, circuit_count;        // circuits come smallest first
  uint8_t up_to_size[LIBRARY_MAX_SIZE + 1];  // how many circuits have at most so many gates
  LibraryGateSet fanouts[LIBRARY_VARIABLES]; // of the variables
} LibraryClass;

// A truth table has variable v as bit v of the minterm. The function is its class's with class
// variable k driven by variable (sources >> 2k & 3), complemented if bit k of `negations` is set,
// and the output complemented if bit 4 is.
typedef struct {
  uint8_t class_index, sources, negations;
} LibraryMatch;

extern const LibraryGate library_gates[];
extern const LibraryUses library_uses[]; // as library_gates
extern const LibraryCircuit library_circuits[];
extern const LibraryClass library_classes[];
extern const LibraryMatch library_matches[1 << 16]; // by truth table
