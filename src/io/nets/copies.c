#include "io/nets/copies.h"

#include "io/stream/text.h"

#include <math.h>

// The functions of one signal, numbered by their truth tables, and a second net for that signal.
typedef enum { ZERO, INVERSE, SAME, ONE, COPY, GOAL_COUNT } Goal;
enum { OPERAND_BITS = 2, OPERAND_COUNT = 1 << OPERAND_BITS };

typedef struct {
  const Cell *cell;  // NULL if the goal needs none, or if there is no way
  uint32_t operands; // a Goal for each input, the first in the lowest bits
  double area;       // with that of the operands; infinite if there is no way
} Recipe;

typedef struct {
  const CellLibrary *library;
  Recipe recipes[GOAL_COUNT];
  Goal order[GOAL_COUNT]; // of those that have a cell, each after its operands
  uint32_t count;
  Mapping *to;
  Lit source;                // what constants are made from, or LIT_NONE
  Lit shared[OPERAND_COUNT]; // the functions of `source` that have a net so far
  bool uses_source, is_incomplete, passes_floating;
} Copier;

static bool has_one_output(const Cell *cell) {
  return cell->is_logic && cell->pin_count == cell->input_count + 1 &&
         cell->input_count <= CELL_TABLE_INPUTS;
}

static bool computes(const CellLibrary *library, const Cell *cell, uint32_t inputs, Word table) {
  return has_one_output(cell) && cell->input_count == inputs &&
         library->functions[cell->first_function].table == table;
}

bool library_has_cell(const CellLibrary *library, uint32_t inputs, Word table) {
  for (uint32_t i = 0; i < library->cell_count; i++)
    if (computes(library, &library->cells[i], inputs, table))
      return true;
  return false;
}

static Goal operand(uint32_t operands, uint32_t input) {
  return (operands >> OPERAND_BITS * input) % OPERAND_COUNT;
}

static void settle(Copier *self, Goal goal, Recipe recipe) {
  self->recipes[goal] = recipe;
  self->order[self->count++] = goal;
}

static void take_own_cell(Copier *self, Goal goal, uint32_t inputs, Word table) {
  const CellLibrary *library = self->library;
  const Cell *best = NULL;
  for (const Cell *cell = library->cells; cell < library->cells + library->cell_count; cell++)
    if (!cell->dont_use && computes(library, cell, inputs, table) &&
        (!best || cell->area < best->area))
      best = cell;
  if (best)
    settle(self, goal, (Recipe){best, SAME, best->area});
}

// Fills in the recipe's area, and returns what it makes.
static Goal try_recipe(const Copier *self, Recipe *recipe) {
  uint32_t rows[2] = {0, 0}, seen = 0;
  recipe->area = recipe->cell->area;
  for (uint32_t i = 0; i < recipe->cell->input_count; i++) {
    Goal given = operand(recipe->operands, i);
    rows[0] |= (given & 1U) << i;
    rows[1] |= (given >> 1U) << i;
    recipe->area += seen >> given & 1 ? 0 : self->recipes[given].area;
    seen |= 1U << given;
  }
  Word table = self->library->functions[recipe->cell->first_function].table;
  Goal made = (Goal)((table >> rows[0] & 1) | (table >> rows[1] & 1) << 1);
  return made == SAME ? COPY : made;
}

// Settles the goal that is cheapest to reach from those that are settled, if there is one.
static bool settle_next(Copier *self, bool makes_constants) {
  const CellLibrary *library = self->library;
  Recipe best = {.area = INFINITY};
  Goal reached = COPY;
  for (const Cell *cell = library->cells; cell < library->cells + library->cell_count; cell++) {
    for (Recipe recipe = {.cell = cell}; !cell->dont_use && has_one_output(cell) &&
                                         !(recipe.operands >> OPERAND_BITS * cell->input_count);
         recipe.operands++) {
      Goal goal = try_recipe(self, &recipe);
      if (recipe.area < best.area && isinf(self->recipes[goal].area) &&
          (makes_constants || goal == INVERSE || goal == COPY)) {
        best = recipe;
        reached = goal;
      }
    }
  }
  if (best.cell)
    settle(self, reached, best);
  return best.cell;
}

