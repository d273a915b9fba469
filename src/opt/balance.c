#include "opt/balance.h"

#include "opt/timed_cuts.h"

// A gate with this much slack towards all late outputs gets no cuts: it is early enough to be a
// leaf of those that do.
enum { AMPLE_SLACK = 3 };
enum { FLOW_UNIT = 1 << 8, MOST_FLOW = 1 << 28, GATES_PER_POLL = 256 };

typedef struct {
  Editor *editor;
  Aig *aig;
  TimedCuts cuts;
  Vec deadlines;                    // per output
  uint32_t *required, *refs, *flow; // per node; the references are those of the cover
  Vec stack;
} Balancer;

static const TimedCut *chosen_cut(const Balancer *balancer, Node gate) {
  return timed_cut(&balancer->cuts, gate, balancer->cuts.forms[gate].cut);
}

// The required times that the late outputs alone set.
static void trace_late_outputs(const Aig *aig, uint32_t *required) {
  for (Node node = 0; node < aig->count; node++)
    required[node] = NO_DEADLINE;
  for (uint32_t i = 0; i < aig->outputs.count; i++) {
    Node node = lit_node(aig->outputs.at[i]);
    if (aig->level[node] > aig->deadlines.at[i])
      required[node] = min_u32(required[node], aig->deadlines.at[i]);
  }
  for (Node gate = aig->count; gate-- > aig->first_gate;)
    for (int side = 0; side < 2; side++) {
      uint32_t *below = &required[aig_fanin_node(aig, gate, side)];
      *below = min_u32(*below, max_u32(required[gate], 1) - 1);
    }
}

static bool find_earliest_cover(Balancer *balancer, uint32_t cuts) {
  const Aig *aig = balancer->aig;
  trace_late_outputs(aig, balancer->required);
  for (Node gate = aig->first_gate; gate < aig->count; gate++) {
    if (gate % GATES_PER_POLL == 0 && control_stopped(balancer->editor->control))
      return false;
    bool early = aig->level[gate] + AMPLE_SLACK <= balancer->required[gate];
    timed_cuts_find(&balancer->cuts, gate, early ? 0 : cuts);
  }
  return true;
}

static uint32_t lateness(uint32_t arrival, uint32_t deadline) {
  return max_u32(arrival, deadline) - deadline;
}

static void settle_deadlines(Balancer *balancer) {
  const Aig *aig = balancer->aig;
  const Form *forms = balancer->cuts.forms;
  uint32_t before = 0, after = 0;
  for (uint32_t i = 0; i < aig->outputs.count; i++) {
    Node node = lit_node(aig->outputs.at[i]);
    before = max_u32(before, lateness(aig->level[node], aig->deadlines.at[i]));
    after = max_u32(after, lateness(forms[node].arrival, aig->deadlines.at[i]));
  }
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    vec_push(&balancer->deadlines, max_u32(aig->deadlines.at[i] + (after < before ? after : 0),
                                           forms[lit_node(aig->outputs.at[i])].arrival));
}

static void require(Balancer *balancer, Node node, uint32_t time) {
  balancer->refs[node]++;
  balancer->required[node] = min_u32(balancer->required[node], time);
}

// Shares the gate's slack among its leaves: one after the other, each takes what is left.
static void require_leaves(Balancer *balancer, Node gate) {
  const TimedCut *cut = chosen_cut(balancer, gate);
  Form form = balancer->cuts.forms[gate];
  uint32_t required = balancer->required[gate], times[SUM_VARIABLES] = {0};
  if (!form.cut) {
    require(balancer, cut->leaves[0], required - 1);
    require(balancer, cut->leaves[1], required - 1);
    return;
  }
  const Sum *sum = &cut->sums[form.negated];
  for (uint32_t i = 0; i < cut->size; i++)
    times[i] = balancer->cuts.forms[cut->leaves[i]].arrival + lateness(required, form.arrival);
  for (uint32_t i = 0; i < cut->size; i++) {
    uint32_t wish = min_u32(balancer->aig->level[cut->leaves[i]], required);
    for (uint32_t step = 1; times[i] < wish; step *= 2) {
      times[i] += step;
      Weights weights;
      weights_of(times, &weights);
      if (sum_level(sum, &weights) > required) {
        times[i] -= step;
        break;
      }
    }
    require(balancer, cut->leaves[i], times[i]);
  }
}

