#include "io/nets/mapped.h"

#include "io/nets/vertex.h"

// Several times what the longest cover of eight inputs takes.
enum { LARGEST_CONE = 4096 };

#define ON_PATH (LIT_NONE - 1)

typedef struct Recovery Recovery;
struct Recovery {
  const Wiring *wiring;
  Mapping *mapping;
  // Sets `needs` to the literals that this one is made of. Returns false if it is no cell or table.
  bool (*open)(Recovery *, Lit);
  // Its signal, once they have theirs, or LIT_NONE.
  Lit (*build)(Recovery *, Lit);
  Vec signals; // per literal of the wiring
  Vec stack, needs;
  // For cells.
  const Calls *calls;
  const Dissolved *dissolved;
  // For tables: the vertices of a cone with their fanins first, and each one's place there.
  Vec cone, places, path;
  Truth *truths;
};

static bool recover_cone(Recovery *self, Lit root) {
  Lit *signals = self->signals.at;
  for (vec_push(&self->stack, root); self->stack.count;) {
    Lit lit = vec_top(&self->stack);
    const Vertex *vertex = wiring_vertex(self->wiring, lit);
    if (!lit_negated(lit) && !vertex_fanin_count(vertex))
      signals[lit] = vertex->kind == RESOLVED ? vertex->fanins[0] : LIT_FALSE;
    if (signals[lit] < ON_PATH) {
      vec_pop(&self->stack);
      continue;
    }
    if (!self->open(self, lit))
      return false;
    signals[lit] = ON_PATH;
    uint32_t height = self->stack.count;
    for (uint32_t i = self->needs.count; i--;) {
      if (signals[self->needs.at[i]] == ON_PATH)
        return false;
      if (signals[self->needs.at[i]] == LIT_NONE)
        vec_push(&self->stack, self->needs.at[i]);
    }
    if (self->stack.count > height)
      continue;
    for (uint32_t i = 0; i < self->needs.count; i++)
      self->needs.at[i] = signals[self->needs.at[i]];
    if ((signals[lit] = self->build(self, lit)) == LIT_NONE)
      return false;
  }
  return true;
}

static Mapping *recover(Recovery *self, Scope *work, Netlist *netlist, const CellLibrary *library) {
  const Vec *outputs = &netlist->logic->outputs;
  Mapping *mapping = self->mapping =
      mapping_new(netlist->scope, library, netlist->logic->inputs.count);
  self->signals = self->stack = self->needs = vec_new(work);
  vec_reserve(&self->needs, 1);
  vec_fill(&self->signals, 2 * self->wiring->count, LIT_NONE);
  while (mapping->outputs.count < outputs->count &&
         recover_cone(self, outputs->at[mapping->outputs.count]))
    vec_push(&mapping->outputs, self->signals.at[outputs->at[mapping->outputs.count]]);
  scope_release(work);
  if (mapping->outputs.count == outputs->count)
    return mapping;
  mapping_release(mapping);
  return NULL;
}

static const Instance *cell_behind(const Recovery *self, Lit lit) {
  const Dissolved *dissolved = self->dissolved;
  uint32_t number =
      lit_node(lit) < dissolved->vertices ? dissolved->cell_of[lit_node(lit)] : NOT_FOUND;
  return number == NOT_FOUND || lit_negated(lit) ? NULL : &self->calls->instances->at[number];
}

static bool open_cell(Recovery *self, Lit lit) {
  const Vertex *vertex = wiring_vertex(self->wiring, lit);
  if (cell_behind(self, lit))
    calls_inputs(self->calls, cell_behind(self, lit), &self->needs);
  else
    vec_fill(&self->needs, 1, lit_negated(lit) ? lit_not(lit) : vertex->fanins[0]);
  return vertex->kind != GATE;
}

static Lit build_cell(Recovery *self, Lit lit) {
  const Instance *instance = cell_behind(self, lit);
  if (!instance)
    return lit_negated(lit) && *self->needs.at > LIT_TRUE
               ? LIT_NONE
               : lit_not_if(*self->needs.at, lit_negated(lit));
  const Instances *instances = self->calls->instances;
  const Cell *cell = instance_type(instances, instance)->cell;
  Node first = self->mapping->count;
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++) {
    uint32_t pin = instances->pins[at].name;
    Lit net = self->calls->nets.at[at];
    if (pin < cell->input_count || pin >= cell->pin_count || net == LIT_NONE)
      continue;
    uint32_t function = cell->first_function + pin - cell->input_count;
    self->signals.at[net] = self->mapping->count == first
                                ? mapping_add_cell(self->mapping, function, self->needs.at)
                                : mapping_add_cell_output(self->mapping, function);
  }
  return self->signals.at[lit];
}

