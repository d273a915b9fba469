#include "map/network/adders.h"

#include "base/random.h"
#include "map/network/small_cuts.h"
#include "map/target/compose.h"

// Tables are over three variables.
enum { TABLE_MASK = 0xff, PARITY_OF_2 = 0x66, PARITY_OF_3 = 0x96, MOST_MEMBERS = 12 };

// A gate as a function of a group's leaves.
typedef struct {
  Node gate;
  uint32_t table, next; // the latter in the same group, or NOT_FOUND
} Member;

// The gates over one set of leaves, one of which at least is their parity.
typedef struct {
  SmallCut cut;
  uint32_t first; // member
} Group;

struct Adders {
  Scope *scope;
  MappedNetwork *net;
  Vec cells; // their first functions
  SmallCuts cuts;
  Group *groups; // open addressing by the leaves
  size_t group_mask;
  Member *members;
  size_t member_count, member_capacity;
  bool *feeds_adder; // per node: whether it is, up to inverters, a leaf of a full adder
  Vec released;
};

static bool is_parity(uint32_t table, uint32_t size) {
  uint32_t parity = size == ADDER_INPUTS ? PARITY_OF_3 : PARITY_OF_2;
  return size > 1 && (table == parity || table == (parity ^ TABLE_MASK));
}

static bool is_adder(const CellLibrary *library, const Cell *cell) {
  if (!cell->is_logic || cell->dont_use || cell->input_count > ADDER_INPUTS ||
      cell->pin_count != cell->input_count + ADDER_OUTPUTS)
    return false;
  const CellFunction *outputs = &library->functions[cell->first_function];
  return is_parity(outputs[0].table & TABLE_MASK, cell->input_count) !=
         is_parity(outputs[1].table & TABLE_MASK, cell->input_count);
}

static Group *group_slot(const Adders *adders, const SmallCut *cut) {
  uint64_t at = 0;
  for (uint32_t i = 0; i < cut->size; i++)
    at = random_mix(at + cut->leaves[i]);
  for (;; at++) {
    Group *group = &adders->groups[at & adders->group_mask];
    if (!group->cut.size || small_cuts_match(&group->cut, cut))
      return group;
  }
}

static void add_members(Adders *adders, bool of_parity) {
  for (Node gate = adders->net->inputs + 1; gate < adders->cuts.count; gate++)
    for (const SmallCut *cut = small_cuts_of(&adders->cuts, gate); cut->size; cut++) {
      if (cut->size < 2 || is_parity(cut->table, cut->size) != of_parity)
        continue;
      Group *group = group_slot(adders, cut);
      if (!group->cut.size && !of_parity)
        continue;
      if (!group->cut.size)
        *group = (Group){*cut, NOT_FOUND};
      adders->members = scope_reserve(adders->scope, adders->members, &adders->member_capacity,
                                      adders->member_count + 1, sizeof(Member));
      adders->members[adders->member_count] = (Member){gate, cut->table, group->first};
      group->first = (uint32_t)adders->member_count++;
      for (uint32_t i = 0; !of_parity && cut->size == ADDER_INPUTS && i < cut->size; i++)
        adders->feeds_adder[cut->leaves[i]] = true;
    }
}

Adders *adders_find(Scope *scope, MappedNetwork *net) {
  const CellLibrary *library = net->target->library;
  Vec cells = vec_new(scope);
  for (const Cell *cell = library->cells; cell < library->cells + library->cell_count; cell++)
    if (is_adder(library, cell))
      vec_push(&cells, cell->first_function);
  if (!cells.count)
    return NULL;
  Adders *adders = NEW(scope, Adders);
  *adders = (Adders){scope,
                     net,
                     cells,
                     small_cuts_new(scope, net),
                     .feeds_adder = NEW_ZEROED(scope, bool, net->count),
                     .released = vec_new(scope)};
  size_t parities = 0;
  for (Node gate = net->inputs + 1; gate < net->count; gate++)
    for (const SmallCut *cut = small_cuts_of(&adders->cuts, gate); cut->size; cut++)
      parities += is_parity(cut->table, cut->size);
  while (adders->group_mask <= 2 * parities)
    adders->group_mask = 2 * adders->group_mask + 1;
  adders->groups = NEW_ZEROED(scope, Group, adders->group_mask + 1);
  add_members(adders, true);
  add_members(adders, false);
  for (Node gate = net->inputs + 1; gate < net->count; gate++)
    if (net->gates[gate].local.count == 1)
      adders->feeds_adder[gate] = adders->feeds_adder[net_fanin(net, gate, 0)];
  return adders;
}

