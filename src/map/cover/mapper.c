#include "map/cover/mapper.h"

#include "map/cover/emit.h"
#include "map/cover/priority_cuts.h"
#include "map/cover/select.h"
#include "map/cover/stages.h"

enum { NODES_PER_POLL = 256, MOST_ESTIMATED = 1 << 20 };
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
  Cover cover = {
      .target = target, .choices = choices, .kernels = job->kernels, .most_cuts = job->effort.cuts};
  cover.words = target->size > VARIABLES_IN_WORD ? TRUTH_WORDS : 1;
  // Six leaves are read at a time, which must stay within the cut.
  uint32_t leaves =
      max_u32(target->size + target->size % 2, VARIABLES_IN_WORD - sizeof(Word) / sizeof(Node));
  cover.table_offset = sizeof(NodeCut) + leaves * sizeof(Node);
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

static bool is_stopped(const Mapper *mapper) {
  return mapper->job->control && control_stopped(mapper->job->control);
}

static void visit_run(Scope *scope, unsigned worker, size_t job, void *argument) {
  (void)scope;
  const Pass *pass = argument;
  const Stages *stages = &pass->mapper->stages;
  const uint32_t *run = &stages->runs.at[pass->first_run + job];
  for (uint32_t i = is_stopped(pass->mapper) ? run[1] : run[0]; i < run[1]; i++)
    visit(pass, worker, stages->nodes[i]);
}

static void set_arrival(const Cover *cover, Node input, Time arrival) {
  for (uint32_t phase = 0; phase < cover->target->phases; phase++)
    cover->slots[input * cover->target->phases + phase].arrival =
        arrival + (phase ? cover->target->inverter->price.delays[0] : 0);
}

// No table can take in the complement of an input that is an output.
static Time output_delay(const Cover *cover, Lit output) {
  bool inverts = cover->target->phases == 1 && lit_negated(output) && output > LIT_TRUE &&
                 lit_node(output) <= cover->choices->inputs;
  return inverts ? cover->target->inverter->price.delays[0] : 0;
}

static Time output_arrival(const Cover *cover, uint32_t position) {
  Lit output = cover->choices->outputs.at[position];
  return cover->slots[cover_slot(cover, output)].arrival + output_delay(cover, output);
}

static void time_box(const Cover *cover, const PortTiming *ports, uint32_t box) {
  const BoxModel *model = port_timing_model(ports, box);
  for (uint32_t output = 0; output < model->outputs; output++) {
    Time latest = 0;
    for (uint32_t input = 0; input < model->inputs; input++)
      if (box_delay(model, input, output) != NO_PATH)
        latest = max_i64(latest, output_arrival(cover, ports->boxes[box].first_sink + input) +
                                     box_delay(model, input, output));
    set_arrival(cover, box_source(&ports->boxes[box], output), latest);
  }
}

static void visit_in_order(const Pass *pass) {
  const Cover *cover = &pass->mapper->cover;
  const Vec *ends = &cover->choices->box_ends;
  for (Node node = cover->choices->inputs + 1, box = 0;; node++) {
    for (; box < ends->count && ends->at[box] == node; box++)
      time_box(cover, pass->mapper->job->timing.ports, box);
    if (node == cover->choices->count || (node % NODES_PER_POLL == 0 && is_stopped(pass->mapper)))
      return;
    visit(pass, 0, node);
  }
}

// Returns false if it was stopped.
static bool run_pass(Mapper *mapper, Measure measure, bool new_cuts) {
  const Cover *cover = &mapper->cover;
  const Target *target = cover->target;
  for (Node input = 1; target->phases == 2 && input <= cover->choices->inputs; input++) {
    Slot *inverted = &cover->slots[lit_not(lit_of(input))];
    inverted->flow = target->inverter->price.area * ESTIMATE_UNIT / inverted->estimate;
  }
  Pass pass = {mapper, measure, new_cuts, 0};
  const Vec *stages = &mapper->stages.stages;
  if (!stages->count || measure == BY_EXACT_AREA)
    visit_in_order(&pass);
  for (uint32_t stage = 0; measure != BY_EXACT_AREA && stage + 1 < stages->count; stage++) {
    pass.first_run = stages->at[stage];
    workers_run(mapper->job->workers, stages->at[stage + 1] - pass.first_run, visit_run, &pass);
  }
  return !is_stopped(mapper);
}

static void require(Slot *slot, Time time) {
  slot->refs++;
  slot->required = min_i64(slot->required, time);
}

static void require_fanins(const Cover *cover, uint32_t index) {
  const Slot *slot = &cover->slots[index];
  if (!slot->refs)
    return;
  const Placement *placement = slot->match ? slot->match->placement : cover->target->inverter;
  uint32_t fanins[TABLE_MOST_INPUTS], count = cover_fanins(cover, index, fanins);
  Time arrivals[TABLE_MOST_INPUTS], room[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; cover->target->model.sorts_pins && i < count; i++)
    arrivals[i] = cover->slots[fanins[i]].arrival;
  const Time *delays =
      fanin_delays(&cover->target->model, &placement->price, arrivals, count, room);
  for (uint32_t i = 0; i < count; i++)
    require(&cover->slots[fanins[i]], slot->required == NEVER ? NEVER : slot->required - delays[i]);
}

