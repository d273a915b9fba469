#include "opt/resub.h"

#include "opt/dependency.h"
#include "sim/fanout_cone.h"
#include "sim/repeats.h"

// A broad search costs little more than a narrow one unless the MFFC has this many gates.
enum { LARGE_MFFC = 4 };
enum { FIRST_BROAD_ROOTS = 100 }; // that each pass is given to start with

struct Resub {
  Editor *editor;
  const ResubOptions *options;
  Window window;
  FanoutCone cone;
  Repeats repeats;
  Dependency *search;
  Candidate candidates[MOST_CANDIDATES];
  uint32_t deadline;
  bool narrow;
  int64_t next_broad;       // the first root that may have a broad search
  Lit care;                 // LIT_TRUE unless observability don't-cares are in use
  Vec rows, lits, operands; // of the window's truth tables
};

Resub *resub_new(Scope *scope, Editor *editor) {
  Resub *resub = NEW(scope, Resub);
  resub->editor = editor;
  resub->window = window_new(scope, editor->aig);
  resub->cone = fanout_cone_new(scope);
  resub->repeats = repeats_new(scope);
  resub->search = dependency_new(scope, editor->signatures->kernels, &editor->mffc);
  resub->rows = resub->lits = resub->operands = vec_new(scope);
  return resub;
}

static Problem problem_for_window(const Resub *resub) {
  const ResubOptions *options = resub->options;
  const Window *window = &resub->window;
  return (Problem){.count = options->reuse_mffc ? window->divisors.count : window->free_count,
                   .free_count = window->free_count,
                   .most_gates = options->new_gates,
                   .most_cost =
                       (uint32_t)((int)resub->editor->mffc.gates.count - options->least_gain),
                   .deadline = resub->deadline,
                   .breadth = resub->narrow ? 1 : options->breadth,
                   .narrow = resub->narrow,
                   .settle = options->settle,
                   .keep_dearer = !options->refine};
}

// Returns the number of candidates. The one to try first comes first.
static uint32_t search(Resub *resub, const Problem *problem) {
  Candidate *candidates = resub->candidates;
  uint32_t count = resub->options->add_wires
                       ? dependency_add_wire(resub->search, problem, candidates)
                       : dependency_search(resub->search, problem, candidates);
  if (!resub->options->wander || !count)
    return count;
  uint32_t ties = 1;
  while (ties < count && candidates[ties].cost == candidates[0].cost)
    ties++;
  Candidate first = candidates[0],
            *chosen = &candidates[random_below(&resub->editor->random, ties)];
  candidates[0] = *chosen;
  *chosen = first;
  return count;
}

// What is found here is proved already: the tables are exhaustive over the window's cut.
static Lit search_tables(Resub *resub, Node root, uint32_t window_nodes) {
  const Aig *aig = resub->editor->aig;
  Window *window = &resub->window;
  Tables *tables = resub->editor->ladder->tables;
  if (window->leaves > TABLE_MAX_LEAVES)
    return LIT_NONE;
  tables_reset(tables);
  vec_reserve(&resub->rows, window_nodes);
  vec_reserve(&resub->lits, TABLE_FIRST_GATE + window_nodes);
  uint32_t *rows = resub->rows.at;
  resub->lits.at[0] = LIT_FALSE;
  window_sort_cone(window, aig);
  for (uint32_t i = 0; i < window_nodes; i++) {
    Node node = i - window->leaves < window->cone.count ? window->cone.at[i - window->leaves]
                                                        : window->nodes.nodes.at[i];
    uint32_t *row = &rows[node_set_position(&window->nodes, node)];
    *row =
        i < window->leaves
            ? lit_of(1 + i)
            : tables_add_gate(
                  tables, lit_map(rows, node_set_operand(&window->nodes, aig_fanin(aig, node, 0))),
                  lit_map(rows, node_set_operand(&window->nodes, aig_fanin(aig, node, 1))));
    resub->lits.at[lit_node(*row)] = lit_of(node);
  }
  Problem problem = problem_for_window(resub);
  vec_reserve(&resub->operands, problem.count);
  for (uint32_t i = 0; i < problem.count; i++)
    resub->operands.at[i] = lit_map(rows, node_set_operand(&window->nodes, window->divisors.at[i]));
  problem.matrix = tables_compute(tables, window->leaves);
  problem.lits = resub->lits.at;
  problem.divisors = resub->operands.at;
  problem.target = rows[node_set_position(&window->nodes, root)];
  problem.care = LIT_TRUE;
  return search(resub, &problem) ? resub->candidates[0].lit : LIT_NONE;
}

// The paper's Verify: the candidate is legal if it never differs from the root where that matters.
static Verdict verify(Resub *resub, Node root, Lit candidate, Node first_unsimulated) {
  Editor *editor = resub->editor;
  Lit differs = aig_draft_xor(editor->aig, lit_of(root), candidate);
  Lit goal = aig_draft_and(editor->aig, differs, resub->care);
  signatures_extend(editor->signatures, first_unsimulated);
  Cut cut = {&resub->window.nodes, resub->window.leaves};
  Verdict verdict = ladder_prove(editor->ladder, goal, &cut);
  editor->ladder->stats->counterexamples += verdict == REFUTED;
  return verdict;
}

