#include "io/liberty/behaviour.h"

#include "io/nets/formula.h"
#include "io/stream/text.h"
#include "netlist/behaviour.h"

typedef struct {
  const Statement *group;
  const Cell *cell;
  Circuit *circuit;
  FormulaReader formula;
  Span state, inverse;
  bool is_whole;
} Reader;

static bool is_same(Span a, Span b) {
  return a.size == b.size && memcmp(a.at, b.at, a.size) == 0;
}

static Lit operand(void *context, Span name) {
  Reader *reader = context;
  const Node *inputs = reader->circuit->inputs.at;
  uint32_t pin = cell_find_pin(reader->cell, name), count = reader->cell->input_count;
  if (is_same(name, reader->state) || is_same(name, reader->inverse))
    return lit_not_if(lit_of(inputs[count]), !is_same(name, reader->state));
  reader->is_whole &= pin < count;
  return pin < count ? lit_of(inputs[pin]) : LIT_FALSE;
}

static Lit add_gate(void *context, bool is_xor, Lit a, Lit b) {
  return (is_xor ? circuit_xor : circuit_and)(((Reader *)context)->circuit, a, b);
}

static Lit read_formula(Reader *reader, const Statement *group, const char *name) {
  const Statement *member = liberty_find(group, name);
  return member ? formula_read(&reader->formula, member->value) : LIT_FALSE;
}

static void read_state(Reader *reader, const Statement *state, Lit *controls) {
  Span names = state->value, both = liberty_word(liberty_find(state, "clear_preset_var1"));
  reader->state = liberty_next_word(&names);
  reader->inverse = liberty_next_word(&names);
  reader->is_whole &=
      !liberty_find(state, "clocked_on_also") && !liberty_find(state, "enable_also");
  controls[BEHAVIOUR_EDGE] = read_formula(reader, state, "clocked_on");
  controls[BEHAVIOUR_LEVEL] = read_formula(reader, state, "enable");
  controls[BEHAVIOUR_NEXT] =
      read_formula(reader, state, span_equals(state->name, "ff") ? "next_state" : "data_in");
  Lit clear = read_formula(reader, state, "clear"), preset = read_formula(reader, state, "preset");
  controls[BEHAVIOUR_CLEAR] =
      span_is(both, "h") ? circuit_and(reader->circuit, clear, lit_not(preset)) : clear;
  controls[BEHAVIOUR_PRESET] =
      span_is(both, "l") ? circuit_and(reader->circuit, preset, lit_not(clear)) : preset;
}

// Returns how many outputs the group describes.
static uint32_t read_outputs(Reader *reader, const Statement *group, Lit *outputs) {
  const Cell *cell = reader->cell;
  uint32_t count = 0;
  for (Span list = group->value, name; (name = liberty_next_word(&list)).size;) {
    uint32_t pin = cell_find_pin(cell, name);
    if (pin == NOT_FOUND || cell->pins[pin].direction != PIN_OUTPUT ||
        !liberty_find(group, "function") || liberty_find(group, "driver_type"))
      continue;
    Lit *pair = outputs + 2 * (size_t)(pin - cell->input_count);
    pair[0] = read_formula(reader, group, "function");
    pair[1] = read_formula(reader, group, "three_state");
    count++;
  }
  return count;
}

static void read_cell(Scope *scope, void *argument) {
  (void)scope;
  Reader *reader = argument;
  Circuit *circuit = reader->circuit;
  uint32_t missing = reader->cell->pin_count - reader->cell->input_count, states = 0;
  for (uint32_t i = 0; i <= reader->cell->input_count; i++)
    circuit_add_input(circuit);
  vec_fill(&circuit->outputs, BEHAVIOUR_CONTROLS + 2 * (size_t)missing, LIT_FALSE);
  FOR_MEMBERS(member, reader->group) {
    if ((span_equals(member->name, "ff") || span_equals(member->name, "latch")) && !states++)
      read_state(reader, member, circuit->outputs.at);
    reader->is_whole &= !span_equals(member->name, "bus");
  }
  FOR_MEMBERS(member, reader->group) {
    if (span_equals(member->name, "pin"))
      missing -= read_outputs(reader, member, circuit->outputs.at + BEHAVIOUR_CONTROLS);
  }
  reader->is_whole &= !missing && states <= 1;
}

const Circuit *liberty_behaviour(const Source *source, const Statement *group, CellLibrary *library,
                                 const Cell *cell) {
  // A faulty formula does no harm here, so its line is never needed.
  Source silent = {scope_child(source->scope), "", .content = {span_end(source->content), 0}};
  Reader reader = {
      group, cell, circuit_new(library->scope),
      .formula = {&silent, FORMULA_LIBERTY, &reader, .operand = operand, .gate = add_gate},
      .is_whole = true};
  Error error;
  Status status = scope_try(silent.scope, read_cell, &reader, &error);
  scope_release(silent.scope);
  if (status == STATUS_NO_MEMORY)
    scope_fail(source->scope, status, "%s", error.message);
  if (status == STATUS_OK && reader.is_whole)
    return reader.circuit;
  circuit_release(reader.circuit);
  return NULL;
}
