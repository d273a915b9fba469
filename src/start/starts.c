#include "start/starts.h"

#include "start/arithmetic.h"
#include "start/diagram.h"
#include "start/factored.h"
#include "start/symmetry.h"
#include "start/threshold.h"

static void enter_diagram(Field *field, const Diagram *diagram) {
  Circuit *circuit = field_begin(field);
  diagram_build(diagram, circuit, field->inputs);
  field_enter(field, circuit);
}

// Outputs that have little in common do better with an order each.
static void start_from_separate_diagrams(Field *field, Control *control) {
  Circuit *circuit = field_begin(field);
  for (uint32_t output = 0; output < field->wanted->outputs; output++) {
    if (control_stopped(control))
      return;
    Scope *scope = scope_child(field->work);
    Diagram *diagram = diagram_new(scope, field->wanted, output, 1);
    diagram_sift(diagram);
    diagram_build(diagram, circuit, field->inputs);
    scope_release(scope);
  }
  field_enter(field, circuit);
}

static void start_from_orders(Field *field, uint32_t orders, uint32_t most_gates,
                              Control *control) {
  Diagram *diagram = diagram_new(field->work, field->wanted, 0, field->wanted->outputs);
  for (uint32_t i = 0; i < orders && !control_stopped(control); i++) {
    if (i % 2)
      diagram_reverse(diagram);
    else if (i)
      diagram_shuffle(diagram, field->random);
    diagram_sift(diagram);
    enter_diagram(field, diagram);
    if (i % 2 == 0)
      start_from_covers(field, most_gates);
  }
}

Starts starts_of(Scope *scope, const Specification *wanted, uint32_t orders, uint32_t most_gates,
                 Random *random, Control *control) {
  void (*const recognisers[])(Field *) = {start_from_symmetry, start_from_arithmetic,
                                          start_from_thresholds};
  Scope *work = scope_child(scope);
  Field field = field_new(scope, work, wanted, random);
  for (size_t i = 0; i < sizeof recognisers / sizeof *recognisers && !control_stopped(control); i++)
    recognisers[i](&field);
  start_from_orders(&field, orders, most_gates, control);
  if (wanted->outputs > 1)
    start_from_separate_diagrams(&field, control);
  scope_release(work);

  Starts starts = {.count = 0};
  for (uint32_t i = 0; i < field.count; i++) {
    Circuit *circuit = field.starts[i];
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
