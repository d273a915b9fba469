#include "opt/mffc.h"

Mffc mffc_new(Scope *scope, Aig *aig) {
  return (Mffc){aig, 0, vec_new(scope), vec_new(scope), node_set_new(scope)};
}

uint32_t mffc_detach(Mffc *mffc, Node root, const Node *leaves, uint32_t count) {
  Aig *aig = mffc->aig;
  mffc->root = root;
  vec_clear(&mffc->leaves);
  for (uint32_t i = 0; i < count; i++) {
    vec_push(&mffc->leaves, leaves[i]);
    aig->refs[leaves[i]]++;
  }
  vec_clear(&mffc->gates);
  vec_push(&mffc->gates, root);
  for (uint32_t i = 0; i < mffc->gates.count; i++)
    for (int side = 0; side < 2; side++) {
      Node fanin = aig_fanin_node(aig, mffc->gates.at[i], side);
      if (!--aig->refs[fanin])
        vec_push(&mffc->gates, fanin);
    }
  return mffc->gates.count;
}

void mffc_attach(Mffc *mffc) {
  Aig *aig = mffc->aig;
  for (uint32_t i = 0; i < mffc->gates.count; i++)
    for (int side = 0; side < 2; side++)
      aig->refs[aig_fanin_node(aig, mffc->gates.at[i], side)]++;
  for (uint32_t i = 0; i < mffc->leaves.count; i++)
    aig->refs[mffc->leaves.at[i]]--;
}

uint32_t mffc_burden(const Mffc *mffc) {
  uint32_t burden = 0;
  for (uint32_t i = 0; i < mffc->gates.count; i++)
    for (int side = 0; side < 2; side++)
      burden += burden_on(mffc->aig, aig_fanin_node(mffc->aig, mffc->gates.at[i], side));
  return burden;
}

CandidateCost mffc_weigh(Mffc *mffc, Lit candidate) {
  const Aig *aig = mffc->aig;
  NodeSet *needed = &mffc->needed;
  uint32_t burden = 0;
  if (aig->refs[lit_node(candidate)])
    return (CandidateCost){0, 0};
  node_set_reset(needed, aig->capacity);
  node_set_add(needed, lit_node(candidate));
  for (uint32_t i = 0; i < needed->nodes.count; i++)
    for (int side = 0; side < 2; side++) {
      Node fanin = aig_fanin_node(aig, needed->nodes.at[i], side);
      if (aig->refs[fanin])
        burden += burden_on(aig, fanin);
      else
        node_set_insert(needed, fanin);
    }
  return (CandidateCost){needed->nodes.count, burden};
}
