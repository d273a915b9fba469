#include "record/edits.h"

// A kept cut may have ceased to be one, and then the walk would not end at its leaves.
enum { MOST_ABOVE_CUT = 60 };

typedef struct {
  Ledger *ledger;
  const Lit *fanins;
  Node first_gate;
  Node first_new; // from here on, all gates are inside
  Cut window;
  uint32_t room; // for other gates than those, and than the chosen ones
} Walker;

static void begin_walk(Ledger *ledger) {
  node_set_reset(&ledger->seen, ledger->names.count);
  node_set_reset(&ledger->chosen, ledger->names.count);
  vec_clear(&ledger->order);
}

static bool enters(Walker *walker, Node node) {
  Cut window = walker->window;
  if (node < walker->first_gate || !node_set_insert(&walker->ledger->seen, node))
    return false;
  if (node >= walker->first_new || node_set_has(&walker->ledger->chosen, node))
    return true;
  if (window.nodes)
    return node_set_has(window.nodes, node) &&
           node_set_position(window.nodes, node) >= window.leaves;
  return walker->room && walker->room--;
}

// Lists the gates inside, from `top` down, each after its fanins.
static void walk(Walker *walker, Node top) {
  Vec *stack = &walker->ledger->stack;
  if (enters(walker, top))
    vec_push(stack, top);
  while (stack->count) {
    const Lit *fanins = &walker->fanins[2 * (size_t)vec_top(stack)];
    if (enters(walker, lit_node(fanins[0])))
      vec_push(stack, lit_node(fanins[0]));
    else if (enters(walker, lit_node(fanins[1])))
      vec_push(stack, lit_node(fanins[1]));
    else
      vec_push(&walker->ledger->order, vec_pop(stack));
  }
}

// A core may hold drafts, which have no names.
static void add_hints(const Aig *aig, Lit a, Lit b, Node first_new, const Grounds *grounds) {
  Ledger *ledger = aig->ledger;
  Walker walker = {ledger,          aig->fanins,
                   aig->inputs + 1, first_new,
                   grounds->window, grounds->leaves ? MOST_ABOVE_CUT + grounds->leaf_count : 0};
  begin_walk(ledger);
  for (uint32_t i = 0; i < grounds->leaf_count; i++)
    node_set_insert(&ledger->seen, grounds->leaves[i]);
  for (uint32_t i = 0; i < grounds->core_count; i++)
    if (grounds->core[i] < first_new)
      node_set_insert(&ledger->chosen, grounds->core[i]);
  for (uint32_t i = 0; grounds->tfo && i < grounds->tfo->nodes.nodes.count; i++)
    node_set_insert(&ledger->chosen, grounds->tfo->nodes.nodes.at[i]);
  walk(&walker, lit_node(a));
  walk(&walker, lit_node(b));
  for (uint32_t i = 0; i < ledger->chosen.nodes.count; i++)
    walk(&walker, ledger->chosen.nodes.at[i]);
  for (uint32_t i = 0; i < ledger->order.count; i++)
    ledger_hint(ledger, ledger->names.at[ledger->order.at[i]]);
}

Ledger *record_whole(Scope *parent, const Circuit *circuit) {
  Ledger *ledger = ledger_new(parent, circuit->count);
  vec_reserve(&ledger->names, circuit->count);
  for (Node node = 0; node < circuit->count; node++)
    vec_push(&ledger->names, lit_of(node));
  return ledger;
}

static Lit define_gate(const Aig *aig, Node gate) {
  return ledger_gate(aig->ledger, ledger_name(aig->ledger, aig_fanin(aig, gate, 0)),
                     ledger_name(aig->ledger, aig_fanin(aig, gate, 1)));
}

// The gates of the TFO get new names, over the replacement. Those of the exits equal the old ones.
static void rename_tfo(Aig *aig, Lit lit, const FanoutCone *tfo) {
  Ledger *ledger = aig->ledger;
  const Vec *nodes = &tfo->nodes.nodes;
  Lit *names = ledger->names.at;
  names[nodes->at[0]] = ledger_name(ledger, lit);
  for (uint32_t i = 1; i < nodes->count; i++) {
    Lit name = define_gate(aig, nodes->at[i]);
    ledger_hint(ledger, name);
    if (tfo->exits.at[i])
      ledger_pair(ledger, names[nodes->at[i]], name);
    else
      names[nodes->at[i]] = name;
  }
  for (uint32_t i = 1, pair = 0; i < nodes->count; i++)
    if (tfo->exits.at[i])
      names[nodes->at[i]] = ledger->pairs.at[2 * pair++ + 1];
}

