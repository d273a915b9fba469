#include "flow/white_sweep.h"

#include "netlist/box_order.h"
#include "opt/sweep/sweep.h"

typedef struct {
  const Circuit *logic;
  Circuit *result;
  Lit *classes; // per node of the logic: a literal of the swept graph that it equals
  Lit *firsts;  // per node of that graph: the first literal of the result that equals it
  Lit *images;  // per node of the logic
} Rebuilder;

// A copy in which a box is black unless its content may be relied on.
static PortTiming with_trusted_content(Scope *scope, PortTiming ports) {
  ports.models = COPY_ARRAY(scope, ports.models, ports.model_count);
  for (uint32_t i = 0; i < ports.model_count; i++)
    ports.models[i].content = ports.models[i].logic;
  return ports;
}

static void find_classes(Scope *scope, const Schedule *schedule, Rebuilder *rebuilder) {
  Run *run = schedule->run;
  const Circuit *logic = rebuilder->logic;
  Circuit *whole = circuit_new(scope);
  for (Node input = 1; input <= logic->inputs.count; input++)
    rebuilder->classes[input] = circuit_add_input(whole);
  PortTiming ports = with_trusted_content(scope, *run->ports);
  circuit_copy_through_boxes(whole, logic, &ports, rebuilder->classes);
  Step step = recipe_quick_sweep(schedule->settings).steps[0];
  SweepSetup setup = driver_sweep_setup(schedule->driver);
  setup.subject = (SweepSubject){whole->fanins, whole->inputs.count, whole->count, NULL};
  setup.effort = step.effort;
  Sweeper *sweeper = sweeper_new(scope, &setup);
  sweep(sweeper, step.sweep_rounds, UINT32_MAX);
  sweeper_release(sweeper);
  run->stats.phases[PHASE_SWEEP].replacements += sweeper->graph->merged.count;
  for (Node node = 0; node < logic->count; node++)
    rebuilder->classes[node] = sweep_graph_resolve(sweeper->graph, rebuilder->classes[node]);
  rebuilder->firsts = NEW_ARRAY(scope, Lit, whole->count);
  for (Node node = 0; node < whole->count; node++)
    rebuilder->firsts[node] = node <= whole->inputs.count ? lit_of(node) : LIT_NONE;
}

// The node becomes `own`, unless an equal one has come before it.
static void add_node(Rebuilder *rebuilder, Node node, Lit own) {
  Lit class = rebuilder->classes[node], *first = &rebuilder->firsts[lit_node(class)];
  if (*first == LIT_NONE)
    *first = lit_not_if(own, lit_negated(class));
  rebuilder->images[node] = lit_not_if(*first, lit_negated(class));
}

Circuit *sweep_through_boxes(Scope *scope, const Schedule *schedule, const Circuit *logic) {
  Run *run = schedule->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(logic)};
  Scope *work = scope_child(scope);
  logic = design_arrange(work, logic, NULL, 0).circuit;
  Rebuilder rebuilder = {logic, circuit_new(work), NEW_ARRAY(work, Lit, logic->count), NULL,
                         NEW_ZEROED(work, Lit, logic->count)};
  find_classes(work, schedule, &rebuilder);
  Lit *images = rebuilder.images;
  for (Node input = 1; input <= logic->inputs.count; input++)
    images[input] = circuit_add_input(rebuilder.result);
  const bool *links = carry_links(work, (Network){logic, NULL}, run->ports);
  Vec order = timing_order(work, (Network){logic, NULL}, run->ports);
  for (const uint32_t *step = order.at; step < order.at + order.count; step++) {
    if (*step < FIRST_BOX_STEP) {
      add_node(&rebuilder, *step,
               circuit_and(rebuilder.result, lit_map(images, circuit_fanin(logic, *step, 0)),
                           lit_map(images, circuit_fanin(logic, *step, 1))));
      continue;
    }
    const TimedBox *box = &run->ports->boxes[*step - FIRST_BOX_STEP];
    for (uint32_t pin = 0; pin < run->ports->models[box->model].outputs; pin++)
      if (!links[box_source(box, pin)])
        add_node(&rebuilder, box_source(box, pin), lit_of(box_source(box, pin)));
  }
  // A wire from one box to another may be the only one that the device has.
  for (const Lit *output = logic->outputs.at; output < logic->outputs.at + logic->outputs.count;
       output++)
    vec_push(&rebuilder.result->outputs,
             circuit_is_gate(logic, lit_node(*output)) ? lit_map(images, *output) : *output);
  Circuit *result = design_arrange(scope, rebuilder.result, NULL, 0).circuit;
  scope_release(work);
  book_phase(&run->stats, &run->trace, PHASE_SWEEP, span);
  return result;
}
