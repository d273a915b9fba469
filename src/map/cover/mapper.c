#include "map/cover/mapper.h"

#include "map/cover/emit.h"
#include "map/cover/priority_cuts.h"
#include "map/cover/select.h"
#include "map/cover/stages.h"

enum { MOST_ESTIMATED = 1 << 20 };
enum { TEMPERATURE_SCALE = 5 }; // The temperature starts at this part of a simple gate's area.
// A block's cuts stay in a core's cache. A graph of fewer blocks is not worth waking threads for.
enum { BLOCK_SIZE = 1024, LEAST_BLOCKS = 4 };

typedef struct {
  const MapJob *job;
  Cover cover;
  Stages stages;       // if there are workers
  CutFinder **finders; // per worker
  Selector selector;
  Time *deadlines; // per output
} Mapper;

typedef struct {
  Mapper *mapper;
  Measure measure;
  bool new_cuts;
  uint32_t first_run;
} Pass;

static size_t slot_count(const Cover *cover) {
  return (size_t)cover->choices->count * cover->target->phases;
}

static Cover cover_new(Scope *scope, const MapJob *job) {
  const Choices *choices = job->choices;
  const Target *target = job->target;
  Cover cover = {.target = target, .choices = choices, .most_cuts = job->effort.cuts};
  cover.words = target->size > VARIABLES_IN_WORD ? TRUTH_WORDS : 1;
  cover.table_offset = sizeof(NodeCut) + (target->size + target->size % 2) * sizeof(Node);
  cover.cut_bytes = cover.table_offset + cover.words * sizeof(Word);
  cover.cuts = scope_alloc(scope, (size_t)choices->count * cover.most_cuts, cover.cut_bytes);
  cover.cut_counts = NEW_ZEROED(scope, uint8_t, choices->count);
  cover.slots = NEW_ARRAY(scope, Slot, slot_count(&cover));
  for (Node node = 0; node < choices->count; node++)
    for (uint32_t phase = 0; phase < target->phases; phase++) {
      Slot *slot = &cover.slots[node * target->phases + phase];
      *slot = (Slot){.required = NEVER,
                     .estimate = max_u32(min_u32(choices->fanouts.at[node], MOST_ESTIMATED), 1) *
                                 ESTIMATE_UNIT,
                     .cut = NO_CUT,
                     .inverts = phase && node && node <= choices->inputs};
      slot->node_estimate = slot->estimate;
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

// Except by exact area, this changes nothing but the node's own slots and cuts.
static void visit(const Pass *pass, unsigned worker, Node node) {
  Mapper *mapper = pass->mapper;
  const Slot *slots = &mapper->cover.slots[cover_slot(&mapper->cover, lit_of(node))];
  Time required = min_i64(slots->required, slots[mapper->cover.target->phases - 1].required);
  if (pass->new_cuts)
    find_cuts(mapper->finders[worker], node, pass->measure == BY_DELAY ? 0 : required);
  if (pass->measure == BY_EXACT_AREA)
    select_by_exact_area(&mapper->selector, node);
  else
    select_matches(&mapper->selector, node, pass->measure);
}

static void visit_run(Scope *scope, unsigned worker, size_t job, void *argument) {
  (void)scope;
  const Pass *pass = argument;
  const Stages *stages = &pass->mapper->stages;
  const uint32_t *run = &stages->runs.at[pass->first_run + job];
  for (uint32_t i = run[0]; i < run[1]; i++)
    visit(pass, worker, stages->nodes[i]);
}

static void run_pass(Mapper *mapper, Measure measure, bool new_cuts) {
  const Cover *cover = &mapper->cover;
  const Target *target = cover->target;
  for (Node input = 1; target->phases == 2 && input <= cover->choices->inputs; input++) {
    Slot *inverted = &cover->slots[lit_not(lit_of(input))];
    inverted->flow = target->inverter->price.area * ESTIMATE_UNIT / inverted->estimate;
  }
  Pass pass = {mapper, measure, new_cuts, 0};
  const Vec *stages = &mapper->stages.stages;
  if (!stages->count || measure == BY_EXACT_AREA) {
    for (Node node = cover->choices->inputs + 1; node < cover->choices->count; node++)
      visit(&pass, 0, node);
    return;
  }
  for (uint32_t stage = 0; stage + 1 < stages->count; stage++) {
    pass.first_run = stages->at[stage];
    workers_run(mapper->job->workers, stages->at[stage + 1] - pass.first_run, visit_run, &pass);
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

static void approach(uint32_t *estimate, uint32_t goal) {
  *estimate = (*estimate + 2 * max_u32(goal, ESTIMATE_UNIT)) / 3;
}

// A phase that is out of use might take over some references from the other.
static void update_estimates(Slot *slots, uint32_t phases) {
  uint32_t refs[2] = {0, 0};
  for (uint32_t phase = 0; phase < phases; phase++)
    refs[phase] = min_u32(slots[phase].refs, MOST_ESTIMATED) -
                  (phases == 2 && slots[!phase].inverts && slots[!phase].refs);
  for (uint32_t phase = 0; phase < phases; phase++) {
    approach(&slots[phase].estimate,
             refs[phase] ? refs[phase] * ESTIMATE_UNIT : refs[!phase] * ESTIMATE_UNIT / 4);
    approach(&slots[phase].node_estimate, (refs[0] + refs[1]) * ESTIMATE_UNIT);
  }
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
    for (uint32_t i = 0; i < phases; i++)
      require_fanins(cover, first + (i ^ inverter));
    update_estimates(&cover->slots[first], phases);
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

static void run_traced(Mapper *mapper, Measure measure, bool new_cuts) {
  run_pass(mapper, measure, new_cuts);
  trace_cover(mapper);
}

// Many matches cost about the same. Choosing among them at random leads out of local minima.
static void anneal_cover(Mapper *mapper, uint32_t passes) {
  Area temperature = target_unit_area(mapper->cover.target) / TEMPERATURE_SCALE;
  mapper->selector.random.state = mapper->job->seed;
  for (uint32_t left = passes; left; left--) {
    mapper->selector.temperature = temperature * left / passes;
    run_traced(mapper, BY_EXACT_AREA, false);
  }
  mapper->selector.temperature = 0;
}

static void prepare_threads(Scope *scope, Mapper *mapper) {
  const MapJob *job = mapper->job;
  uint32_t blocks = (job->choices->count - job->choices->inputs) / BLOCK_SIZE;
  uint32_t threads = job->workers && blocks >= LEAST_BLOCKS ? workers_available(job->workers) : 1;
  if (threads > 1)
    mapper->stages = stages_new(scope, job->choices, BLOCK_SIZE);
  mapper->finders = NEW_ARRAY(scope, CutFinder *, threads);
  for (uint32_t worker = 0; worker < threads; worker++)
    mapper->finders[worker] = cut_finder_new(scope, &mapper->cover);
}

Mapping *map_choices(Scope *parent, const MapJob *job) {
  Scope *work = scope_child(parent);
  Mapper mapper = {.job = job,
                   .cover = cover_new(work, job),
                   .deadlines = NEW_ARRAY(work, Time, job->choices->outputs.count)};
  Scope *search = scope_child(work); // The result can take its place in memory.
  prepare_threads(search, &mapper);
  mapper.selector = selector_new(search, &mapper.cover);
  if (job->start)
    seed_cuts(&mapper.cover, job->start, job->start_images);
  mapper.cover.kept_cuts = job->effort.cuts - job->effort.late_cuts;
  run_pass(&mapper, timing_binds(&job->timing) ? BY_DELAY : BY_AREA_FLOW, true);
  mapper.cover.kept_cuts = job->effort.cuts;
  settle_deadlines(&mapper);
  trace_cover(&mapper);
  for (uint32_t round = 0; round < job->effort.rounds; round++)
    run_traced(&mapper, BY_AREA_FLOW, true);
  if (job->effort.random_passes || !job->effort.rounds)
    run_traced(&mapper, BY_AREA_FLOW, false);
  anneal_cover(&mapper, job->effort.random_passes);
  run_pass(&mapper, BY_EXACT_AREA, false);
  scope_release(search);
  Mapping *mapping = emit_mapping(parent, &mapper.cover);
  scope_release(work);
  return mapping;
}