// Works out the references and the required times of the cover.
static void trace_cover(Balancer *balancer) {
  const Aig *aig = balancer->aig;
  for (Node node = 0; node < aig->count; node++) {
    balancer->refs[node] = 0;
    balancer->required[node] = NO_DEADLINE;
  }
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    require(balancer, lit_node(aig->outputs.at[i]), balancer->deadlines.at[i]);
  for (Node gate = aig->count; gate-- > aig->first_gate;)
    if (balancer->refs[gate])
      require_leaves(balancer, gate);
}

// Takes (+1) or drops (-1) a reference to each leaf. Returns the gates that join or leave the
// cover.
static uint32_t refer(Balancer *balancer, const TimedCut *cut, int change) {
  uint32_t gates = 0;
  for (;;) {
    for (uint32_t i = 0; i < cut->size; i++) {
      Node leaf = cut->leaves[i];
      balancer->refs[leaf] += (uint32_t)change;
      if (aig_is_editable(balancer->aig, leaf) && balancer->refs[leaf] == (change > 0))
        vec_push(&balancer->stack, leaf);
    }
    if (!balancer->stack.count)
      return gates;
    Node gate = vec_pop(&balancer->stack);
    gates += balancer->cuts.forms[gate].gates;
    cut = chosen_cut(balancer, gate);
  }
}

// The new cut is taken before the old is dropped, so that what lies below both is never visited.
static int64_t exchange(Balancer *balancer, const TimedCut *old, const TimedCut *new) {
  int64_t added = refer(balancer, new, 1);
  return added - refer(balancer, old, -1);
}

static int64_t flow_of_leaves(const Balancer *balancer, const TimedCut *cut) {
  int64_t flow = 0;
  for (uint32_t i = 0; i < cut->size; i++)
    flow += balancer->flow[cut->leaves[i]];
  return flow;
}

typedef struct {
  Form form;
  uint32_t late;
  int64_t cost;
} FormCost;

static FormCost cost_of(Form form, uint32_t required, int64_t below) {
  return (FormCost){form, lateness(form.arrival, required),
                    below + (int64_t)form.gates * FLOW_UNIT};
}

static bool is_better(FormCost a, FormCost b) {
  return a.form.arrival != NO_DEADLINE && (a.late != b.late   ? a.late < b.late
                                           : a.cost != b.cost ? a.cost < b.cost
                                                              : a.form.arrival < b.form.arrival);
}

// What the cut's leaves would cost: in flow, or exactly and against those of the `old` cut.
static int64_t cost_below(Balancer *balancer, const TimedCut *old, const TimedCut *cut) {
  if (!old)
    return flow_of_leaves(balancer, cut);
  if (cut == old)
    return 0;
  int64_t gates = exchange(balancer, old, cut);
  exchange(balancer, cut, old);
  return gates * FLOW_UNIT;
}

// The cheapest form that is in time, or else the earliest.
static Form best_form(Balancer *balancer, Node gate, const TimedCut *old) {
  const TimedCuts *cuts = &balancer->cuts;
  uint32_t required = balancer->required[gate];
  FormCost best = cost_of(timed_cuts_plain_form(cuts, gate), required,
                          cost_below(balancer, old, timed_cut(cuts, gate, 0)));
  for (uint32_t index = 1; index < timed_cuts_count(cuts, gate); index++) {
    const TimedCut *cut = timed_cut(cuts, gate, index);
    if (lateness(cut->earliest, required) > best.late)
      break;
    int64_t below = old ? 0 : flow_of_leaves(balancer, cut);
    int64_t gates = min_u32(cut->sums[0].gates, cut->sums[1].gates);
    if (!old && !best.late && below + gates * FLOW_UNIT > best.cost)
      continue;
    Form forms[2];
    timed_cuts_forms(cuts, gate, index, forms);
    if (lateness(min_u32(forms[0].arrival, forms[1].arrival), required) > best.late)
      continue;
    below = old ? cost_below(balancer, old, cut) : below;
    for (int i = 0; i < 2; i++)
      if (is_better(cost_of(forms[i], required, below), best))
        best = cost_of(forms[i], required, below);
  }
  return best.form;
}

