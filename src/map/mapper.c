#include "map/mapper.h"

#include "map/emit.h"
#include "map/priority_cuts.h"
#include "map/select.h"

typedef struct {
  const MapJob *job;
  Cover cover;
  CutFinder *finder;
  Selector selector;
  Time *deadlines; // per output
} Mapper;

static size_t slot_count(const Cover *cover) {
  return (size_t)cover->choices->count * cover->target->phases;
}

static Cover cover_new(Scope *scope, const MapJob *job) {
  const Choices *choices = job->choices;
  const Target *target = job->target;
  Cover cover = {.target = target, .choices = choices, .most_cuts = job->effort.cuts};
  cover.words = target->size > VARIABLES_IN_WORD ? TRUTH_WORDS : 1;
  cover.cut_bytes = sizeof(NodeCut) + cover.words * sizeof(Word);
  cover.cuts = scope_alloc(scope, (size_t)choices->count * cover.most_cuts, cover.cut_bytes);
  cover.cut_counts = NEW_ZEROED(scope, uint8_t, choices->count);
  cover.slots = NEW_ARRAY(scope, Slot, slot_count(&cover));
  for (Node node = 0; node < choices->count; node++)
    for (uint32_t phase = 0; phase < target->phases; phase++) {
      Slot *slot = &cover.slots[node * target->phases + phase];
      *slot = (Slot){.required = NEVER,
                     .estimate =
                         max_u32(min_u32(choices->fanouts.at[node], 1 << 20), 1) * ESTIMATE_UNIT,
                     .cut = NO_CUT,
                     .inverts = phase && node && node <= choices->inputs};
      if (node && node <= choices->inputs)
        slot->arrival = timing_arrival(&job->timing, node - 1) +
                        (phase ? target->inverter->price.delays[0] : 0);
    }
  // As a cut, the constant has no leaves.
  seed_cut(&cover, 0, &(LocalFunction){0});
  cover.cut_counts[0] = 1;
  return cover;
}

static void seed_cuts(const Cover *cover, const Mapping *start, const Lit *images) {
  for (Node gate = start->inputs + 1; gate < start->count; gate++) {
    if (images[gate] == LIT_NONE || !mapping_has_table(start, gate))
      continue;
    Node node = lit_node(images[gate]);
    LocalFunction function = mapping_local_function(start, gate);
    bool fits = node > cover->choices->inputs &&
                cover->slots[cover_slot(cover, lit_of(node))].cut == NO_CUT;
    for (uint32_t i = 0; i < function.count && fits; i++) {
      fits = lit_node(images[lit_node(function.inputs[i])]) < node;
      function.inputs[i] = lit_map(images, function.inputs[i]);
    }
    if (!fits)
      continue;
    function.truth = truth_not_if(function.truth, lit_negated(images[gate]));
    function_simplify(&function);
    seed_cut(cover, node, &function);
  }
}

static void run_pass(Mapper *mapper, Measure measure, bool new_cuts) {
  const Cover *cover = &mapper->cover;
  const Target *target = cover->target;
  for (Node input = 1; target->phases == 2 && input <= cover->choices->inputs; input++) {
    Slot *inverted = &cover->slots[lit_not(lit_of(input))];
    inverted->flow = target->inverter->price.area * ESTIMATE_UNIT / inverted->estimate;
  }
  for (Node node = cover->choices->inputs + 1; node < cover->choices->count; node++) {
    const Slot *slots = &cover->slots[cover_slot(cover, lit_of(node))];
    if (new_cuts)
      find_cuts(mapper->finder, node,
                measure == BY_DELAY ? 0
                                    : min_i64(slots->required, slots[target->phases - 1].required));
    select_matches(&mapper->selector, node, measure);
  }
}

static void require(Slot *slot, Time time) {
  slot->refs++;
  slot->required = min_i64(slot->required, time);
}

static void require_fanins(const Cover *cover, uint32_t index) {
  const Slot *slot = &cover->slots[index];
  const Placement *placement = slot->match ? slot->match->placement : cover->target->inverter;
  uint32_t fanins[TABLE_MOST_INPUTS];
  for (uint32_t i = slot->refs ? cover_fanins(cover, index, fanins) : 0; i-- > 0;)
    require(&cover->slots[fanins[i]],
            slot->required == NEVER ? NEVER : slot->required - placement->price.delays[i]);
}

