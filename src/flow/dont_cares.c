#include "flow/dont_cares.h"

// A pass is followed by another if it saved one gate in this many.
enum { GAIN_SCALE = 200, MOST_PASSES = 30 };

typedef struct {
  const Schedule *schedule;
  const Circuit *dont_cares;

  Circuit *result; // in the worker's scope
} Request;

// Returns the circuit's outputs in the graph, which has its inputs already.
static Vec add_gates(Scope *scope, Aig *aig, const Circuit *circuit, bool hidden) {
  Lit *images = NEW_ZEROED(scope, Lit, circuit->count);
  for (Node node = 1; node < circuit->count; node++) {
    if (!circuit_is_gate(circuit, node)) {
      images[node] = lit_of(1 + circuit_input_index(circuit, node));
      continue;
    }
    Lit a = lit_map(images, circuit_fanin(circuit, node, 0));
    Lit b = lit_map(images, circuit_fanin(circuit, node, 1));
    images[node] =
        hidden ? aig_add_context(aig, a, b, aig_and_level(aig, a, b), true) : aig_and(aig, a, b);
  }
  Vec outputs = vec_new(scope);
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    vec_push(&outputs, lit_map(images, circuit->outputs.at[i]));
  return outputs;
}

// Returns the don't-care of each output.
static Vec load(Scope *scope, Editor *editor, const Request *request) {
  const Circuit *logic = request->schedule->design.circuit;
  Aig *aig = editor->aig;
  aig_reset(aig, (size_t)logic->count + request->dont_cares->count);
  DepthLimits limits = {request->schedule->depth_limit, .ports = request->schedule->ports};
  const uint32_t *deadlines = circuit_deadlines(scope, logic, limits);
  Vec keys = vec_new(scope);
  for (uint32_t i = 0; i < logic->inputs.count; i++) {
    aig_add_input(aig, limits.ports.arrivals ? limits.ports.arrivals[i] : 0, false);
    vec_push(&keys, i);
  }
  Vec free = add_gates(scope, aig, request->dont_cares, true);
  Vec outputs = add_gates(scope, aig, logic, false);
  for (uint32_t i = 0; i < outputs.count; i++)
    aig_add_output(aig, outputs.at[i], deadlines[i]);
  aig_finish(aig);
  signatures_start(editor->signatures, &request->schedule->driver->sources, keys.at);
  return free;
}

static Lit without_context(const Aig *aig, Lit lit) {
  return aig_is_editable(aig, lit_node(lit)) ? lit - lit_of(aig->first_gate - 1 - aig->inputs)
                                             : lit;
}

static Circuit *save(Scope *scope, Editor *editor) {
  Aig *aig = editor->aig;
  aig_compact(aig, &editor->spare);
  Circuit *circuit = circuit_new(scope);
  while (circuit->inputs.count < aig->inputs)
    circuit_add_input(circuit);
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    circuit_append(circuit, without_context(aig, aig_fanin(aig, gate, 0)),
                   without_context(aig, aig_fanin(aig, gate, 1)));
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    vec_push(&circuit->outputs, without_context(aig, aig->outputs.at[i]));
  return circuit;
}

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  Request *request = argument;
  Optimizer *optimizer = driver_thread(request->schedule->driver, scope, worker, job)->optimizer;
  const Aig *aig = optimizer->editor->aig;
  Scope *work = scope_child(scope);
  uint64_t start = clock_nanoseconds();
  Vec free = load(work, optimizer->editor, request);
  optimizer->stats.phases[PHASE_LOAD].removed +=
      circuit_gate_count(request->schedule->design.circuit) - aig->gates;
  optimizer_book(optimizer, PHASE_LOAD, start);
  Recipe recipe = recipe_dont_cares(request->schedule->settings, free.at);
  int64_t passes = min_i64(request->schedule->settings->passes, MOST_PASSES);
  for (uint32_t before = UINT32_MAX; passes-- && before - aig->gates > aig->gates / GAIN_SCALE;) {
    before = aig->gates;
    recipe_run(optimizer, &recipe);
  }
  request->result = save(scope, optimizer->editor);
  scope_release(work);
}

void use_dont_cares(Schedule *schedule, const Circuit *dont_cares) {
  Request request = {schedule, dont_cares, NULL};
  schedule->driver->sources.unlogged = true;
  driver_run(schedule->driver, "optimize", 1, run_job, &request);
  schedule_replace(schedule, design_arrange(schedule->driver->scope, request.result, NULL, 0));
  circuit_release(request.result);
}
