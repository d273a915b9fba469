#include "map/resub/resub.h"

#include "base/bits.h"
#include "map/network/shadow.h"

enum { ROOTS_PER_POLL = 8 };
enum { MOST_VISITS = 3 }; // of a root that keeps gaining

struct MappedResub {
  Editor *editor;
  MappedNetwork *net;
  const MappedResubOptions *options;
  Shadow shadow;

  Divisors divisors;
  Moves moves;
  Lit lits[MOST_DIVISORS]; // the divisors' shadows
  Lit root, care;          // drafts
  Node first_candidate;
  Move found[MOST_ATTEMPTS];
  bool is_stale[MOST_ATTEMPTS]; // whether there have been counter-examples since
};

MappedResub *mapped_resub_new(Scope *scope, Editor *editor, MappedNetwork *net,
                              const Supergates *supergates, Formulas *formulas) {
  const Kernels *kernels = editor->signatures->kernels;
  MappedResub *resub = NEW(scope, MappedResub);
  resub->editor = editor;
  resub->net = net;
  resub->shadow = shadow_new(scope, editor->aig, net, formulas);
  resub->divisors = divisors_new(scope, net);
  resub->moves = (Moves){.divisors = &resub->divisors,
                         .supports = supports_new(scope, kernels, &editor->random),
                         .supergates = supergates,
                         .kernels = kernels,
                         .random = &editor->random};
  return resub;
}

static void read_signatures(MappedResub *resub) {
  Editor *editor = resub->editor;
  aig_draft_rewind(editor->aig, resub->first_candidate);
  signatures_extend(editor->signatures, editor->aig->count);
  supports_start(resub->moves.supports, editor->signatures->matrix, resub->lits,
                 resub->divisors.count, resub->root, resub->care);
}

static Verdict verify(MappedResub *resub, const LocalFunction *function) {
  Editor *editor = resub->editor;
  Lit differs = aig_draft_xor(editor->aig, resub->root, shadow_draft(&resub->shadow, function));
  Lit goal = aig_draft_and(editor->aig, differs, resub->care);
  signatures_extend(editor->signatures, resub->first_candidate);
  Verdict verdict = ladder_prove(editor->ladder, goal, NULL);
  editor->ladder->stats->counterexamples += verdict == REFUTED;
  return verdict;
}

// Makes further attempts until one frees a table, which the later ones are not likely to beat.
// Returns the attempt with the best move, or `tried` if none has any.
static uint32_t best_attempt(MappedResub *resub, uint32_t *tried) {
  Moves *moves = &resub->moves;
  for (;;) {
    uint32_t best = *tried;
    for (uint32_t i = 0; i < *tried; i++)
      if (resub->found[i].kind &&
          (best == *tried || resub->found[i].merit > resub->found[best].merit))
        best = i;
    bool is_enough =
        best < *tried && (resub->found[best].kind == MOVE_TO_SIGNAL ||
                          (!moves->supergates &&
                           resub->found[best].gain > target_unit_area(resub->net->target) / 2));
    if (!is_enough && *tried < moves->count)
      best = (*tried)++;
    else if (best == *tried || !resub->is_stale[best])
      return best;
    resub->found[best] = moves_try(moves, &moves->attempts[best]);
    resub->is_stale[best] = false;
  }
}

static bool is_gain(const MappedResub *resub, const Move *move) {
  return move->gain > resub->net->target->inverter->price.area / 4;
}

// Returns NULL if no move was proved.
static const Move *find_proved_move(MappedResub *resub, LocalFunction *function) {
  Ladder *ladder = resub->editor->ladder;
  read_signatures(resub);
  moves_plan(&resub->moves);
  for (uint32_t trial = 0, tried = 0; trial < resub->options->trials && ladder_can_search(ladder);
       trial++) {
    uint32_t best = best_attempt(resub, &tried);
    if (best == tried)
      break;
    *function = move_function(&resub->moves, &resub->found[best]);
    Verdict verdict = verify(resub, function);
    if (verdict == PROVED)
      return &resub->found[best];
    if (verdict == UNDECIDED || !resub->options->refine) {
      resub->found[best].kind = MOVE_NONE;
      continue;
    }
    ladder_refine(ladder);
    read_signatures(resub);
    for (uint32_t i = 0; i < tried; i++)
      resub->is_stale[i] = true;
  }
  return NULL;
}

