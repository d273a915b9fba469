// Equivalence of two netlists: matching their ports, the miter, and what to say of a difference.
#pragma once

#include "run/report.h"

#include "certificate/check/record.h"
#include "io/stream/warnings.h"
#include "verify/equivalence.h"

typedef struct {
  const Netlist *a, *b;
  const Patterns *patterns;        // over the inputs of a's logic; may be NULL
  Patterns **saved;                // receives those and all counter-examples; may be NULL
  Sink *matches;                   // receives the gates proved equal; may be NULL
  Stream *certificate;             // takes the place of the search, and of those three; may be NULL
  Warnings *warnings;              // may be NULL
  char reason[ERROR_MESSAGE_SIZE]; // set unless they are equivalent
} Comparison;

// Adds the verdict, and any difference, to `report`. Fails if the ports cannot be matched.
EquivalenceVerdict verify_netlists(Scope *scope, Run *run, Comparison *comparison, Report report);
