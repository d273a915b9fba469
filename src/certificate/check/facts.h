// What is known while a part is replayed. The signals are the nodes of a listing, and then the
// gates that the part defines. A signal's function of the inputs never changes, so whatever is true
// of it stays true. Signals that have been proved equal or complementary form a class.
#pragma once

#include "certificate/check/graph.h"

typedef struct {
  Listing listing;
  Vec gates;   // two fanins for each signal beyond the listing
  Vec parents; // per signal: an equal literal of a signal that is no later
  Vec rings;   // per signal: the next of its class, all the way round
  Vec united;  // the signals that are not alone
} Facts;

Facts facts_new(Scope *scope);
// Forgets everything, in a time that does not depend on the size of the listing.
void facts_reset(Facts *facts, Listing listing);
Lit facts_define(Facts *facts, Lit a, Lit b);
// The literal of the class's first signal that equals `lit`.
Lit facts_find(Facts *facts, Lit lit);
// The two must be equal.
void facts_unite(Facts *facts, Lit a, Lit b);

static inline Node facts_count(const Facts *facts) {
  return facts->listing.count + facts->gates.count / 2;
}
static inline const Lit *facts_fanins(const Facts *facts, size_t gate) {
  return gate < facts->listing.count ? &facts->listing.fanins[2 * gate]
                                     : &facts->gates.at[2 * (gate - facts->listing.count)];
}
