#include "region/mapped_rounds.h"

#include "region/mapped_account.h"

// Resubstitution goes on from a new mapping that is larger by no more than one part in this many.
enum { TOLERANCE = 100 };

// What a worker keeps from one region to the next.
typedef struct Desk {
  Studio *studio;
  NodeSet nodes;
} Desk;

typedef struct {
  Scope *scope; // a child of the worker's
  Part part;
  Cost cost;
  Lessons lessons;
  Ledger *ledger;
} Result;

typedef struct {
  MappedRounds *rounds;
  const MappedPlan *plan;
  Division division;
  Result *results;        // per job
  MappedAccount *account; // NULL unless a certificate is being written
} Round;

static void offer(Result *result, const Target *target, Mapping *mapping) {
  Cost cost = mapping_price(mapping->scope, target, mapping, &result->part.timing);
  if (cost.delay || cost.area > result->cost.area)
    return;
  result->cost = cost;
  result->part.mapping = mapping;
}

static void work_on(const Round *round, Desk *desk, Scope *scope, Result *result) {
  const MappedPlan *plan = round->plan;
  const PatternSources *sources = &round->rounds->crew->sources;
  Studio *studio = desk->studio;
  Editor *editor = studio->shop->editor;
  const Part *part = &result->part;
  const Mapping *mapping = part->mapping;
  if (plan->remaps) {
    Mapping *remapped = studio_remap(studio, scope, mapping, &part->timing,
                                     (Stimuli){sources, part->keys.at}, &plan->remap);
    remapped = mapping_arrange(scope, remapped, 0);
    offer(result, studio->target, remapped);
    Cost cost = mapping_price(scope, studio->target, remapped, &part->timing);
    if (!cost.delay && cost.area <= result->cost.area + result->cost.area / TOLERANCE)
      mapping = remapped;
  }
  if (!plan->passes || control_stopped(editor->control))
    return;
  uint64_t start = clock_nanoseconds();
  Context context = part_load_context(scope, editor->aig, &round->division, part, plan->context,
                                      &desk->nodes, studio->formulas);
  if (round->account)
    mapped_account_context(round->account, studio->witness, editor->aig, &context, &desk->nodes);
  signatures_start(editor->signatures, sources, context.keys.at);
  workshop_book(studio->shop, PHASE_LOAD, start);
  for (uint32_t pass = 0; pass < plan->passes && !control_stopped(editor->control); pass++) {
    MappedResubOptions options = plan->resub;
    if (plan->passes > 1)
      options.moves.heat =
          options.moves.heat / max_u32(plan->passes - 1, 1) * (plan->passes - 1 - pass);
    Mapping *next =
        studio_resubstitute(studio, scope, mapping, &part->timing, context.lits.at, &options);
    offer(result, studio->target, next);
    mapping = next;
  }
  result->lessons = lessons_of(result->scope, editor->signatures);
}

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  Round *round = argument;
  MappedRounds *rounds = round->rounds;
  Workshop *shop = crew_shop(rounds->crew, scope, worker, job);
  if (!rounds->desks[worker]) {
    Desk desk = {studio_new(scope, shop, rounds->target, rounds->catalog), node_set_new(scope)};
    *(rounds->desks[worker] = NEW(scope, Desk)) = desk;
  }
  Desk *desk = rounds->desks[worker];
  uint64_t start = clock_nanoseconds();
  Result *result = &round->results[job];
  result->scope = scope_child(scope);
  uint32_t region = (uint32_t)(job / round->plan->tries);
  result->part = part_extract(result->scope, &round->division, region, &desk->nodes);
  if (round->account)
    desk->studio->witness = mapped_account_open(result->scope, round->account, region,
                                                &result->part, desk->studio->formulas);
  result->cost = mapping_price(scope, rounds->target, result->part.mapping, &result->part.timing);
  uint32_t gates = result->part.mapping->count - 1 - result->part.mapping->inputs;
  workshop_book(shop, PHASE_LOAD, start);

  Scope *work = scope_child(result->scope);
  if (!control_stopped(shop->editor->control))
    work_on(round, desk, work, result);
  if (round->account)
    result->ledger =
        mapped_account_close(round->account, region, desk->studio->witness, result->part.mapping);
  scope_move(result->part.mapping->scope, result->scope);
  scope_release(work);
  trace_add(&shop->trace, (TraceSpan){"region", start, clock_nanoseconds(), worker, gates});
  shop->stats.regions++;
  control_advance(shop->editor->control, 1);
}

static Mapping *merge_results(Scope *scope, const Round *round, size_t regions) {
  uint32_t tries = round->plan->tries;
  const Part **parts = NEW_ARRAY(scope, const Part *, regions);
  for (size_t region = 0; region < regions; region++) {
    const Result *best = &round->results[region * tries];
    for (const Result *result = best, *end = best + tries; result < end; result++) {
      crew_learn(round->rounds->crew, &result->lessons);
      best = result->cost.area < best->cost.area ? result : best;
    }
    parts[region] = &best->part;
    if (round->account)
      mapped_account_write(round->account, (uint32_t)region, best->ledger,
                           round->rounds->crew->run->transcript);
  }
  Mapping *merged = parts_merge(scope, &round->division, parts);
  for (size_t job = 0; job < regions * tries; job++)
    scope_release(round->results[job].scope);
  return merged;
}

static void book(const MappedRounds *rounds, Phase phase, uint64_t start) {
  Run *run = rounds->crew->run;
  const Mapping *mapping = rounds->mapping;
  book_phase(&run->stats, &run->trace, phase,
             (TraceSpan){.start = start, .nodes = mapping->count - 1 - mapping->inputs});
}

void mapped_rounds_run(MappedRounds *rounds, const char *stage, const MappedPlan *plan) {
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(rounds->crew->scope);
  Round round = {rounds, plan,
                 division_new(scope, rounds->target, rounds->mapping, plan->region_size,
                              rounds->number % 2, plan->deadline),
                 NULL, NULL};
  if (rounds->crew->run->transcript)
    round.account = mapped_account_new(scope, &round.division);
  size_t regions = round.division.bounds.count - 1;
  round.results = NEW_ZEROED(scope, Result, regions * plan->tries);
  book(rounds, PHASE_PARTITION, start);

  crew_run(rounds->crew, stage, regions * plan->tries, run_job, &round);

  start = clock_nanoseconds();
  Mapping *merged = merge_results(scope, &round, regions);
  mapping_release(rounds->mapping);
  rounds->mapping = mapping_arrange(rounds->crew->scope, merged, ++rounds->number / 2 % 4);
  mapped_account_arranged(scope, rounds->crew->run, merged, rounds->mapping);
  scope_release(scope);
  book(rounds, PHASE_MERGE, start);
}
