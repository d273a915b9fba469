// Exhaustive truth tables over a cut. They can prove a goal but not refute it, since the leaves
// may not be able to take all their values.
#pragma once

#include "aig/aig.h"
#include "prove/verdict.h"
#include "simd/simd.h"

// Beyond this a table costs more than a search does.
enum { TABLE_MAX_LEAVES = 12 };

// The nodes from position `leaves` on are inside the cut; all others are its leaves.
typedef struct {
  const NodeSet *nodes;
  uint32_t leaves;
} Cut;

typedef struct {
  Scope *scope;
  const Kernels *kernels;
  Matrix matrix;
  size_t capacity;
  Vec operands; // two per row
  NodeSet cone;
  Vec stack, rows;
} Tables;

// Row 0 is false, row 1 + i is variable i, and gates follow.
enum { TABLE_FIRST_GATE = 1 + TABLE_MAX_LEAVES };

Tables *tables_new(Scope *scope, const Kernels *kernels);
// Starts a set of tables. Add gates, then compute.
void tables_reset(Tables *tables);
// Returns the gate's operand.
uint32_t tables_add_gate(Tables *tables, uint32_t a, uint32_t b);
Matrix tables_compute(Tables *tables, uint32_t variables);

// Drafts count as inside the cut.
Verdict tables_prove(Tables *tables, const Aig *aig, Lit goal, Cut cut);