// PROVED with a candidate, REFUTED if the signatures allow none, or UNDECIDED if effort ran out.
static Verdict search_signatures(Resub *resub, Node root, Lit *found) {
  Editor *editor = resub->editor;
  Node first_candidate = editor->aig->draft_end;
  Problem problem = problem_for_window(resub);
  problem.divisors = resub->window.divisors.at;
  problem.target = lit_of(root);
  problem.care = resub->care;
  for (uint32_t trial = 0; trial < resub->options->trials; trial++) {
    aig_draft_rewind(editor->aig, first_candidate);
    signatures_extend(editor->signatures, editor->aig->count);
    problem.matrix = editor->signatures->matrix;
    uint32_t count = search(resub, &problem);
    if (!count)
      return REFUTED;
    Verdict verdict = REFUTED;
    for (uint32_t i = 0; i < (resub->options->refine ? 1 : count) && verdict == REFUTED; i++) {
      *found = resub->candidates[i].lit;
      verdict = verify(resub, root, *found, first_candidate);
    }
    if (verdict != REFUTED || !resub->options->refine)
      return verdict;
    ladder_refine(editor->ladder);
  }
  return UNDECIDED;
}

// The TFO joins the window's cut, so that truth tables can prove candidates that rely on it.
static void draft_care_set(Resub *resub, Node root) {
  Aig *aig = resub->editor->aig;
  resub->care = LIT_TRUE;
  if (!resub->options->odc_levels)
    return;
  fanout_cone_collect(&resub->cone, aig, root, resub->options->odc_levels,
                      resub->options->odc_nodes);
  resub->cone.dont_cares = resub->options->dont_cares;
  resub->care = fanout_cone_draft_miter(&resub->cone, aig);
  node_set_fit(&resub->window.nodes, aig->capacity);
  for (uint32_t i = 1; i < resub->cone.nodes.nodes.count; i++)
    node_set_add(&resub->window.nodes, resub->cone.nodes.nodes.at[i]);
}

// Under don't-cares the inner nodes of the TFO take on new functions.
static void forget_tfo(Resub *resub) {
  for (uint32_t i = 0; i < resub->cone.nodes.nodes.count; i++)
    if (!resub->cone.exits.at[i])
      cnf_forget(resub->editor->ladder->cnf, resub->cone.nodes.nodes.at[i]);
}

static void keep_early_divisors(Window *window, const Aig *aig, uint32_t deadline) {
  uint32_t kept = 0, free_count = 0;
  for (uint32_t i = 0; i < window->divisors.count; i++)
    if (aig_lit_level(aig, window->divisors.at[i]) < deadline) {
      window->divisors.at[kept++] = window->divisors.at[i];
      free_count += i < window->free_count;
    }
  window->divisors.count = kept;
  window->free_count = free_count;
}

// The highest level of a candidate.
static uint32_t deadline_of(const Resub *resub, Node root) {
  const Aig *aig = resub->editor->aig;
  return resub->options->speed_up ? aig->level[root] - 1 : aig_deadline(aig, root);
}

static void ration_breadth(Resub *resub, Node root) {
  resub->narrow = root < resub->next_broad;
  if (!resub->narrow && resub->editor->mffc.gates.count >= LARGE_MFFC)
    resub->next_broad += resub->options->broad_one_in;
}

static void sim_resub(Resub *resub, Node root) {
  Editor *editor = resub->editor;
  Window *window = &resub->window;
  window_cut(window, editor->aig, root, resub->options->window);
  mffc_detach(&editor->mffc, root, window->nodes.nodes.at, window->leaves);
  window_collect_divisors(window, &editor->mffc, resub->options->window);
  ration_breadth(resub, root);
  uint32_t window_nodes = window->nodes.nodes.count;
  resub->deadline = deadline_of(resub, root);
  if (resub->options->speed_up)
    keep_early_divisors(window, editor->aig, resub->deadline);
  if (resub->options->wander)
    random_shuffle(&editor->random, window->divisors.at, window->free_count);

  Lit candidate = LIT_NONE;
  Verdict verdict = UNDECIDED;
  if (editor->simulated && ladder_can_search(editor->ladder)) {
    draft_care_set(resub, root);
    verdict = search_signatures(resub, root, &candidate);
  }
  if (verdict == UNDECIDED)
    candidate = search_tables(resub, root, window_nodes);
  mffc_attach(&editor->mffc);
  if (verdict == REFUTED || candidate == LIT_NONE)
    return;

  ProofHints hints = verdict == PROVED && editor->ladder->last_rung != RUNG_TABLE
                         ? hints_of_core(&editor->ladder->cube)
                         : (ProofHints){.window = {&window->nodes, window->leaves}};
  if (verdict == PROVED && resub->care != LIT_TRUE) {
    forget_tfo(resub);
    hints.tfo = &resub->cone;
  }
  int32_t saved = editor_commit(editor, root, candidate, &hints);
  gate_index_follow(&window->index);
  if (verdict == PROVED && saved > 0)
    ladder_earn_gain(editor->ladder, (uint32_t)saved);
}

void resub_pass(Resub *resub, const ResubOptions *options) {
  Editor *editor = resub->editor;
  // Then only an equal node can save a lone root, and half of all roots need no window.
  bool lone_needs_equal = editor->simulated && !editor->walk.skip_lone && options->least_gain > 0 &&
                          !options->odc_levels;
  gate_index_build(&resub->window.index);
  if (lone_needs_equal)
    repeats_find(&resub->repeats, editor->signatures);
  resub->options = options;
  resub->next_broad = editor->next_root - (int64_t)FIRST_BROAD_ROOTS * options->broad_one_in;
  for (Node root; (root = editor_next_root(editor));) {
    ladder_earn_root(editor->ladder);
    if (!lone_needs_equal || !gate_is_lone(editor->aig, root) || repeats_has(&resub->repeats, root))
      sim_resub(resub, root);
  }
}
