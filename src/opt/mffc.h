// What a replacement frees and what it costs, by reference counts.
//
// While a root's maximum fanout-free cone is detached, its gates other than the root have no
// references, just like drafts. So a candidate costs the gates without references that it needs:
// new ones, and those that hashing finds in the cone that was to be freed.
#pragma once

#include "aig/draft.h"

typedef struct {
  Aig *aig;
  Node root;
  Vec gates;  // the root first
  Vec leaves; // held, so that the cone stops there
  NodeSet needed;
} Mffc;

// Whether the gate's MFFC is the gate alone.
static inline bool gate_is_lone(const Aig *aig, Node gate) {
  return min_u32(aig->refs[aig_fanin_node(aig, gate, 0)], aig->refs[aig_fanin_node(aig, gate, 1)]) >
         1;
}

Mffc mffc_new(Scope *scope, Aig *aig);
// Returns the cone's size, the root included. The graph must not be edited until mffc_attach.
uint32_t mffc_detach(Mffc *mffc, Node root, const Node *leaves, uint32_t count);
void mffc_attach(Mffc *mffc);
// The cost, and how much the candidate would tie down gates that have few other fanouts. Those are
// the next that could be freed, so a low burden gives moves at no gain a direction.
typedef struct {
  uint32_t cost, burden;
} CandidateCost;
CandidateCost mffc_weigh(Mffc *mffc, Lit candidate);
// That of the detached cone as it stands.
uint32_t mffc_burden(const Mffc *mffc);
static inline uint32_t mffc_cost(Mffc *mffc, Lit candidate) {
  return mffc_weigh(mffc, candidate).cost;
}

static inline uint32_t burden_on(const Aig *aig, Node node) {
  static const uint8_t shares[] = {0, 12, 6, 4, 3, 2, 2, 1, 1, 1, 1, 1, 1, 0};
  return shares[min_u32(aig->refs[node], sizeof shares - 1)] *
         ((uint32_t)aig_is_editable(aig, node) & !aig_is_output(aig, node));
}

// Drafts a gate of a candidate. One that is built through the root would close a cycle: it comes
// out as LIT_NONE, and so does whatever is built on it.
static inline Lit candidate_and(const Mffc *mffc, Lit a, Lit b) {
  if (a == LIT_NONE || b == LIT_NONE)
    return LIT_NONE;
  Lit lit = aig_draft_and(mffc->aig, a, b);
  return lit_node(lit) == mffc->root ? LIT_NONE : lit;
}

static inline Lit candidate_not_if(Lit lit, bool negate) {
  return lit == LIT_NONE ? LIT_NONE : lit_not_if(lit, negate);
}

static inline Lit candidate_or(const Mffc *mffc, Lit a, Lit b) {
  return candidate_not_if(candidate_and(mffc, candidate_not_if(a, true), candidate_not_if(b, true)),
                          true);
}

static inline Lit candidate_mux(const Mffc *mffc, Lit select, Lit then, Lit otherwise) {
  Lit when_set = candidate_and(mffc, select, then);
  Lit when_clear = candidate_and(mffc, lit_not(select), otherwise);
  return candidate_or(mffc, when_set, when_clear);
}
