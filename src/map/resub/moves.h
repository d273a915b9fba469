// The moves that the signatures allow a root of the mapped network: other fanins, and a table or
// cells over them. They are proposals, which the ladder has yet to prove.
#pragma once

#include "map/resub/divisors.h"
#include "map/target/supergates.h"

typedef struct {
  uint32_t ways;    // supports weighed per attempt
  Area temperature; // a move may seem this much better than it is, at random
} MoveOptions;

// What to keep of a cut below the root, and how many divisors may join that.
typedef struct {
  Support base;
  uint32_t room;
  uint8_t dropped; // or NO_DIVISOR
} Attempt;

typedef enum { MOVE_NONE, MOVE_TO_SIGNAL, MOVE_TO_TABLE, MOVE_TO_CELLS } MoveKind;

typedef struct {
  MoveKind kind;
  Support support;
  const Supergate *supergate;
  Area gain, merit;
} Move;

enum { MOST_ATTEMPTS = 64 };

typedef struct Moves Moves;

// Weighs and makes moves under another model than the target's prices.
typedef struct {
  void *model;
  // Precedes each root's moves. Returns whether it is worth any.
  bool (*visit)(void *model, Node root);
  // Keeps the best move over this support if it is the best so far. It would free `freed` of area,
  // and the divisors have just worked that out. `relief` and `bonus` make it seem better.
  void (*weigh)(const Moves *, const Support *, Area freed, Area relief, Area bonus, Move *best);
  void (*make)(const Moves *, const Move *);
} MovePricing;

struct Moves {
  Divisors *divisors;
  Supports *supports;
  const Supergates *supergates; // NULL for tables
  const Kernels *kernels;
  Random *random;
  MoveOptions options;
  const MovePricing *pricing; // NULL for the target's

  SupportCost present; // of the root as it is, itself included
  Attempt attempts[MOST_ATTEMPTS];
  uint32_t count;
};

// Lists the attempts for the detached root, those that promise most first.
void moves_plan(Moves *moves);
// The attempt's best move, if it has one with any merit.
Move moves_try(Moves *moves, const Attempt *attempt);
// What the root would be. Where the signatures leave a table open, it gets the shortest cover.
LocalFunction move_function(const Moves *moves, const Move *move);
// Changes the network, whose root is attached again.
void move_make(const Moves *moves, const Move *move, const LocalFunction *function);
