// A few of the facts, as a small problem of their own: a variable for each class, and equations
// that say that one literal is the AND of two others. Variable 0 is false. The signals' true values
// satisfy every equation, so a pair that is equal in all solutions is equal.
#pragma once

#include "certificate/check/facts.h"

typedef struct {
  Lit gate, a, b;
  bool defines; // whether the gate's variable is new here
} Equation;

typedef struct {
  Scope *scope;
  Facts *facts;
  Vec classes; // per variable: the first signal of its class
  Vec inputs;  // the variables that no equation defines, but for variable 0
  Equation *equations;
  size_t count, capacity;
  Vec pairs;         // literals, two by two, that are to be equal
  uint32_t expanded; // variables of which all gates have been added

  Vec places; // per signal: its class's variable if it is the first, and `classes` agrees
  Vec gates;  // per equation
  Vec uses;   // per signal: its equation, if `gates` agrees
} Excerpt;

Excerpt excerpt_new(Scope *scope, Facts *facts);
void excerpt_reset(Excerpt *excerpt);
// These take signals.
void excerpt_add_gate(Excerpt *excerpt, Node gate);
void excerpt_add_pair(Excerpt *excerpt, Lit a, Lit b);
// Adds gates breadth first, until there are `size` equations. Returns false if there were no more.
bool excerpt_grow(Excerpt *excerpt, size_t size);
