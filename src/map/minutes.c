#include "map/minutes.h"

// More than the tables that one repacking merges, even if some are counted twice.
enum { MOST_MERGED = 32 };

// A gate as it last was when it was shown to equal its shadow. It may have lost fanins since, or
// have got equal ones, and still follows from this.
typedef struct {
  LocalFunction function; // over signals
  Node fanins[TABLE_MOST_INPUTS];
} Fact;

struct Minutes {
  Scope *scope;
  Witness *witness;
  Ledger *ledger;
  Shadow *shadow;
  Net *net;
  Fact *facts; // per node
  size_t count, capacity;
};

static Lit name_of(const Minutes *minutes, Lit signal) {
  return ledger_name(minutes->ledger, lit_map(minutes->shadow->lits.at, signal));
}

static void hint_fact(Minutes *minutes, Node gate) {
  witness_function(minutes->witness, &minutes->facts[gate].function, NULL);
}

// Makes the gate as it is now its fact, and adds that to the next claim.
static void renew_fact(Minutes *minutes, Node gate) {
  Fact *fact = &minutes->facts[gate];
  fact->function = minutes->net->gates[gate].local;
  for (uint32_t i = 0; i < fact->function.count; i++) {
    fact->fanins[i] = lit_node(fact->function.inputs[i]);
    fact->function.inputs[i] = name_of(minutes, fact->function.inputs[i]);
  }
  ledger_pair(minutes->ledger, name_of(minutes, lit_of(gate)),
              witness_function(minutes->witness, &fact->function, NULL));
}

static void follow_new_gates(Minutes *minutes) {
  const Aig *aig = minutes->shadow->aig;
  record_new_terms(minutes->ledger, aig->fanins, aig->count);
  minutes->facts = scope_reserve(minutes->scope, minutes->facts, &minutes->capacity,
                                 minutes->net->count, sizeof(Fact));
  for (; minutes->count < minutes->net->count; minutes->count++)
    renew_fact(minutes, (Node)minutes->count);
}

// Claims that each live gate's term, over the witness's inputs, equals its shadow.
static void claim_terms(Minutes *minutes) {
  Net *net = minutes->net;
  const Vec *inputs = &minutes->witness->inputs;
  Vec terms = vec_new(minutes->scope);
  vec_append(&terms, inputs->at, inputs->count);
  vec_extend(&terms, net->count, LIT_FALSE);
  level_queue_fit(&net->queue, (Node)net->capacity);
  for (Node gate = net->inputs + 1; gate < net->count; gate++)
    if (!net->gates[gate].is_dead)
      level_queue_push(&net->queue, gate, net->gates[gate].level);
  vec_clear(&minutes->ledger->hints);
  while (net->queue.count) {
    Node gate = level_queue_pop_lowest(&net->queue);
    hint_fact(minutes, gate);
    terms.at[gate] = witness_function(minutes->witness, &net->gates[gate].local, terms.at);
    ledger_pair(minutes->ledger, name_of(minutes, lit_of(gate)), terms.at[gate]);
    ledger_claim(minutes->ledger);
  }
}

Minutes *minutes_open(Witness *witness, Shadow *shadow) {
  Ledger *ledger = shadow->aig->ledger = witness->ledger;
  Scope *scope = scope_child(ledger->work);
  Minutes *minutes = NEW(scope, Minutes);
  *minutes =
      (Minutes){scope, witness, ledger, shadow, shadow->net, .count = shadow->net->inputs + 1};
  ledger->names.count = shadow->aig->first_gate;
  follow_new_gates(minutes);
  claim_terms(minutes);
  return minutes;
}

void minutes_move(Minutes *minutes, Node root, bool used_cone, const Vec *core) {
  const Gate *gates = minutes->net->gates;
  const Node *changed = used_cone ? minutes->shadow->cone.nodes.at : &root;
  uint32_t count = used_cone ? minutes->shadow->cone.nodes.count : 1;
  record_core(minutes->shadow->aig, core);
  for (uint32_t i = 0; i < count; i++)
    hint_fact(minutes, changed[i]);
  follow_new_gates(minutes);
  for (uint32_t i = 0; i < count; i++)
    if (!gates[changed[i]].is_dead)
      renew_fact(minutes, changed[i]);
  if (!used_cone && gates[root].is_dead)
    ledger_pair(minutes->ledger, name_of(minutes, lit_of(root)),
                name_of(minutes, gates[root].forward));
  ledger_claim(minutes->ledger);
}

// The tables that were merged are those below the root that have died.
void minutes_repacking(Minutes *minutes, Node root) {
  const Gate *gates = minutes->net->gates;
  Node merged[MOST_MERGED] = {root};
  uint32_t count = 1;
  for (uint32_t i = 0; i < count; i++) {
    const Fact *fact = &minutes->facts[merged[i]];
    for (uint32_t input = 0; input < fact->function.count && count < MOST_MERGED; input++) {
      Node fanin = fact->fanins[input];
      while (gates[fanin].forward != LIT_NONE)
        fanin = lit_node(gates[fanin].forward);
      if (gates[fanin].is_dead)
        merged[count++] = fanin;
    }
  }
  while (count)
    hint_fact(minutes, merged[--count]);
  follow_new_gates(minutes);
  renew_fact(minutes, root);
  ledger_claim(minutes->ledger);
}

void minutes_close(Minutes *minutes) {
  claim_terms(minutes);
  minutes->shadow->aig->ledger = NULL;
  scope_release(minutes->scope);
}