static void require_output(const Cover *cover, uint32_t position, Time time) {
  Lit output = cover->choices->outputs.at[position];
  Slot *slot = &cover->slots[cover_slot(cover, output)];
  if (time != NEVER)
    slot->required = min_i64(slot->required, time - output_delay(cover, output));
}

static void require_box(const Cover *cover, const PortTiming *ports, uint32_t box) {
  const BoxModel *model = port_timing_model(ports, box);
  for (uint32_t output = 0; output < model->outputs; output++) {
    const Slot *slots =
        &cover->slots[cover_slot(cover, lit_of(box_source(&ports->boxes[box], output)))];
    Time due = slots->required;
    if (cover->target->phases == 2 && slots[1].required != NEVER)
      due = min_i64(due, slots[1].required - cover->target->inverter->price.delays[0]);
    for (uint32_t input = 0; due != NEVER && input < model->inputs; input++)
      if (box_delay(model, input, output) != NO_PATH)
        require_output(cover, ports->boxes[box].first_sink + input,
                       due - box_delay(model, input, output));
  }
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

// Works out the references and the required times, and may move the estimates towards the former.
static void trace_cover(const Mapper *mapper, bool estimates) {
  const Cover *cover = &mapper->cover;
  const Vec *outputs = &cover->choices->outputs;
  uint32_t phases = cover->target->phases;
  for (Slot *slot = cover->slots; slot < cover->slots + slot_count(cover); slot++) {
    slot->refs = 0;
    slot->required = NEVER;
  }
  for (uint32_t i = 0; i < outputs->count; i++) {
    cover->slots[cover_slot(cover, outputs->at[i])].refs++;
    require_output(cover, i, mapper->deadlines[i]);
  }
  const Vec *ends = &cover->choices->box_ends;
  for (uint32_t first = (uint32_t)slot_count(cover), box = ends->count; (first -= phases);) {
    for (; box && ends->at[box - 1] * phases > first; box--)
      require_box(cover, mapper->job->timing.ports, box - 1);
    uint32_t inverter = phases == 2 && cover->slots[first + 1].inverts;
    for (uint32_t i = 0; i < phases; i++)
      require_fanins(cover, first + (i ^ inverter));
    if (estimates)
      update_estimates(&cover->slots[first], phases);
  }
}

// After the pass for delay. Outputs that share a deadline also share a later one.
static void settle_deadlines(Mapper *mapper) {
  const Cover *cover = &mapper->cover;
  const MapJob *job = mapper->job;
  Timing timing = job->timing;
  for (uint32_t i = 0; i < cover->choices->outputs.count; i++)
    timing.deadline = max_i64(timing.deadline, output_arrival(cover, i));
  if (job->tolerance)
    timing.deadline =
        max_i64(timing.deadline,
                min_i64(timing.deadline + timing.deadline / 100 * job->tolerance, job->latest));
  for (uint32_t i = 0; i < cover->choices->outputs.count; i++)
    mapper->deadlines[i] = max_i64(timing_deadline(&timing, i), output_arrival(cover, i));
}

static bool run_traced(Mapper *mapper, Measure measure, bool new_cuts) {
  trace_cover(mapper, measure == BY_AREA_FLOW);
  return run_pass(mapper, measure, new_cuts);
}

// Returns false if it was stopped.
static bool run_passes(Mapper *mapper) {
  MapEffort effort = mapper->job->effort;
  mapper->cover.kept_cuts = effort.cuts - effort.late_cuts;
  if (!run_pass(mapper, timing_binds(&mapper->job->timing) ? BY_DELAY : BY_AREA_FLOW, true))
    return false;
  mapper->cover.kept_cuts = effort.cuts;
  settle_deadlines(mapper);
  bool goes_on = true;
  for (uint32_t round = 0; goes_on && round < effort.rounds; round++)
    goes_on = run_traced(mapper, BY_AREA_FLOW, true);
  if (goes_on && effort.random_passes)
    goes_on = run_traced(mapper, BY_AREA_FLOW, false);
  // Many matches cost about the same. Choosing among them at random leads out of local minima.
  Area temperature = target_unit_area(mapper->cover.target) / TEMPERATURE_SCALE;
  mapper->selector.random.state = mapper->job->seed;
  for (uint32_t left = effort.random_passes + 1; goes_on && left--;) {
    mapper->selector.temperature = left ? temperature * left / effort.random_passes : 0;
    goes_on = run_traced(mapper, BY_EXACT_AREA, false);
  }
  return goes_on;
}

static void prepare_threads(Scope *scope, Mapper *mapper) {
  const MapJob *job = mapper->job;
  uint32_t blocks = (job->choices->count - job->choices->inputs) / BLOCK_SIZE;
  uint32_t threads = job->workers && blocks >= LEAST_BLOCKS && !job->choices->box_ends.count
                         ? workers_available(job->workers)
                         : 1;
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
  for (uint32_t i = 0; i < job->choices->inputs; i++)
    set_arrival(&mapper.cover, 1 + i, timing_arrival(&job->timing, i));
  bool is_done = run_passes(&mapper);
  scope_release(search);
  Mapping *mapping = is_done ? emit_mapping(parent, &mapper.cover) : NULL;
  scope_release(work);
  return mapping;
}
