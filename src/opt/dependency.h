// The search for dependency functions: small circuits over the divisors whose row of bits matches
// the root's. The rows are signatures, or the window's truth tables.
//
// A divisor, or one AND or OR of two, is found by the paper's unateness scans. Larger functions are
// decomposed: a term that lies within the on-set (or the off-set) is split off, or the function is
// split on a divisor by a multiplexer or an XOR, and the rest is searched in the same way.
//
// Here the price lies in the function's gates. A table's lies in its fanins alone, so mapped
// networks look for supports instead (map/resub/supports.h). Annealing (anneal/move.h) wants one
// small move at random from the whole circuit, not the best in a window. All use the same kernels.
#pragma once

#include "opt/mffc.h"
#include "simd/simd.h"

enum { MOST_NEW_GATES = 48, MOST_CANDIDATES = 32 };

typedef struct {
  Matrix matrix;
  const Lit *lits;          // what each row stands for; NULL if rows are nodes
  const uint32_t *divisors; // operands
  uint32_t count;
  uint32_t free_count;   // the divisors after these lie in the MFFC, and serve one gate at most
  uint32_t target, care; // operands
  uint32_t most_gates;
  uint32_t most_cost; // as mffc_cost counts
  uint32_t deadline;  // the highest level of a candidate
  uint32_t breadth;   // decompositions tried at the top; each level below tries half as many
  bool settle;        // whether a candidate that saves nothing must at least not add to the burden
  bool narrow;      // whether to pass over weak terms, and split on a divisor only as a last resort
  bool keep_dearer; // whether to go on to larger candidates once there is one
} Problem;

typedef struct {
  Lit lit; // a draft or a real literal
  uint32_t cost, burden, level;
} Candidate;

typedef struct Dependency Dependency;

Dependency *dependency_new(Scope *scope, const Kernels *kernels, Mffc *mffc);
// Finds candidates for the detached root that meet the deadline. Returns how many, the cheapest
// first, then by burden and by level.
uint32_t dependency_search(Dependency *search, const Problem *problem,
                           Candidate candidates[MOST_CANDIDATES]);
// The same for the root's own fanins and one more: a divisor that is 1 wherever the root has to be.
// That connection is redundant, and may make others so.
uint32_t dependency_add_wire(Dependency *search, const Problem *problem,
                             Candidate candidates[MOST_CANDIDATES]);