Mapping *mapping_of_cells(const Calls *calls, const Dissolved *dissolved, Netlist *netlist) {
  Recovery self = {calls->wiring, NULL,           open_cell,
                   build_cell,    .calls = calls, .dissolved = dissolved};
  return recover(&self, scope_child(calls->nets.scope), netlist, calls->instances->library);
}

static bool is_in_cone(const Recovery *self, Node node) {
  uint32_t place = self->places.at[node];
  return place < self->cone.count && self->cone.at[place] == node;
}

static Truth truth_of(const Recovery *self, Lit lit) {
  return truth_not_if(self->truths[self->places.at[lit_node(lit)]], lit_negated(lit));
}

// Adds a vertex to the cone, or returns a fanin that must come first.
static Lit evaluate(Recovery *self, Lit lit, bool is_root) {
  const Vertex *vertex = wiring_vertex(self->wiring, lit);
  bool is_leaf = !is_root && lit_node(lit) && (vertex->name_size || vertex->kind == RESOLVED);
  Truth truth = truth_constant(lit_node(lit));
  for (uint32_t i = 0; !is_leaf && i < vertex_fanin_count(vertex); i++) {
    if (!is_in_cone(self, lit_node(vertex->fanins[i])))
      return vertex->fanins[i];
    truth = truth_and(truth, truth_of(self, vertex->fanins[i]));
  }
  if (is_leaf) {
    truth = truth_variable(self->needs.count % TABLE_MOST_INPUTS);
    vec_push(&self->needs, lit_regular(lit));
  }
  self->places.at[lit_node(lit)] = self->cone.count;
  self->truths[self->cone.count] = truth;
  vec_push(&self->cone, lit_node(lit));
  return LIT_NONE;
}

// A table's delay depends on which signal has which pin.
static void order_pins(Recovery *self, Lit net) {
  const Wiring *wiring = self->wiring;
  if (lit_negated(net) || lit_node(net) >= wiring->pins_of.count ||
      wiring->pins_of.at[lit_node(net)] == NOT_FOUND)
    return;
  const uint32_t *list = wiring->pins.at + wiring->pins_of.at[lit_node(net)];
  Truth *truth = &self->truths[self->places.at[lit_node(net)]];
  Lit *needs = self->needs.at;
  for (uint32_t pin = 1, placed = 0; pin <= *list; pin++)
    for (uint32_t i = placed; i < self->needs.count; i++)
      if (needs[i] == list[pin]) {
        table_swap(truth->words, TRUTH_WORDS, placed, i);
        needs[i] = needs[placed];
        needs[placed++] = list[pin];
      }
}

static bool open_table(Recovery *self, Lit lit) {
  vec_clear(&self->needs);
  vec_clear(&self->cone);
  for (vec_fill(&self->path, 1, lit); self->path.count;) {
    if (self->cone.count == LARGEST_CONE)
      return false;
    Lit waiting = evaluate(self, vec_top(&self->path), self->path.count == 1 && !lit_negated(lit));
    if (waiting == LIT_NONE)
      vec_pop(&self->path);
    else
      vec_push(&self->path, waiting);
  }
  if (self->needs.count > TABLE_MOST_INPUTS)
    return false;
  order_pins(self, lit);
  return true;
}

static Lit build_table(Recovery *self, Lit lit) {
  LocalFunction function = {truth_of(self, lit), .count = self->needs.count};
  for (uint32_t i = 0; i < function.count; i++)
    function.inputs[i] = self->needs.at[i];
  function_simplify(&function);
  Lit signal = function_as_signal(&function);
  return signal != LIT_NONE ? signal
                            : mapping_add_table(self->mapping, function.inputs, function.count,
                                                function.truth.words);
}

Mapping *mapping_of_tables(const Wiring *wiring, Netlist *netlist) {
  Scope *work = scope_child(wiring->source->scope);
  Recovery self = {wiring, NULL, open_table, build_table,
                   .truths = NEW_ARRAY(work, Truth, LARGEST_CONE)};
  self.cone = self.places = self.path = vec_new(work);
  vec_fill(&self.places, wiring->count, 0);
  return recover(&self, work, netlist, NULL);
}
