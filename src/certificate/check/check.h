// The certificate checker. It trusts nothing in the file, and shares no code with the optimiser.
#pragma once

#include "certificate/check/decide.h"
#include "certificate/check/record.h"

typedef struct {
  Stream stream;
  Listing miter;    // both netlists over the same inputs
  const Vec *pairs; // its literals, two by two, that are to be equal
  Control *control;
  unsigned threads; // 0 for one per core; afterwards, how many worked
  int conflict_limit;

  ClaimCounts counts;
  uint32_t open, first_open; // pairs that the certificate does not prove
  Error error;               // why not, unless it is sound and only proves something else
} CertificateCheck;

// Returns whether the certificate proves that all pairs are equal.
bool certificate_check(Scope *scope, CertificateCheck *checking);
