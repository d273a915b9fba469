#include "certificate/check/round.h"

// Each thread replays each part, unless there are more than this many parts to a thread.
enum { FEW_PARTS = 2 };

void round_add_part(Round *round, Cursor cursor) {
  Node begin = round->count ? round->parts[round->count - 1].end : round->listing.first_gate;
  Node end = begin + read_below(&cursor, round->listing.count - begin + 1);
  round->parts =
      scope_reserve(round->scope, round->parts, &round->capacity, round->count + 1, sizeof(Part));
  round->parts[round->count++] = (Part){.steps = cursor, .begin = begin, .end = end};
}

typedef struct {
  Round *round;
  Checkers *checkers;
} ReplayJob;

// The jobs after the first for each part only help with its claims.
static void replay(Scope *scope, unsigned worker, size_t job, void *argument) {
  const ReplayJob *replay_job = argument;
  Round *round = replay_job->round;
  Replayer **replayer = &replay_job->checkers->replayers[worker];
  Part *part = &round->parts[job % round->count];
  if (!*replayer)
    *replayer =
        replayer_new(scope, replay_job->checkers->control, replay_job->checkers->conflict_limit);
  if (job >= round->count && part->is_replayed)
    return;
  part_replay(*replayer, part, round->listing, &round->known);
  part->is_replayed = true;
  if (job < round->count)
    part_take_result(*replayer, part);
}

typedef struct {
  const Round *round;
  Graph *graph;
  Vec images; // per node of the listing, and then per gate of one part
} Merge;

static Lit image_of(const Merge *merge, const Part *part, Lit lit) {
  if (merge->images.at[lit_node(lit)] == LIT_NONE)
    refuse(&part->steps, "the result needs a gate that its part has not exported");
  return lit_map(merge->images.at, lit);
}

static Lit build(const Merge *merge, const Part *part, const Lit *fanins) {
  return graph_and(merge->graph, image_of(merge, part, fanins[0]),
                   image_of(merge, part, fanins[1]));
}

static void merge_part(Merge *merge, const Part *part) {
  const Listing *listing = &merge->round->listing;
  merge->images.count = listing->count;
  for (size_t gate = part->begin; gate < part->end && !part->exports.count; gate++)
    merge->images.at[gate] = build(merge, part, &listing->fanins[2 * gate]);
  for (uint32_t i = 0; i < part->gates.count; i += 2)
    vec_push(&merge->images, build(merge, part, &part->gates.at[i]));
  for (uint32_t i = 0; i < part->exports.count; i += 2)
    merge->images.at[part->exports.at[i]] = image_of(merge, part, part->exports.at[i + 1]);
}

static void take_counts(Checkers *checkers) {
  for (unsigned worker = 0; worker < workers_used(checkers->workers); worker++) {
    Replayer *replayer = checkers->replayers[worker];
    if (!replayer)
      continue;
    checkers->counts.by_table += replayer->counts.by_table;
    checkers->counts.by_sat += replayer->counts.by_sat;
    checkers->counts.grown += replayer->counts.grown;
    replayer->counts = (ClaimCounts){0};
  }
}

const Lit *round_replay(Round *round, Checkers *checkers, Graph *graph) {
  size_t threads = workers_available(checkers->workers);
  workers_run(checkers->workers, round->count * (round->count > FEW_PARTS * threads ? 1 : threads),
              replay, &(ReplayJob){round, checkers});
  take_counts(checkers);
  Merge merge = {round, graph, vec_new(round->scope)};
  vec_lengthen(&merge.images, round->listing.count, LIT_NONE);
  for (Node node = 0; node < round->listing.first_gate; node++)
    merge.images.at[node] = lit_of(node);
  for (size_t i = 0; i < round->count; i++) {
    merge_part(&merge, &round->parts[i]);
    scope_release(round->parts[i].scope);
  }
  return merge.images.at;
}

static bool precedes(const Fault *a, const Fault *b) {
  return a->record != b->record ? a->record < b->record : a->step < b->step;
}

const Error *checkers_first_fault(const Checkers *checkers) {
  const Fault *first = NULL;
  for (unsigned worker = 0; worker < workers_used(checkers->workers); worker++) {
    const Replayer *replayer = checkers->replayers[worker];
    if (replayer && replayer->fault.record && (!first || precedes(&replayer->fault, first)))
      first = &replayer->fault;
  }
  return first ? &first->error : NULL;
}
