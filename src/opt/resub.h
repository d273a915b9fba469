// The paper's SimResub, over all roots of a pass.
#pragma once

#include "opt/editor.h"
#include "opt/window.h"

typedef struct {
  WindowLimits window;
  uint32_t new_gates;
  uint32_t breadth; // of the dependency search
  // If not 0, each search of that breadth in a large MFFC has to be earned by walking past so many
  // gates, and until then searches are narrow. So it is the rule where few roots are tried.
  uint32_t broad_one_in;
  uint32_t odc_levels, odc_nodes;
  const Lit *dont_cares; // NULL, or per output: where it may change
  uint32_t trials; // refuted candidates after which a root settles for its window's truth tables
  int least_gain;  // 0 allows moves that only restructure, and less allows moves uphill
  bool wander;     // whether ties are broken at random, rather than by level
  bool settle;     // whether moves at no gain must not add to the burden
  bool add_wires;  // whether to add a redundant input to each root, rather than to shrink it
  bool speed_up;   // whether each candidate must be earlier than its root
  bool reuse_mffc; // whether gates of the MFFC are divisors too
  bool refine;     // whether counter-examples join the signatures
} ResubOptions;

typedef struct Resub Resub;

Resub *resub_new(Scope *scope, Editor *editor);
// In a pass without signatures, the search uses window truth tables alone.
void resub_pass(Resub *resub, const ResubOptions *options);