// Works out the references and the required times, and moves the estimates towards the former.
static void trace_cover(const Mapper *mapper) {
  const Cover *cover = &mapper->cover;
  const Vec *outputs = &cover->choices->outputs;
  uint32_t phases = cover->target->phases;
  for (Slot *slot = cover->slots; slot < cover->slots + slot_count(cover); slot++) {
    slot->refs = 0;
    slot->required = NEVER;
  }
  for (uint32_t i = 0; i < outputs->count; i++)
    require(&cover->slots[cover_slot(cover, outputs->at[i])], mapper->deadlines[i]);
  for (uint32_t first = (uint32_t)slot_count(cover); (first -= phases);) {
    uint32_t inverter = phases == 2 && cover->slots[first + 1].inverts;
    for (uint32_t i = 0; i < phases; i++) {
      Slot *slot = &cover->slots[first + (i ^ inverter)];
      require_fanins(cover, first + (i ^ inverter));
      slot->estimate =
          (slot->estimate + 2 * ESTIMATE_UNIT * max_u32(min_u32(slot->refs, 1 << 20), 1)) / 3;
    }
  }
}

// After the pass for delay. Outputs that share a deadline also share a later one.
static void settle_deadlines(Mapper *mapper) {
  const Cover *cover = &mapper->cover;
  const Timing *timing = &mapper->job->timing;
  const Vec *outputs = &cover->choices->outputs;
  Time latest = 0;
  for (uint32_t i = 0; i < outputs->count; i++) {
    Time arrival = cover->slots[cover_slot(cover, outputs->at[i])].arrival;
    mapper->deadlines[i] = max_i64(timing_deadline(timing, i), arrival);
    latest = max_i64(latest, mapper->deadlines[i]);
  }
  for (uint32_t i = 0; i < outputs->count && !timing->deadlines; i++)
    mapper->deadlines[i] = latest == NEVER ? NEVER : latest + latest / 100 * mapper->job->tolerance;
}

// Its first round keeps the covering, and so can only gain.
static void recover_area(Mapper *mapper, bool keeps_cover) {
  if (!keeps_cover) {
    run_pass(mapper, BY_AREA_FLOW, true);
    trace_cover(mapper);
    if (1) {
      run_pass(mapper, BY_AREA_FLOW, false);
      trace_cover(mapper);
    }
  }
  run_pass(mapper, BY_EXACT_AREA, keeps_cover);
  trace_cover(mapper);
}

Mapping *map_choices(Scope *parent, const MapJob *job) {
  Scope *work = scope_child(parent);
  Mapper mapper = {.job = job,
                   .cover = cover_new(work, job),
                   .deadlines = NEW_ARRAY(work, Time, job->choices->outputs.count)};
  mapper.finder = cut_finder_new(work, &mapper.cover);
  mapper.selector = selector_new(work, &mapper.cover);
  if (job->start)
    seed_cuts(&mapper.cover, job->start, job->start_images);
  if (job->start && 0) {
    uint32_t *refs = NEW_ZEROED(work, uint32_t, job->start->count);
    for (uint32_t i = 0; i < job->start->fanins.count; i++)
      refs[lit_node(job->start->fanins.at[i])]++;
    for (uint32_t i = 0; i < job->start->outputs.count; i++)
      refs[lit_node(job->start->outputs.at[i])]++;
    for (size_t i = 0; i < slot_count(&mapper.cover); i++)
      mapper.cover.slots[i].estimate =
          (uint32_t)((mapper.cover.slots[i].estimate * (4 - 0) + ESTIMATE_UNIT * 0) / 4);
    for (Node n = 1; n < job->start->count; n++)
      if (job->start_images[n] != LIT_NONE && refs[n])
        mapper.cover.slots[cover_slot(&mapper.cover, job->start_images[n])].estimate =
            refs[n] * ESTIMATE_UNIT;
  }
  run_pass(&mapper, timing_binds(&job->timing) ? BY_DELAY : BY_AREA_FLOW, true);
  settle_deadlines(&mapper);
  trace_cover(&mapper);
  for (uint32_t round = 0; round < job->effort.rounds; round++)
    recover_area(&mapper, round && 0);
  if (!job->effort.rounds) {
    run_pass(&mapper, BY_AREA_FLOW, false);
    trace_cover(&mapper);
    run_pass(&mapper, BY_EXACT_AREA, false);
    trace_cover(&mapper);
  }
  run_pass(&mapper, BY_EXACT_AREA, false);
  Mapping *mapping = emit_mapping(parent, &mapper.cover);
  scope_release(work);
  return mapping;
}
