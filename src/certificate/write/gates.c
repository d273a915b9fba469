// The steps for edits of AND gates.
#include "certificate/write/log.h"

// A kept cut may have ceased to be one, and then the walk would not end at its leaves.
enum { MOST_ABOVE_CUT = 60 };

typedef struct {
  ProofLog *log;
  const Lit *fanins;
  Node first_gate;
  Node first_new; // from here on, all gates are inside
  Cut window;
  uint32_t room; // for other gates than those, and than the chosen ones
} Walker;

static void begin_walk(ProofLog *log) {
  node_set_reset(&log->seen, log->names.count);
  node_set_reset(&log->chosen, log->names.count);
  vec_clear(&log->order);
}

static bool enters(Walker *walker, Node node) {
  Cut window = walker->window;
  if (node < walker->first_gate || !node_set_insert(&walker->log->seen, node))
    return false;
  if (node >= walker->first_new || node_set_has(&walker->log->chosen, node))
    return true;
  if (window.nodes)
    return node_set_has(window.nodes, node) &&
           node_set_position(window.nodes, node) >= window.leaves;
  return walker->room && walker->room--;
}

// Lists the gates inside, from `top` down, each after its fanins.
static void walk(Walker *walker, Node top) {
  Vec *stack = &walker->log->stack;
  if (enters(walker, top))
    vec_push(stack, top);
  while (stack->count) {
    const Lit *fanins = &walker->fanins[2 * (size_t)vec_top(stack)];
    if (enters(walker, lit_node(fanins[0])))
      vec_push(stack, lit_node(fanins[0]));
    else if (enters(walker, lit_node(fanins[1])))
      vec_push(stack, lit_node(fanins[1]));
    else
      vec_push(&walker->log->order, vec_pop(stack));
  }
}

// A core may hold drafts, which have no names.
static void add_hints(const Aig *aig, Lit a, Lit b, Node first_new, const ProofHints *hints) {
  ProofLog *log = aig->proof;
  Walker walker = {
      log,       aig->fanins,   aig->inputs + 1,
      first_new, hints->window, hints->leaves ? MOST_ABOVE_CUT + hints->leaf_count : 0};
  begin_walk(log);
  for (uint32_t i = 0; i < hints->leaf_count; i++)
    node_set_insert(&log->seen, hints->leaves[i]);
  for (uint32_t i = 0; i < hints->core_count; i++)
    if (hints->core[i] < first_new)
      node_set_insert(&log->chosen, hints->core[i]);
  for (uint32_t i = 0; hints->tfo && i < hints->tfo->nodes.nodes.count; i++)
    node_set_insert(&log->chosen, hints->tfo->nodes.nodes.at[i]);
  walk(&walker, lit_node(a));
  walk(&walker, lit_node(b));
  for (uint32_t i = 0; i < log->chosen.nodes.count; i++)
    walk(&walker, log->chosen.nodes.at[i]);
  for (uint32_t i = 0; i < log->order.count; i++)
    log_hint(log, log->names.at[log->order.at[i]]);
}

ProofLog *record_whole(Scope *parent, const Circuit *circuit) {
  ProofLog *log = log_new(parent, circuit->count);
  vec_reserve(&log->names, circuit->count);
  for (Node node = 0; node < circuit->count; node++)
    vec_push(&log->names, lit_of(node));
  return log;
}

static Lit define_gate(const Aig *aig, Node gate) {
  return log_gate(aig->proof, log_name(aig->proof, aig_fanin(aig, gate, 0)),
                  log_name(aig->proof, aig_fanin(aig, gate, 1)));
}

// The gates of the TFO get new names, over the replacement. Those of the exits equal the old ones.
static void rename_tfo(Aig *aig, Lit lit, const FanoutCone *tfo) {
  ProofLog *log = aig->proof;
  const Vec *nodes = &tfo->nodes.nodes;
  Lit *names = log->names.at;
  names[nodes->at[0]] = log_name(log, lit);
  for (uint32_t i = 1; i < nodes->count; i++) {
    Lit name = define_gate(aig, nodes->at[i]);
    log_hint(log, name);
    if (tfo->exits.at[i])
      log_pair(log, names[nodes->at[i]], name);
    else
      names[nodes->at[i]] = name;
  }
  for (uint32_t i = 1, pair = 0; i < nodes->count; i++)
    if (tfo->exits.at[i])
      names[nodes->at[i]] = log->pairs.at[2 * pair++ + 1];
}