static bool is_inverter(const MappedNetwork *net, Node node) {
  const LocalFunction *local = &net->gates[node].local;
  return local->count == 1 && local->truth.words[0] == ~cell_input_table(0);
}

// A live node with the leaf's function, or with its complement; 0 if there is none.
static Node find_source(const MappedNetwork *net, Node leaf, bool complement) {
  enum { MOST_SEEN = 32 };
  while (net->gates[leaf].forward != LIT_NONE && !lit_negated(net->gates[leaf].forward))
    leaf = lit_node(net->gates[leaf].forward);
  if (net->gates[leaf].is_dead)
    return 0;
  if (!complement)
    return leaf;
  if (is_inverter(net, leaf))
    return net_fanin(net, leaf, 0);
  GatePin pin = net->gates[leaf].first_out;
  for (int seen = 0; pin && seen < MOST_SEEN; pin = net_next_pin(net, pin), seen++)
    if (is_inverter(net, pin_gate(pin)))
      return pin_gate(pin);
  return 0;
}

// Lists the gates that only the roots need, and adds their area to the gain. Returns false if they
// are too many, or one is an output of a cell that has others.
static bool find_freed(Adders *adders, AdderPlan *plan) {
  MappedNetwork *net = adders->net;
  Vec *released = &adders->released;
  vec_clear(released);
  for (uint32_t i = 0; i < plan->input_count; i++)
    net->gates[plan->inputs[i]].refs++;
  memcpy(plan->freed, plan->roots, sizeof plan->roots);
  plan->freed_count = ADDER_OUTPUTS;
  bool fits = true;
  for (uint32_t i = 0; i < plan->freed_count; i++) {
    const Gate *gate = &net->gates[plan->freed[i]];
    const Cell *cell = library_cell_of(net->target->library, gate->function);
    fits &= cell->pin_count == cell->input_count + 1;
    plan->gain += gate->price->area;
    for (uint32_t j = 0; j < gate->local.count; j++) {
      Node fanin = lit_node(gate->local.inputs[j]);
      vec_push(released, fanin);
      if (--net->gates[fanin].refs || !net_is_gate(net, fanin) || fanin == plan->roots[0] ||
          fanin == plan->roots[1])
        continue;
      fits &= plan->freed_count < MOST_FREED;
      if (fits)
        plan->freed[plan->freed_count++] = fanin;
    }
  }
  for (uint32_t i = 0; i < released->count; i++)
    net->gates[released->at[i]].refs++;
  for (uint32_t i = 0; i < plan->input_count; i++)
    net->gates[plan->inputs[i]].refs--;
  return fits;
}

// The adder's inputs are the leaves, complemented where `negations` has a bit.
static void try_adder(Adders *adders, const SmallCut *cut, const Member *const pair[ADDER_OUTPUTS],
                      uint32_t function, uint32_t negations, AdderPlan *best) {
  const MappedNetwork *net = adders->net;
  const Target *target = net->target;
  Area inverter = target->inverter->price.area;
  AdderPlan plan = {function, cut->size, .gain = 0};
  uint64_t inputs[ADDER_INPUTS];
  for (uint32_t i = 0; i < cut->size; i++)
    inputs[i] = cell_input_table(i) ^ -(uint64_t)(negations >> i & 1);
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++) {
    uint32_t table =
        cell_compose(target->library->functions[function + i].table, inputs, cut->size) &
        TABLE_MASK;
    const Member *root = pair[is_parity(table, cut->size) != is_parity(pair[0]->table, cut->size)];
    if (root->table != table && root->table != (table ^ TABLE_MASK))
      return;
    plan.roots[i] = root->gate;
    plan.inverts_output[i] = root->table != table;
    plan.gain -= target->model.prices[function + i].area;
    if (plan.inverts_output[i] && adders->feeds_adder[root->gate])
      plan.hope += inverter;
    else if (plan.inverts_output[i])
      plan.gain -= inverter;
  }
  for (uint32_t i = 0; i < cut->size; i++) {
    plan.inputs[i] = find_source(net, cut->leaves[i], negations >> i & 1);
    plan.inverts_input[i] = !plan.inputs[i];
    if (!plan.inputs[i] && !(plan.inputs[i] = find_source(net, cut->leaves[i], false)))
      return;
    plan.gain -= plan.inverts_input[i] ? inverter : 0;
  }
  if (find_freed(adders, &plan) && plan.gain - plan.hope / 2 > best->gain - best->hope / 2)
    *best = plan;
}