static void choose_form(Balancer *balancer, Node gate, bool exact) {
  TimedCuts *cuts = &balancer->cuts;
  const TimedCut *old = chosen_cut(balancer, gate);
  Form best = best_form(balancer, gate, exact ? old : NULL);
  cuts->forms[gate] = best;
  if (exact && old != chosen_cut(balancer, gate))
    exchange(balancer, old, chosen_cut(balancer, gate));
  int64_t flow = flow_of_leaves(balancer, chosen_cut(balancer, gate)) + best.gates * FLOW_UNIT;
  uint32_t fanouts = balancer->refs[gate] ? balancer->refs[gate] : balancer->aig->refs[gate];
  balancer->flow[gate] = (uint32_t)(flow < MOST_FLOW ? flow : MOST_FLOW) / fanouts;
}

static void recover_area(Balancer *balancer, bool exact) {
  for (Node gate = balancer->aig->first_gate; gate < balancer->aig->count; gate++)
    choose_form(balancer, gate, exact && balancer->refs[gate]);
  trace_cover(balancer);
}

static void replace_by_sum(Balancer *balancer, Node root) {
  Aig *aig = balancer->aig;
  const TimedCut *cut = chosen_cut(balancer, root);
  bool negated = balancer->cuts.forms[root].negated;
  Lit leaves[SUM_VARIABLES];
  Node nodes[SUM_VARIABLES];
  for (uint32_t i = 0; i < cut->size; i++) {
    leaves[i] = aig_resolve(aig, lit_of(cut->leaves[i]));
    nodes[i] = lit_node(leaves[i]);
  }
  Lit sum = sum_draft(negated ? ~cut->table : cut->table, aig, leaves);
  // Whatever a leaf has been merged with, a candidate that is no deeper cannot depend on the root.
  if (lit_node(sum) != root && aig_lit_level(aig, sum) <= aig->level[root])
    editor_commit(balancer->editor, root, lit_not_if(sum, negated),
                  &(ProofHints){nodes, .leaf_count = cut->size});
}

// The leaves are outputs meanwhile, or an earlier replacement could delete them.
static void build_cover(Balancer *balancer) {
  Aig *aig = balancer->aig;
  Editor *editor = balancer->editor;
  const Form *forms = balancer->cuts.forms;
  uint32_t outputs = aig->outputs.count;
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    if (balancer->refs[gate] && forms[gate].cut)
      for (uint32_t i = 0; i < chosen_cut(balancer, gate)->size; i++)
        aig_add_output(aig, lit_of(chosen_cut(balancer, gate)->leaves[i]), NO_DEADLINE);
  for (Node root; (root = editor_next_root(editor));)
    if (balancer->refs[root] && forms[root].cut)
      replace_by_sum(balancer, root);
  editor_drop_outputs(editor, outputs);
}

void balance_pass(Scope *scope, Editor *editor, Sums *sums, const BalanceOptions *options) {
  Scope *work = scope_child(scope);
  Aig *aig = editor->aig;
  Balancer balancer = {editor,
                       aig,
                       timed_cuts_new(work, aig, sums),
                       vec_new(work),
                       NEW_ARRAY(work, uint32_t, aig->count),
                       NEW_ARRAY(work, uint32_t, aig->count),
                       NEW_ZEROED(work, uint32_t, aig->count),
                       vec_new(work)};
  if (find_earliest_cover(&balancer, options->cuts)) {
    settle_deadlines(&balancer);
    trace_cover(&balancer);
    recover_area(&balancer, false);
    recover_area(&balancer, true);
    build_cover(&balancer);
  }
  scope_release(work);
}
