// Cut rewriting: replaces the logic above a four-leaf cut by the library circuit that makes the
// best use of the gates already there. It is proved by the cut's exhaustive truth table.
#pragma once

#include "opt/editor.h"

typedef struct {
  int least_gain; // 0 allows moves that only restructure, and less allows moves uphill
  bool wander;    // whether ties are broken at random, rather than by level
} RewriteOptions;

typedef struct Rewriter Rewriter;

Rewriter *rewriter_new(Scope *scope, Editor *editor);
void rewrite_pass(Rewriter *rewriter, const RewriteOptions *options);
