// The steps of one pass over a mapped network. The provers work on its shadow, so it is the
// shadow's gates that have names, and each gate of the network is shown to equal its shadow.
#include "certificate/write/log.h"

#include "map/network/shadow.h"

// More than the tables that one repacking merges, even if some are counted twice.
enum { MOST_MERGED = 32 };

// A gate as it last was when it was shown to equal its shadow. It may have lost fanins since, or
// have got equal ones, and still follows from this.
typedef struct Fact {
  LocalFunction function; // over signals
  Node fanins[TABLE_MOST_INPUTS];
} Fact;

static Lit name_of(const ProofLog *proof, Lit signal) {
  return log_name(proof, lit_map(proof->shadow->lits.at, signal));
}

static void hint_fact(ProofLog *proof, Node gate) {
  function_term(proof, &proof->facts[gate].function, NULL);
}

// Makes the gate as it is now its fact, and adds that to the next claim.
static void renew_fact(ProofLog *proof, Node gate) {
  Fact *fact = &proof->facts[gate];
  fact->function = proof->shadow->net->gates[gate].local;
  for (uint32_t i = 0; i < fact->function.count; i++) {
    fact->fanins[i] = lit_node(fact->function.inputs[i]);
    fact->function.inputs[i] = name_of(proof, fact->function.inputs[i]);
  }
  log_pair(proof, name_of(proof, lit_of(gate)), function_term(proof, &fact->function, NULL));
}

static void follow_new_gates(ProofLog *proof) {
  const Aig *aig = proof->shadow->aig;
  record_new_terms(proof, aig->fanins, aig->count);
  proof->facts = scope_reserve(proof->work, proof->facts, &proof->fact_capacity,
                               proof->shadow->net->count, sizeof(Fact));
  for (; proof->fact_count < proof->shadow->net->count; proof->fact_count++)
    renew_fact(proof, (Node)proof->fact_count);
}

// Claims that each live gate's term, over the network's inputs, equals its shadow.
static void claim_terms(ProofLog *proof) {
  MappedNetwork *net = proof->shadow->net;
  const Vec *inputs = &proof->inputs;
  Vec terms = vec_new(proof->work);
  vec_append(&terms, inputs->at, inputs->count);
  vec_extend(&terms, net->count, LIT_FALSE);
  level_queue_fit(&net->queue, (Node)net->capacity);
  for (Node gate = net->inputs + 1; gate < net->count; gate++)
    if (!net->gates[gate].is_dead)
      level_queue_push(&net->queue, gate, net->gates[gate].level);
  vec_clear(&proof->hints);
  while (net->queue.count) {
    Node gate = level_queue_pop_lowest(&net->queue);
    hint_fact(proof, gate);
    terms.at[gate] = function_term(proof, &net->gates[gate].local, terms.at);
    log_pair(proof, name_of(proof, lit_of(gate)), terms.at[gate]);
    log_claim(proof);
  }
  scope_free(terms.at);
}

void proof_begin_pass(ProofLog *proof, Shadow *shadow) {
  if (!(shadow->aig->proof = proof))
    return;
  proof->shadow = shadow;
  proof->fact_count = shadow->net->inputs + 1;
  proof->names.count = shadow->aig->first_gate;
  follow_new_gates(proof);
  claim_terms(proof);
}

void proof_move(ProofLog *proof, Node root, bool used_cone, const Vec *core) {
  if (!proof)
    return;
  const Gate *gates = proof->shadow->net->gates;
  const Node *changed = used_cone ? proof->shadow->cone.nodes.at : &root;
  uint32_t count = used_cone ? proof->shadow->cone.nodes.count : 1;
  record_core(proof->shadow->aig, core);
  for (uint32_t i = 0; i < count; i++)
    hint_fact(proof, changed[i]);
  follow_new_gates(proof);
  for (uint32_t i = 0; i < count; i++)
    if (!gates[changed[i]].is_dead)
      renew_fact(proof, changed[i]);
  if (!used_cone && gates[root].is_dead)
    log_pair(proof, name_of(proof, lit_of(root)), name_of(proof, gates[root].forward));
  log_claim(proof);
}

// The tables that were merged are those below the root that have died.
void proof_repacking(ProofLog *proof, Node root) {
  if (!proof)
    return;
  const Gate *gates = proof->shadow->net->gates;
  Node merged[MOST_MERGED] = {root};
  uint32_t count = 1;
  for (uint32_t i = 0; i < count; i++) {
    const Fact *fact = &proof->facts[merged[i]];
    for (uint32_t input = 0; input < fact->function.count && count < MOST_MERGED; input++) {
      Node fanin = fact->fanins[input];
      while (gates[fanin].forward != LIT_NONE)
        fanin = lit_node(gates[fanin].forward);
      if (gates[fanin].is_dead)
        merged[count++] = fanin;
    }
  }
  while (count)
    hint_fact(proof, merged[--count]);
  follow_new_gates(proof);
  renew_fact(proof, root);
  log_claim(proof);
}

void proof_end_pass(ProofLog *proof) {
  if (!proof)
    return;
  claim_terms(proof);
  proof->shadow->aig->proof = NULL;
}