void record_new_gates(const Aig *aig) {
  Ledger *ledger = aig->ledger;
  for (Node gate = ledger->names.count; gate < aig->count; gate++)
    vec_push(&ledger->names, aig_is_dead(aig, gate) ? LIT_FALSE : define_gate(aig, gate));
}

// The nodes that have no name yet are the replacement's new gates.
static void claim_replacement(Aig *aig, Node root, Lit lit, const Grounds *grounds) {
  Ledger *ledger = aig->ledger;
  Node first_new = ledger->names.count;
  record_new_gates(aig);
  add_hints(aig, lit_of(root), lit, first_new, grounds);
  if (grounds->tfo)
    rename_tfo(aig, lit, grounds->tfo);
  else
    ledger_pair(ledger, ledger->names.at[root], ledger_name(ledger, lit));
  ledger_claim(ledger);
}

static void claim_cascade(Aig *aig) {
  Ledger *ledger = aig->ledger;
  for (uint32_t i = 2; i < aig->pending.count; i += 2) {
    Lit gate = lit_of(aig->pending.at[i]), twin = lit_of(aig->pending.at[i + 1]);
    twin = lit_not_if(twin, aig_resolve(aig, gate) != aig_resolve(aig, twin));
    ledger_claim_twins(ledger, ledger_name(ledger, gate), ledger_name(ledger, twin));
  }
}

void record_replace(Aig *aig, Node root, Lit lit, const Grounds *grounds) {
  if (aig->ledger)
    claim_replacement(aig, root, lit, grounds);
  aig_replace(aig, root, lit);
  if (aig->ledger)
    claim_cascade(aig);
}

void record_equality(const Aig *aig, Lit a, Lit b, const Grounds *grounds) {
  add_hints(aig, a, b, aig->count, grounds);
  ledger_pair(aig->ledger, ledger_name(aig->ledger, a), ledger_name(aig->ledger, b));
  ledger_claim(aig->ledger);
}

void record_core(const Aig *aig, const Vec *core) {
  Grounds grounds = grounds_of_core(core);
  add_hints(aig, LIT_FALSE, LIT_FALSE, aig->ledger->names.count, &grounds);
}

static void restate(Ledger *ledger, const Lit *fanins, Node first_gate, const Vec *lits,
                    Lit (*make)(Ledger *, Lit, Lit, Lit)) {
  Walker walker = {ledger, fanins, first_gate, .first_new = 0};
  begin_walk(ledger);
  for (uint32_t i = 0; i < lits->count; i++)
    walk(&walker, lit_node(lits->at[i]));
  for (uint32_t i = 0; i < ledger->order.count; i++) {
    size_t gate = ledger->order.at[i];
    ledger->names.at[gate] =
        make(ledger, ledger->names.at[gate], ledger_name(ledger, fanins[2 * gate]),
             ledger_name(ledger, fanins[2 * gate + 1]));
  }
}

void record_copies(Ledger *ledger, const Lit *fanins, Node first_gate, const Vec *lits) {
  restate(ledger, fanins, first_gate, lits, ledger_copy);
}

void record_terms(Ledger *ledger, const Lit *fanins, Node first_gate, const Vec *lits) {
  restate(ledger, fanins, first_gate, lits, ledger_term_like);
}

void record_new_terms(Ledger *ledger, const Lit *fanins, Node count) {
  for (size_t gate = ledger->names.count; gate < count; gate++)
    vec_push(&ledger->names, ledger_term(ledger, ledger_name(ledger, fanins[2 * gate]),
                                         ledger_name(ledger, fanins[2 * gate + 1])));
}

Vec record_outputs(Aig *aig) {
  Vec outputs = vec_new(aig->ledger->work);
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    vec_push(&outputs, aig_resolve(aig, aig->outputs.at[i]));
  return outputs;
}
