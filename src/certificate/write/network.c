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

static Lit name_of(const ProofLog *log, Lit signal) {
  return log_name(log, lit_map(log->shadow->lits.at, signal));
}

static void hint_fact(ProofLog *log, Node gate) {
  function_term(log, &log->facts[gate].function, NULL);
}

// Makes the gate as it is now its fact, and adds that to the next claim.
static void renew_fact(ProofLog *log, Node gate) {
  Fact *fact = &log->facts[gate];
  fact->function = log->shadow->net->gates[gate].local;
  for (uint32_t i = 0; i < fact->function.count; i++) {
    fact->fanins[i] = lit_node(fact->function.inputs[i]);
    fact->function.inputs[i] = name_of(log, fact->function.inputs[i]);
  }
  log_pair(log, name_of(log, lit_of(gate)), function_term(log, &fact->function, NULL));
}

static void follow_new_gates(ProofLog *log) {
  const Aig *aig = log->shadow->aig;
  record_new_terms(log, aig->fanins, aig->count);
  log->facts = scope_reserve(log->work, log->facts, &log->fact_capacity, log->shadow->net->count,
                             sizeof(Fact));
  for (; log->fact_count < log->shadow->net->count; log->fact_count++)
    renew_fact(log, (Node)log->fact_count);
}

// Claims that each live gate's term, over the network's inputs, equals its shadow.
static void claim_terms(ProofLog *log) {
  MappedNetwork *net = log->shadow->net;
  const Vec *inputs = &log->inputs;
  Vec terms = vec_new(log->work);
  vec_append(&terms, inputs->at, inputs->count);
  vec_extend(&terms, net->count, LIT_FALSE);
  level_queue_fit(&net->queue, (Node)net->capacity);
  for (Node gate = net->inputs + 1; gate < net->count; gate++)
    if (!net->gates[gate].is_dead)
      level_queue_push(&net->queue, gate, net->gates[gate].level);
  vec_clear(&log->hints);
  while (net->queue.count) {
    Node gate = level_queue_pop_lowest(&net->queue);
    hint_fact(log, gate);
    terms.at[gate] = function_term(log, &net->gates[gate].local, terms.at);
    log_pair(log, name_of(log, lit_of(gate)), terms.at[gate]);
    log_claim(log);
  }
  scope_free(terms.at);
}

void proof_begin_pass(ProofLog *log, Shadow *shadow) {
  if (!(shadow->aig->proof = log))
    return;
  log->shadow = shadow;
  log->fact_count = shadow->net->inputs + 1;
  log->names.count = shadow->aig->first_gate;
  follow_new_gates(log);
  claim_terms(log);
}

void proof_move(ProofLog *log, Node root, bool used_cone, const Vec *core) {
  if (!log)
    return;
  const Gate *gates = log->shadow->net->gates;
  const Node *changed = used_cone ? log->shadow->cone.nodes.at : &root;
  uint32_t count = used_cone ? log->shadow->cone.nodes.count : 1;
  record_core(log->shadow->aig, core);
  for (uint32_t i = 0; i < count; i++)
    hint_fact(log, changed[i]);
  follow_new_gates(log);
  for (uint32_t i = 0; i < count; i++)
    if (!gates[changed[i]].is_dead)
      renew_fact(log, changed[i]);
  if (!used_cone && gates[root].is_dead)
    log_pair(log, name_of(log, lit_of(root)), name_of(log, gates[root].forward));
  log_claim(log);
}

// The tables that were merged are those below the root that have died.
void proof_repacking(ProofLog *log, Node root) {
  if (!log)
    return;
  const Gate *gates = log->shadow->net->gates;
  Node merged[MOST_MERGED] = {root};
  uint32_t count = 1;
  for (uint32_t i = 0; i < count; i++) {
    const Fact *fact = &log->facts[merged[i]];
    for (uint32_t input = 0; input < fact->function.count && count < MOST_MERGED; input++) {
      Node fanin = fact->fanins[input];
      while (gates[fanin].forward != LIT_NONE)
        fanin = lit_node(gates[fanin].forward);
      if (gates[fanin].is_dead)
        merged[count++] = fanin;
    }
  }
  while (count)
    hint_fact(log, merged[--count]);
  follow_new_gates(log);
  renew_fact(log, root);
  log_claim(log);
}

void proof_end_pass(ProofLog *log) {
  if (!log)
    return;
  claim_terms(log);
  log->shadow->aig->proof = NULL;
}
