// A part of the graph with few leaves, taken out as a circuit of its own and put back as another.
// It holds gates that depend on the leaves alone, and no leaf depends on one of them.
#pragma once

#include "aig/circuit.h"
#include "opt/editor.h"

typedef struct {
  Editor *editor;
  Vec leaves, outputs;     // nodes; an output is a gate that something outside the cone uses
  Vec arrivals, deadlines; // of the same
  NodeSet nodes;           // the leaves and the gates
  Vec above, uses, stack;
  LevelQueue queue;
} Cone;

Cone cone_new(Scope *scope, Editor *editor);
// The cone on the deepest cut of the root that has at most `most_leaves`. The graph must be
// compact.
Circuit *cone_take(Scope *scope, Cone *cone, Node root, uint32_t most_leaves, uint32_t most_gates);
// Replaces the outputs by those of an equivalent circuit, within a pass of the editor. An output
// that its replacement depends on stays. Renumbers the graph.
void cone_put(Cone *cone, const Circuit *circuit);
