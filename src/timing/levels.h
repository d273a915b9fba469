// Arrival and required times of AND gates, each of which takes one level.
#pragma once

#include "aig/aig.h"
#include "netlist/port_timing.h"

// The times around the logic, in levels. Either all are NULL or none.
typedef struct {
  uint32_t *arrivals; // per input
  uint32_t *tails;    // per output: the levels that follow it, which count towards the depth
  uint32_t *required; // per output, or NO_DEADLINE
} PortLevels;

// Takes the ports' times to be levels. There are none if `ports` is NULL or has boxes, whose delays
// are of another kind.
PortLevels port_levels_as_given(Scope *scope, const PortTiming *ports);
// For gates that will be mapped, of which a level takes about `unit`. A path through boxes counts
// with the gates that it now has before and after. The circuit has its inputs first.
PortLevels port_levels_for_mapping(Scope *scope, const Circuit *circuit, const PortTiming *ports,
                                   Time unit);
// `scope` lends memory to these two.
uint32_t circuit_timed_depth(Scope *scope, const Circuit *circuit, PortLevels ports);
bool circuit_misses_required(Scope *scope, const Circuit *circuit, PortLevels ports);

typedef struct {
  uint32_t most; // NO_DEADLINE for none
  // If not 0, an output that is within this level has it as its limit, and no other gets later.
  uint32_t held;
  PortLevels ports; // An output that misses its required time gets no later.
} DepthLimits;

static inline bool depth_limits_bind(DepthLimits limits) {
  return limits.most != NO_DEADLINE || limits.ports.required;
}
// The limit of each output, in an array that belongs to `scope`.
uint32_t *circuit_deadlines(Scope *scope, const Circuit *circuit, DepthLimits limits);

// How many gates lie on a path of more than `limits.most` levels. The inputs come first.
uint32_t circuit_late_gates(Scope *scope, const Circuit *circuit, DepthLimits limits);

// Deals out the slack among regions that begin at `bounds`: the longest path through each gate is
// stretched to its output's limit. A gate's time then exceeds its fanins' times, and is no less
// than its level unless the path is late. `late` gets, per region, whether such a path runs through
// it. Without a limit, the times are the levels.
uint32_t *circuit_budgets(Scope *scope, const Circuit *circuit, DepthLimits limits,
                          const Vec *bounds, bool *late);
