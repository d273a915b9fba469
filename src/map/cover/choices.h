// Structural choices: a graph in which a node has one or more AND gates, all proved to compute it.
// Node 0 is constant false, nodes 1 to `inputs` are the inputs, and every node comes after the
// fanins of all its gates. The first structure is there whole; a gate of another is left out only
// where it would close a cycle, or where its node has enough.
#pragma once

#include "netlist/port_timing.h"

enum { MOST_CHOICES = 4 };

typedef struct {
  Lit fanins[2];
  bool negated; // whether the node is the complement of the gate
} Choice;

typedef struct {
  uint32_t inputs;
  Node count;
  Vec starts; // per node, and one more: where its gates begin
  Choice *gates;
  Vec fanouts; // per node: an estimate, from those that it has in each structure
  Vec outputs;
  Vec box_ends;           // per box: the nodes before this one are all that its inputs need
  Lit *images;            // per node of the circuit; LIT_NONE for those that no output needs
  struct ProofLog *proof; // NULL unless a certificate is being written
} Choices;

// `circuit` holds `structures` equivalent structures, one after the other, with their outputs in
// the same way. Its inputs are nodes 1, 2, ... `equal` has pairs of literals that are known to be
// equal. It and `ports` may be NULL.
Choices choices_new(Scope *scope, const Circuit *circuit, uint32_t structures, const Vec *equal,
                    const PortTiming *ports);
// Turns literals of the circuit into those of the choices, or into LIT_NONE.
void choices_translate(const Choices *choices, Lit *lits, uint32_t count);
