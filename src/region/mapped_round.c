// A round over tables or cells.
#include "region/kind.h"

#include "map/network/arrange.h"
#include "region/context.h"
#include "region/white_boxes.h"

// Resubstitution goes on from a new mapping that is larger by no more than one part in this many.
enum { TOLERANCE = 100 };

static void deal_out_slack(Scope *scope, Round *round) {
  Partition *partition = &round->partition;
  const Run *run = round->driver->run;
  Timing timing = {.deadline = round->plan->mapped.deadline, .ports = run->ports};
  partition->budgets = mapping_budgets(scope, &round->driver->target->model,
                                       partition->design.mapping, &timing, &partition->bounds);
  partition->white_boxes = white_boxes_new(scope, partition->design.mapping, run->ports);
}

// Keeps the mapping if it is in time and no larger. Returns its area, or NEVER if it is late.
static Area offer(RegionTry *result, const Target *target, Mapping *mapping) {
  Cost cost = mapping_price(mapping->scope, &target->model, mapping, &result->part.timing);
  if (!cost.delay && cost.area <= result->size) {
    result->size = cost.area;
    result->part.mapping = mapping;
  }
  return cost.delay ? NEVER : cost.area;
}

static void improve(const Round *round, MappedOptimizer *mapped, Scope *scope, RegionTry *result) {
  const MappedWork *plan = &round->plan->mapped;
  const PatternSources *sources = &round->driver->sources;
  Editor *editor = mapped->base->editor;
  const Part *part = &result->part;
  const Mapping *mapping = part->mapping;
  if (plan->remaps) {
    Mapping *remapped = mapped_remap(mapped, scope, mapping, &part->timing,
                                     (Stimuli){sources, part->keys.at}, &plan->remap);
    if (!remapped)
      return;
    remapped = mapping_arrange(scope, remapped, 0);
    Area area = offer(result, mapped->target, remapped);
    if (area <= result->size + result->size / TOLERANCE)
      mapping = remapped;
  }
  if (!plan->passes || control_stopped(editor->control))
    return;
  uint64_t start = clock_nanoseconds();
  Context context =
      part_load_context(scope, editor->aig, &round->partition, part, round->plan->context,
                        &mapped->nodes, mapped->formulas, result->proof);
  signatures_start(editor->signatures, sources, context.keys.at);
  result->is_simulated = true;
  optimizer_book(mapped->base, PHASE_LOAD, start);
  for (uint32_t pass = 0; pass < plan->passes && !control_stopped(editor->control); pass++) {
    MappedResubOptions options = plan->resub;
    if (plan->passes > 1)
      options.moves.temperature =
          options.moves.temperature / (plan->passes - 1) * (plan->passes - 1 - pass);
    LoadedRegion region = options.region ? *options.region : (LoadedRegion){0};
    region.first = round->partition.bounds.at[result->region];
    region.keys = &part->keys;
    options.region = options.region ? &region : NULL;
    Mapping *next = mapped_resubstitute(mapped, scope, mapping, &part->timing, context.lits.at,
                                        &part->through_boxes, &options);
    // What an unfinished pass has reached could be better than the end of it, by chance. Then a
    // later stop would give a worse result.
    if (control_stopped(editor->control))
      break;
    offer(result, mapped->target, next);
    if (options.region) // There each move has paid for its area.
      result->part.mapping = next;
    mapping = next;
  }
}

static uint64_t work(const Round *round, DriverThread *thread, RegionTry *result) {
  const Driver *driver = round->driver;
  Optimizer *optimizer = thread->optimizer;
  if (!thread->mapped)
    thread->mapped =
        mapped_optimizer_new(optimizer->scope, optimizer, driver->target, driver->supergates);
  MappedOptimizer *mapped = thread->mapped;
  uint64_t start = clock_nanoseconds();
  Part *part = &result->part;
  *part = part_extract(result->scope, &round->partition, result->region, &mapped->nodes);
  proof_load_mapped(mapped->proof = result->proof, mapped->formulas, part->mapping, &part->keys);
  result->size =
      mapping_price(result->scope, &driver->target->model, part->mapping, &part->timing).area;
  optimizer_book(optimizer, PHASE_LOAD, start);

  Scope *scope = scope_child(result->scope);
  if (!control_stopped(optimizer->editor->control))
    improve(round, mapped, scope, result);

  uint64_t done = clock_nanoseconds();
  proof_close_mapped(result->proof, part->mapping);
  scope_move(part->mapping->scope, result->scope);
  scope_release(scope);
  return done;
}

typedef struct {
  Mapping *whole;
  Lit *images;
} MappedMerger;

static void *new_merger(Scope *scope, const Round *round) {
  const Mapping *old = round->partition.design.mapping;
  MappedMerger *merger = NEW(scope, MappedMerger);
  *merger = (MappedMerger){mapping_new(scope, old->library, old->inputs),
                           NEW_ARRAY(scope, Lit, old->count)};
  for (Node input = 0; input <= old->inputs; input++)
    merger->images[input] = lit_of(input);
  return merger;
}

static void merge(void *argument, const Round *round, const RegionTry *result) {
  const MappedMerger *merger = argument;
  part_merge(merger->whole, merger->images, &round->partition, result->region, &result->part);
}

static Design finish(void *argument, const Round *round, unsigned variant) {
  const MappedMerger *merger = argument;
  Mapping *old = round->partition.design.mapping;
  for (uint32_t i = 0; i < old->outputs.count; i++)
    vec_push(&merger->whole->outputs, lit_map(merger->images, old->outputs.at[i]));
  mapping_release(old);
  Design design = {.mapping = mapping_arrange(round->driver->scope, merger->whole, variant)};
  if (design.mapping->fanins.count !=
      merger->whole->fanins.count) // Arranging has simplified tables.
    certificate_bridge(round->driver->run->certificate, (Network){NULL, merger->whole},
                       design_network(design));
  return design;
}

const RoundKind *mapped_round(void) {
  static const RoundKind kind = {deal_out_slack, work, new_merger, merge, finish};
  return &kind;
}