// Returns whether the root is worth another look.
static bool resubstitute(MappedResub *resub, Node root) {
  Editor *editor = resub->editor;
  const MappedResubOptions *options = resub->options;
  Divisors *divisors = &resub->divisors;
  divisors_collect(divisors, root, options->divisors);
  for (uint32_t i = 0; i < divisors->count; i++)
    resub->lits[i] = resub->shadow.lits.at[divisors->nodes[i]];
  aig_draft_clear(editor->aig);
  resub->root = shadow_draft(&resub->shadow, &resub->net->gates[root].local);
  resub->care = shadow_draft_care(&resub->shadow, root, options->odc_levels, options->odc_nodes);
  resub->first_candidate = editor->aig->draft_end;

  LocalFunction function;
  divisors_detach(divisors);
  const Move *move = find_proved_move(resub, &function);
  divisors_attach(divisors);
  if (!move)
    return false;

  Node first_new = editor->aig->count;
  move_make(&resub->moves, move, &function);
  shadow_follow(&resub->shadow, resub->care != LIT_TRUE);
  proof_move(editor->aig->proof, root, resub->care != LIT_TRUE, &editor->ladder->cube);
  signatures_extend(editor->signatures, first_new);
  editor->stats->replacements++;
  ladder_earn_gain(editor->ladder, is_gain(resub, move));
  if (options->patience && is_gain(resub, move))
    shapes_reward(&editor->shapes);
  return move->gain > 0 && move->kind != MOVE_TO_SIGNAL;
}

static void try_repacking(MappedResub *resub, Node root) {
  Editor *editor = resub->editor;
  Node first_new = editor->aig->count, lower = resub->net->count;
  if (!repack(resub->net, root, &resub->options->repack, &editor->random))
    return;
  shadow_follow(&resub->shadow, false);
  proof_repacking(editor->aig->proof, root);
  signatures_extend(editor->signatures, first_new);
  editor->stats->replacements++;
  // The new table may be there already, or the root may now do without it.
  if (lower < resub->net->count && ladder_can_search(editor->ladder))
    resubstitute(resub, lower);
}

// A gate's shape is its function, up to the order of its inputs, and how its fanins are used.
static uint32_t own_shape(const Gate *gate) {
  uint32_t ones = count_ones(gate->local.truth.words[0]);
  return (uint32_t)random_mix((uint64_t)min_u32(ones, WORD_BITS - ones) << 8 |
                              gate->local.count << 2 | min_u32(gate->refs, 3));
}

static bool is_worth_trying(MappedResub *resub, Node root) {
  const MappedNetwork *net = resub->net;
  Shapes *shapes = &resub->editor->shapes;
  uint32_t shape = 3 * own_shape(&net->gates[root]);
  for (uint32_t i = 0; i < net->gates[root].local.count; i++) {
    const Gate *fanin = &net->gates[net_fanin(net, root, i)];
    shape += fanin->refs == 1 && fanin->local.count ? own_shape(fanin) : 0;
  }
  vec_extend(&shapes->hashes, net->count, 0);
  shapes->hashes.at[root] = shape;
  return shapes_worth_trying(shapes, root, resub->options->patience);
}

void mapped_resub_pass(MappedResub *resub, const Lit *inputs, const MappedResubOptions *options,
                       ProofLog *proof, PhaseStats *stats) {
  Editor *editor = resub->editor;
  MappedNetwork *net = resub->net;
  resub->options = options;
  resub->moves.options = options->moves;
  const MovePricing *pricing = resub->moves.pricing = options->pricing;
  shadow_load(&resub->shadow, inputs);
  proof_begin_pass(proof, &resub->shadow);
  editor_begin_pass(editor, stats, (Walk){.patience = options->patience}, &options->effort);
  for (Node root = net->inputs + 1, end = net->count; root < end; root++) {
    if (net->gates[root].is_dead)
      continue;
    net_refresh(net, root);
    if (pricing && !pricing->visit(pricing->model, root))
      continue;
    if (options->patience && !is_worth_trying(resub, root))
      continue;
    if (stats->roots++ % ROOTS_PER_POLL == 0 && control_stopped(editor->control))
      break;
    ladder_earn_root(editor->ladder);
    for (int visit = 0; visit < MOST_VISITS && ladder_can_search(editor->ladder); visit++)
      if (!resubstitute(resub, root))
        break;
    if (!net->target->library && !net->gates[root].is_dead && options->repack.splits)
      try_repacking(resub, root);
  }
  aig_draft_clear(editor->aig);
  proof_end_pass(proof);
}