// An input is best, as no loop can come of it.
static Lit constant_source(const Netlist *netlist) {
  Network network = {netlist->logic, netlist->mapping};
  uint32_t input = 0;
  for (uint32_t i = 0; i < netlist->inouts.count; i++)
    input += netlist->inouts.at[i] == input;
  Port port = input < netlist_count(netlist, PORT_INPUT) ? (Port){PORT_INPUT, input}
                                                         : (Port){PORT_LATCH, 0};
  return port.index < netlist_count(netlist, port.kind)
             ? network_input(network, netlist_position(netlist, port))
             : LIT_NONE;
}

// A bit for the goal and for each that it is made from, unless that is only through those `given`.
static uint32_t parts_of(const Copier *self, Goal goal, uint32_t given) {
  uint32_t parts = 1U << goal;
  for (uint32_t step = self->count; step--;) {
    const Recipe *recipe = &self->recipes[self->order[step]];
    for (uint32_t i = 0; (parts & ~given) >> self->order[step] & 1 && i < recipe->cell->input_count;
         i++)
      parts |= 1U << operand(recipe->operands, i);
  }
  return parts;
}

static Lit add_cell(const Copier *self, Goal goal, const Lit *nets) {
  const Recipe *recipe = &self->recipes[goal];
  Lit fanins[CELL_TABLE_INPUTS];
  for (uint32_t i = 0; i < recipe->cell->input_count; i++)
    fanins[i] = nets[operand(recipe->operands, i)];
  return mapping_add_cell(self->to, recipe->cell->first_function, fanins);
}

// Adds those of the parts that `nets` lacks.
static void add_parts(Copier *self, uint32_t parts, Lit *nets) {
  for (const Goal *goal = self->order; goal < self->order + self->count; goal++)
    if (parts >> *goal & 1 && nets[*goal] == LIT_NONE)
      nets[*goal] = add_cell(self, *goal, nets);
}

static bool find_recipe(Copier *self, Goal goal, bool makes_constants) {
  while (isinf(self->recipes[goal].area) && settle_next(self, makes_constants))
    continue;
  self->is_incomplete |= isinf(self->recipes[goal].area);
  return self->recipes[goal].cell;
}

// A new net with this constant, or else the constant itself.
static Lit new_constant(Copier *self, Lit constant) {
  Goal goal = constant == LIT_TRUE ? ONE : ZERO;
  if (!find_recipe(self, goal, true))
    return constant;
  uint32_t parts = parts_of(self, goal, 0) & ~(1U << goal);
  if (parts >> SAME & 1 && self->source == LIT_NONE) {
    self->is_incomplete = true;
    return constant;
  }
  self->uses_source |= parts >> SAME & 1;
  add_parts(self, parts, self->shared);
  return add_cell(self, goal, self->shared);
}

// The net that all users of this constant share.
static Lit shared_constant(Copier *self, Lit constant) {
  Lit *net = &self->shared[constant == LIT_TRUE ? ONE : ZERO];
  return *net = *net == LIT_NONE ? new_constant(self, constant) : *net;
}

// A new net that repeats the signal, or else the signal itself.
static Lit new_copy(Copier *self, Lit signal, bool makes_constants) {
  if (!find_recipe(self, COPY, makes_constants))
    return signal;
  uint32_t parts = parts_of(self, COPY, 1U << ZERO | 1U << ONE) & ~(1U << COPY);
  Lit nets[OPERAND_COUNT] = {[INVERSE] = LIT_NONE, [SAME] = signal};
  nets[ZERO] = parts >> ZERO & 1 ? shared_constant(self, LIT_FALSE) : LIT_FALSE;
  nets[ONE] = parts >> ONE & 1 ? shared_constant(self, LIT_TRUE) : LIT_TRUE;
  add_parts(self, parts, nets);
  return add_cell(self, COPY, nets);
}

static Copier copier_new(Scope *scope, const Netlist *netlist, CopyNeeds needs) {
  const Mapping *from = netlist->mapping;
  Copier self = {from->library, .to = mapping_new(scope, from->library, from->inputs),
                 .source = constant_source(netlist)};
  for (Goal goal = 0; goal < GOAL_COUNT; goal++)
    self.recipes[goal].area = goal == SAME ? 0 : INFINITY;
  for (Goal goal = 0; goal < COPY; goal++)
    self.shared[goal] = goal == SAME ? self.source : LIT_NONE;
  take_own_cell(&self, COPY, 1, cell_input_table(0));
  if (needs.constants) {
    take_own_cell(&self, ZERO, 0, 0);
    take_own_cell(&self, ONE, 0, ~(Word)0);
  }
  return self;
}

static Lit net_for(Copier *self, Lit signal, CopyNeeds needs) {
  return signal <= LIT_TRUE && needs.constants ? shared_constant(self, signal) : signal;
}

