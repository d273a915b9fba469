// Balancing: covers the late part of the graph with cuts, each of which becomes a balanced sum of
// products. As in a mapper, one pass finds the earliest cover, and others give back the gates that
// the deadlines do not need. Each replacement is proved by its cut's exhaustive truth table.
#pragma once

#include "opt/editor.h"
#include "opt/sums.h"

typedef struct {
  uint32_t cuts; // kept per gate, up to MOST_TIMED_CUTS
} BalanceOptions;

// Only the logic of late outputs is balanced. Their deadlines need not be within reach. If the
// latest output can be made earlier but not in time, all deadlines move by what it lacks. If it
// cannot, each output does as well as it can.
void balance_pass(Scope *scope, Editor *editor, Sums *sums, const BalanceOptions *options);