static void try_pair(Adders *adders, const SmallCut *cut, const Member *a, const Member *b,
                     AdderPlan *best) {
  const CellLibrary *library = adders->net->target->library;
  for (uint32_t i = 0; i < adders->cells.count; i++)
    if (library_cell_of(library, adders->cells.at[i])->input_count == cut->size)
      for (uint32_t negations = 0; negations < 1U << cut->size; negations++)
        try_adder(adders, cut, (const Member *[]){a, b}, adders->cells.at[i], negations, best);
}

bool adders_plan(Adders *adders, Node gate, AdderPlan *plan) {
  const MappedNetwork *net = adders->net;
  *plan = (AdderPlan){0};
  if (gate >= adders->cuts.count || net->gates[gate].is_dead)
    return false;
  for (const SmallCut *cut = small_cuts_of(&adders->cuts, gate); cut->size; cut++) {
    const Group *group = cut->size > 1 ? group_slot(adders, cut) : NULL;
    Member own = {gate, cut->table, 0};
    uint32_t at = group && group->cut.size ? group->first : NOT_FOUND;
    for (int seen = 0; at != NOT_FOUND && seen < MOST_MEMBERS; seen++) {
      const Member *other = &adders->members[at];
      if (other->gate < gate && !net->gates[other->gate].is_dead &&
          is_parity(other->table, cut->size) != is_parity(cut->table, cut->size))
        try_pair(adders, cut, &own, other, plan);
      at = other->next;
    }
  }
  return plan->gain > 0;
}

static Lit add_cell(MappedNetwork *net, uint32_t function, const Lit *fanins) {
  const CellLibrary *library = net->target->library;
  LocalFunction local = {.truth = truth_of_table(&library->functions[function].table, 1),
                         .count = library_cell_of(library, function)->input_count};
  memcpy(local.inputs, fanins, local.count * sizeof(Lit));
  return net_add(net, &local, function);
}

static Lit add_inverter(MappedNetwork *net, Lit lit) {
  Lit fanins[CELL_TABLE_INPUTS];
  placement_fanins(net->target, net->target->inverter, &lit, fanins);
  return add_cell(net, net->target->inverter->function, fanins);
}

static bool is_in_time(const MappedNetwork *net, const AdderPlan *plan) {
  Time inverter = net->target->inverter->price.delays[0];
  for (uint32_t output = 0; output < ADDER_OUTPUTS; output++)
    for (uint32_t i = 0; i < plan->input_count; i++)
      if (net->gates[plan->inputs[i]].arrival +
              net->target->model.prices[plan->function + output].delays[i] +
              inverter * (plan->inverts_input[i] + plan->inverts_output[output]) >
          net->gates[plan->roots[output]].required)
        return false;
  return true;
}

static void place(MappedNetwork *net, const AdderPlan *plan) {
  Lit inputs[ADDER_INPUTS] = {0}, outputs[ADDER_OUTPUTS];
  for (uint32_t i = 0; i < plan->input_count; i++)
    inputs[i] = plan->inverts_input[i] ? add_inverter(net, lit_of(plan->inputs[i]))
                                       : lit_of(plan->inputs[i]);
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++)
    outputs[i] = add_cell(net, plan->function + i, inputs);
  for (uint32_t i = 0; i < ADDER_OUTPUTS; i++)
    if (!net->gates[plan->roots[i]].is_dead)
      net_replace(net, plan->roots[i],
                  plan->inverts_output[i] ? add_inverter(net, outputs[i]) : outputs[i]);
}

Mapping *mapping_with_adders(Scope *parent, const Target *target, const Mapping *mapping,
                             const Timing *timing) {
  Scope *work = scope_child(parent);
  MappedNetwork net = net_new(work, target);
  net_load(&net, mapping, timing);
  Adders *adders = adders_find(work, &net);
  bool is_changed = false;
  for (Node gate = mapping->inputs + 1; adders && gate < mapping->count; gate++) {
    AdderPlan plan;
    if (adders_plan(adders, gate, &plan) && is_in_time(&net, &plan)) {
      place(&net, &plan);
      is_changed = true;
    }
  }
  Mapping *result = is_changed ? net_save(parent, &net) : NULL;
  scope_release(work);
  return result;
}