// Returns each node's image.
static Lit *copy_cells(Copier *self, Scope *scope, const Mapping *from, CopyNeeds needs) {
  Lit *images = NEW_ARRAY(scope, Lit, from->count);
  Vec fanins = vec_new(scope);
  vec_reserve(&fanins, 1);
  for (Node node = 0; node < from->count; node++) {
    images[node] = lit_of(node);
    if (!mapping_is_gate(from, node))
      continue;
    uint32_t function = mapping_function(from, node), count = mapping_fanin_count(from, node);
    if (!count && needs.drops_ties) {
      images[node] = from->library->functions[function].table & 1;
    } else if (mapping_shares_instance(from, node)) {
      images[node] = mapping_add_cell_output(self->to, function);
    } else {
      vec_clear(&fanins);
      for (uint32_t i = 0; i < count; i++)
        vec_push(&fanins, net_for(self, lit_map(images, mapping_fanins(from, node)[i]), needs));
      images[node] = mapping_add_cell(self->to, function, fanins.at);
    }
  }
  return images;
}

// Per node: whether it is a net that may float, which a buffer would not pass on.
static bool *find_floating(const Labels *labels) {
  const Netlist *netlist = labels->netlist;
  const Instances *instances = &netlist->instances;
  bool *floats = NEW_ZEROED(labels->scope, bool, netlist->mapping->count);
  for (uint32_t i = 0; i < netlist->inouts.count; i++)
    floats[lit_node(labels_port_lit(labels, (Port){PORT_INPUT, netlist->inouts.at[i]}))] = true;
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *box = &instances->at[i];
    const Pin *pins = instance_pins(instances, box);
    for (const Pin *pin = pins; pin < pins + box->pin_count; pin++)
      if (pin->port.kind == PORT_FROM_BOX)
        floats[lit_node(labels_port_lit(labels, pin->port))] |= pin_may_float(instances, box, pin);
  }
  return floats;
}

static void warn(const Copier *self, const Labels *labels, const char *name, Warnings *warnings) {
  if (self->uses_source)
    warnings_add(warnings,
                 "%s: the library lacks a constant, so cells make one from '%.*s'; it may glitch "
                 "when that changes",
                 name, QUOTE_LIMIT, labels_text(labels, labels_of_lit(labels, self->source)));
  if (self->passes_floating)
    warnings_add(warnings,
                 "%s: a copy of a net that may float stays a plain connection, which not all tools "
                 "read among cells",
                 name);
  if (self->is_incomplete)
    warnings_add(warnings,
                 "%s: no cells of the library can make a buffer or constant that is needed, so "
                 "other tools may misread the file",
                 name);
}

Mapping *mapping_with_copies(Scope *scope, const Netlist *netlist, const LabelRules *rules,
                             CopyNeeds needs, const char *name, Warnings *warnings) {
  const Mapping *from = netlist->mapping;
  Labels labels = labels_new(&(Sink){.scope = scope, .name = name}, netlist, rules, NULL);
  Copier self = copier_new(scope, netlist, needs);
  const Lit *images = copy_cells(&self, labels.scope, from, needs);
  const bool *floats = find_floating(&labels);
  Vec nets = vec_new(labels.scope); // per label: what is to drive it, if that is new
  vec_reserve(&nets, 1);
  vec_fill(&nets, names_count(&labels.table), LIT_NONE);
  for (uint32_t i = 0; i < labels.buffered.count; i++) {
    uint32_t at = labels.buffered.at[i];
    Lit net = lit_map(images, from->outputs.at[at]);
    if (net <= LIT_TRUE && needs.constants)
      net = new_constant(&self, net);
    else if (net > LIT_TRUE && needs.buffers && floats[lit_node(from->outputs.at[at])])
      self.passes_floating = true;
    else if (net > LIT_TRUE && needs.buffers)
      net = new_copy(&self, net, needs.constants);
    nets.at[labels.of_output.at[at]] = net;
  }
  for (uint32_t at = 0; at < from->outputs.count; at++) {
    uint32_t label = labels.of_output.at[at];
    vec_push(&self.to->outputs, label != NOT_FOUND && nets.at[label] != LIT_NONE
                                    ? nets.at[label]
                                    : net_for(&self, lit_map(images, from->outputs.at[at]), needs));
  }
  warn(&self, &labels, name, warnings);
  scope_release(labels.scope);
  return self.to;
}
