// The search for supports: sets of divisors on which no pattern of the root's on-set agrees with
// one of its off-set. Unlike opt/dependency.h it builds no gates, as a table takes any function.
//
// It is a covering problem with far too many rows, one per pair of patterns. So it is solved for a
// word's worth of pairs, and a solution that the signatures refute yields more pairs.
#pragma once

#include "aig/literal.h"
#include "base/random.h"
#include "base/scope.h"
#include "netlist/truth.h"

enum { MOST_DIVISORS = 248 };

typedef struct {
  uint8_t members[TRUTH_VARIABLES]; // divisors
  uint32_t count;
  Truth on, off; // their values at which the root was seen to be 1, and 0
} Support;

typedef struct Supports Supports;

Supports *supports_new(Scope *scope, const Kernels *kernels, Random *random);
// Reads the signatures, so call it again when they change. Rows are those of the literals.
void supports_start(Supports *search, Matrix matrix, const Lit *divisors, uint32_t count, Lit root,
                    Lit care);
// Fills in the two tables, and returns whether the members are a support.
bool supports_check(const Supports *search, Support *support);
// Takes out a member, with its variable of the tables, if the others are a support without it.
bool support_try_without(Support *support, uint32_t position);

// Starts looking, among the first `count` divisors, for up to `room` that make a support of `base`,
// which has been checked and is none yet.
void supports_open(Supports *search, const Support *base, uint32_t room, uint32_t count);
// Keeps a divisor from being added, until the next supports_open.
void supports_ban(Supports *search, uint32_t divisor);
// Finds as few as it can, and of those the earliest. They follow the base's members.
bool supports_next(Supports *search, Support *found);
