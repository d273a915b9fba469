#include "start/starts.h"

#include "start/arithmetic.h"
#include "start/diagram.h"
#include "start/factored.h"
#include "start/symmetry.h"
#include "start/threshold.h"

static void add_diagram(StartPool *pool, const Diagram *diagram) {
  Circuit *circuit = start_pool_blank(pool);
  diagram_build(diagram, circuit, pool->inputs);
  start_pool_add(pool, circuit);
}

// Outputs that have little in common do better with an order each.
static void start_from_separate_diagrams(StartPool *pool, Control *control) {
  Circuit *circuit = start_pool_blank(pool);
  for (uint32_t output = 0; output < pool->wanted->outputs; output++) {
    if (control_stopped(control))
      return;
    Scope *scope = scope_child(pool->work);
    Diagram *diagram = diagram_new(scope, pool->wanted, output, 1);
    diagram_sift(diagram);
    diagram_build(diagram, circuit, pool->inputs);
    scope_release(scope);
  }
  start_pool_add(pool, circuit);
}

static void start_from_orders(StartPool *pool, uint32_t orders, uint32_t most_gates,
                              Control *control) {
  Diagram *diagram = diagram_new(pool->work, pool->wanted, 0, pool->wanted->outputs);
  for (uint32_t i = 0; i < orders && !control_stopped(control); i++) {
    if (i % 2)
      diagram_reverse(diagram);
    else if (i)
      diagram_shuffle(diagram, pool->random);
    diagram_sift(diagram);
    add_diagram(pool, diagram);
    if (i % 2 == 0)
      start_from_covers(pool, most_gates);
  }
}

Starts starts_of(Scope *scope, const Specification *wanted, uint32_t orders, uint32_t most_gates,
                 Random *random, Control *control) {
  void (*const recognisers[])(StartPool *) = {start_from_symmetry, start_from_arithmetic,
                                              start_from_thresholds};
  Scope *work = scope_child(scope);
  StartPool pool = start_pool_new(scope, work, wanted, random);
  for (size_t i = 0; i < sizeof recognisers / sizeof *recognisers && !control_stopped(control); i++)
    recognisers[i](&pool);
  start_from_orders(&pool, orders, most_gates, control);
  if (wanted->outputs > 1)
    start_from_separate_diagrams(&pool, control);
  scope_release(work);

  Starts starts = {.count = 0};
  for (uint32_t i = 0; i < pool.count; i++) {
    Circuit *circuit = pool.starts[i];
    if (circuit_gate_count(circuit) > most_gates ||
        !specification_is_in_time(scope, wanted, circuit)) {
      circuit_release(circuit);
      continue;
    }
    uint32_t at = starts.count++;
    for (; at && starts.circuits[at - 1]->count > circuit->count; at--)
      starts.circuits[at] = starts.circuits[at - 1];
    starts.circuits[at] = circuit;
  }
  return starts;
}