void proof_new_gates(const Aig *aig) {
  ProofLog *log = aig->proof;
  for (Node gate = log ? log->names.count : aig->count; gate < aig->count; gate++)
    vec_push(&log->names, aig_is_dead(aig, gate) ? LIT_FALSE : define_gate(aig, gate));
}

// The nodes that have no name yet are the replacement's new gates.
static void claim_replacement(Aig *aig, Node root, Lit lit, const ProofHints *hints) {
  ProofLog *log = aig->proof;
  Node first_new = log->names.count;
  proof_new_gates(aig);
  add_hints(aig, lit_of(root), lit, first_new, hints);
  if (hints->tfo)
    rename_tfo(aig, lit, hints->tfo);
  else
    log_pair(log, log->names.at[root], log_name(log, lit));
  log_claim(log);
}

static void claim_cascade(Aig *aig) {
  ProofLog *log = aig->proof;
  for (uint32_t i = 2; i < aig->pending.count; i += 2) {
    Lit gate = lit_of(aig->pending.at[i]), twin = lit_of(aig->pending.at[i + 1]);
    twin = lit_not_if(twin, aig_resolve(aig, gate) != aig_resolve(aig, twin));
    log_claim_twins(log, log_name(log, gate), log_name(log, twin));
  }
}

void proof_replace(Aig *aig, Node root, Lit lit, const ProofHints *hints) {
  if (aig->proof)
    claim_replacement(aig, root, lit, hints);
  aig_replace(aig, root, lit);
  if (aig->proof)
    claim_cascade(aig);
}

void proof_equality(const Aig *aig, Lit a, Lit b, const ProofHints *hints) {
  ProofLog *log = aig->proof;
  if (log && hints) {
    add_hints(aig, a, b, aig->count, hints);
    log_pair(log, log_name(log, a), log_name(log, b));
    log_claim(log);
  } else if (log) {
    log_claim_twins(log, log_name(log, a), log_name(log, b));
  }
}

void proof_save(const Aig *aig, const Vec *order, Vec *names, ProofPosition *position) {
  if (!aig->proof)
    return;
  *position = aig->proof->end;
  vec_fill(names, order->count, 0);
  for (uint32_t i = 0; i < order->count; i++)
    names->at[i] = aig->proof->names.at[order->at[i]];
}

void proof_restore(const Aig *aig, const Vec *names, ProofPosition position) {
  if (!aig->proof)
    return;
  aig->proof->end = position;
  aig->proof->names.count = aig->first_gate;
  vec_append(&aig->proof->names, names->at, names->count);
}

void record_core(const Aig *aig, const Vec *core) {
  ProofHints hints = hints_of_core(core);
  add_hints(aig, LIT_FALSE, LIT_FALSE, aig->proof->names.count, &hints);
}

static void restate(ProofLog *log, const Lit *fanins, Node first_gate, const Vec *lits,
                    Lit (*make)(ProofLog *, Lit, Lit, Lit)) {
  Walker walker = {log, fanins, first_gate, .first_new = 0};
  begin_walk(log);
  for (uint32_t i = 0; i < lits->count; i++)
    walk(&walker, lit_node(lits->at[i]));
  for (uint32_t i = 0; i < log->order.count; i++) {
    size_t gate = log->order.at[i];
    log->names.at[gate] = make(log, log->names.at[gate], log_name(log, fanins[2 * gate]),
                               log_name(log, fanins[2 * gate + 1]));
  }
}

void record_copies(ProofLog *log, const Lit *fanins, Node first_gate, const Vec *lits) {
  restate(log, fanins, first_gate, lits, log_copy);
}

void record_terms(ProofLog *log, const Lit *fanins, Node first_gate, const Vec *lits) {
  restate(log, fanins, first_gate, lits, log_term_like);
}

void record_new_terms(ProofLog *log, const Lit *fanins, Node count) {
  for (size_t gate = log->names.count; gate < count; gate++)
    vec_push(&log->names,
             log_term(log, log_name(log, fanins[2 * gate]), log_name(log, fanins[2 * gate + 1])));
}

Vec record_outputs(Aig *aig) {
  Vec outputs = vec_new(aig->proof->work);
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    vec_push(&outputs, aig_resolve(aig, aig->outputs.at[i]));
  return outputs;
}
