#include "map/resub/moves.h"

#include "map/target/temperature.h"
#include "netlist/cubes.h"

enum { MOST_ROOM = 4, MOST_CUTS = 4, MOST_IMPLIED = 6 };
// A table with no more fanouts than this is worth two fanins to be rid of, as it may soon be freed.
enum { MOST_DRAINED = 2 };

static void add_attempt(Moves *moves, const Support *base, uint32_t room, uint32_t dropped) {
  if (moves->count < MOST_ATTEMPTS)
    moves->attempts[moves->count++] = (Attempt){*base, min_u32(room, MOST_ROOM), (uint8_t)dropped};
}

static Support without(Support support, uint32_t position) {
  support.members[position] = support.members[--support.count];
  return support;
}

static bool has_member(const Support *support, uint32_t divisor) {
  for (uint32_t i = 0; i < support->count; i++)
    if (support->members[i] == divisor)
      return true;
  return false;
}

// Puts a member's fanins in its place. Returns false if they are not divisors, or too many.
static bool expand(const Divisors *divisors, Support *cut, uint32_t position, uint32_t most) {
  Node gate = divisors->nodes[cut->members[position]];
  *cut = without(*cut, position);
  for (uint32_t i = 0; i < divisors->net->gates[gate].local.count; i++) {
    Node node = net_fanin(divisors->net, gate, i);
    uint32_t fanin = divisors_find(divisors, node);
    if (!node || has_member(cut, fanin))
      continue;
    if (fanin == NO_DIVISOR || cut->count == most)
      return false;
    cut->members[cut->count++] = (uint8_t)fanin;
  }
  return true;
}

// Moves the cut below the freed member that adds the fewest leaves, if there is one.
static bool deepen(const Divisors *divisors, Support *cut) {
  uint32_t most =
      max_u32(divisors->net->target->size, divisors->net->target->library ? SUPERGATE_INPUTS : 0);
  Support best = {.count = UINT32_MAX};
  for (uint32_t i = 0; i < cut->count; i++) {
    Support deeper = *cut;
    if (divisor_is_freed(divisors, cut->members[i]) && expand(divisors, &deeper, i, most) &&
        deeper.count < best.count)
      best = deeper;
  }
  if (best.count != UINT32_MAX)
    *cut = best;
  return best.count != UINT32_MAX;
}

// A table has the same area whatever it does, so what counts is to be rid of a freed fanin.
static void plan_for_table(Moves *moves, const Support *fanins) {
  const Divisors *divisors = moves->divisors;
  uint32_t spare = max_u32(divisors->net->target->usual_size, fanins->count) - fanins->count;
  Support cut = *fanins;
  if (deepen(divisors, &cut))
    add_attempt(moves, &cut, 0, NO_DIVISOR);
  for (uint32_t i = 0; i < fanins->count; i++) {
    Support base = without(*fanins, i);
    if (!divisor_is_freed(divisors, i))
      continue;
    add_attempt(moves, &base, spare + 1, i);
    for (uint32_t j = 0; spare < 2 && j < base.count; j++) {
      Support less = without(base, j);
      add_attempt(moves, &less, spare + 2, i);
    }
  }
  for (uint32_t i = 0; i < fanins->count; i++) {
    Support base = without(*fanins, i);
    const Gate *fanin = &divisors->net->gates[divisors->nodes[i]];
    bool may_drain = net_is_gate(divisors->net, divisors->nodes[i]) && !fanin->is_output &&
                     fanin->refs <= MOST_DRAINED;
    if (!divisor_is_freed(divisors, i))
      add_attempt(moves, &base, may_drain ? min_u32(spare + 1, 2) : 1, i);
  }
}

static void plan_for_cells(Moves *moves, const Support *fanins) {
  uint32_t most_cuts = moves->supergates->has_free_cells ? 3 * MOST_CUTS : MOST_CUTS;
  Support cut = *fanins;
  for (uint32_t depth = 0; depth < most_cuts && (!depth || deepen(moves->divisors, &cut));
       depth++) {
    add_attempt(moves, &cut, 0, NO_DIVISOR);
    for (uint32_t i = 0; i < cut.count && cut.count <= SUPERGATE_INPUTS + 1; i++) {
      Support base = without(cut, i);
      bool is_freed = divisor_is_freed(moves->divisors, cut.members[i]);
      add_attempt(moves, &base, is_freed && cut.count < SUPERGATE_INPUTS ? 2 : 1, cut.members[i]);
    }
  }
}

void moves_plan(Moves *moves) {
  Divisors *divisors = moves->divisors;
  Support fanins = {.members = {0, 1, 2, 3, 4, 5, 6, 7}, .count = divisors->fanins};
  moves->present = divisors_cost(divisors, &fanins);
  moves->present.area += divisors->net->gates[divisors->root].price->area;
  moves->count = 0;
  add_attempt(moves, &(Support){0}, 1, NO_DIVISOR);
  if (moves->supergates)
    plan_for_cells(moves, &fanins);
  else
    plan_for_table(moves, &fanins);
}

static const Gate *member_gate(const Divisors *divisors, const Support *support, uint32_t i) {
  return &divisors->net->gates[divisors->nodes[support->members[i]]];
}

static Time deadline_of(const Divisors *divisors) {
  return divisors->net->gates[divisors->root].required;
}

// The area of the smallest supergate that is in time and smaller than `bound`, or else NEVER.
static Area match_cells(const Moves *moves, Move *move, Area bound) {
  const Support *support = &move->support;
  const SupergateList *list = &moves->supergates->lists[support->count];
  Time arrivals[CELL_TABLE_INPUTS];
  for (uint32_t i = 0; i < support->count; i++)
    arrivals[i] = member_gate(moves->divisors, support, i)->arrival;
  Word on = support->on.words[0], care = on | support->off.words[0];
  size_t end = supergates_below(list, bound);
  for (size_t at = 0; (at = moves->kernels->find_word(list->tables, at, end, on, care)) < end;
       at++) {
    move->supergate = &list->supergates[at];
    if (supergate_arrival(move->supergate, arrivals) <= deadline_of(moves->divisors))
      return move->supergate->area;
  }
  return NEVER;
}

// Settles what the root would be made of. Returns the area of that, or NEVER.
static Area choose_kind(const Moves *moves, Move *move, Area bound) {
  const Divisors *divisors = moves->divisors;
  const Support *support = &move->support;
  const Price *price = &divisors->net->target->model.prices[moves->supergates ? 0 : support->count];
  Time latest = 0, arrivals[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < support->count; i++)
    latest = max_i64(latest, arrivals[i] = member_gate(divisors, support, i)->arrival);
  bool needs_inverter = support->on.words[0] & 1 &&
                        (moves->supergates || divisors->net->gates[divisors->root].is_output);
  move->kind = !support->count || (support->count == 1 && !needs_inverter) ? MOVE_TO_SIGNAL
               : moves->supergates                                         ? MOVE_TO_CELLS
                                                                           : MOVE_TO_TABLE;
  if (move->kind == MOVE_TO_CELLS)
    return support->count <= CELL_TABLE_INPUTS ? match_cells(moves, move, bound) : NEVER;
  if (move->kind == MOVE_TO_SIGNAL)
    return latest <= deadline_of(divisors) ? 0 : NEVER;
  return gate_arrival(&divisors->net->target->model, price, arrivals, support->count) <=
                 deadline_of(divisors)
             ? price->area
             : NEVER;
}

static bool is_fanins(const Divisors *divisors, const Support *support) {
  for (uint32_t i = 0; i < support->count; i++)
    if (support->members[i] >= divisors->fanins)
      return false;
  return support->count == divisors->fanins;
}

// Keeps the move over this support if it is the best so far.
static void weigh(Moves *moves, const Support *support, Area bonus, Move *best) {
  SupportCost cost = divisors_cost(moves->divisors, support);
  Area freed = moves->present.area - cost.area;
  Area relief = (moves->present.burden - cost.burden) / 2 + bonus;
  if (is_fanins(moves->divisors, support))
    relief = 0;
  if (moves->pricing) {
    moves->pricing->weigh(moves, support, freed, relief, bonus, best);
    return;
  }
  // A table's area is next to fixed, so only cells could go far uphill.
  Area bound = freed + relief - best->merit;
  if (moves->supergates)
    bound = min_i64(bound, freed + bonus + TABLE_MOST_INPUTS);
  Move move = {.support = *support};
  Area area = choose_kind(moves, &move, bound);
  if (area >= bound)
    return;
  move.gain = freed - area;
  move.merit = move.gain + relief;
  *best = move;
}

static void weigh_variants(Moves *moves, Support support, Move *best) {
  const Divisors *divisors = moves->divisors;
  for (int pass = 0; pass < 2; pass++) // the dearest first
    for (uint32_t i = support.count; i-- > 0;)
      if (divisor_is_freed(divisors, support.members[i]) != pass)
        support_try_without(&support, i);
  Area bonus = random_bonus(moves->options.temperature, moves->random);
  weigh(moves, &support, bonus, best);
  for (uint32_t i = 0; i < support.count; i++) {
    Support other = support;
    other.members[i] = divisors->twins[support.members[i]];
    if (other.members[i] == NO_DIVISOR)
      continue;
    other.on = truth_flip(support.on, i);
    other.off = truth_flip(support.off, i);
    Area merit = best->merit;
    weigh(moves, &other, bonus, best);
    if (best->merit > merit)
      support = other;
  }
}

static bool is_implied(const Divisors *divisors, const Support *support, uint32_t divisor) {
  const MappedNetwork *net = divisors->net;
  Node node = divisors->nodes[divisor];
  if (has_member(support, divisor) || divisor_is_freed(divisors, divisor))
    return false;
  for (uint32_t i = 0; i < net->gates[node].local.count; i++) {
    uint32_t fanin = divisors_find(divisors, net_fanin(net, node, i));
    if (net_fanin(net, node, i) &&
        (fanin == NO_DIVISOR ||
         (!has_member(support, fanin) && !has_member(support, divisors->twins[fanin]))))
      return has_member(support, divisors->twins[divisor]);
  }
  return net_is_gate(net, node) || has_member(support, divisors->twins[divisor]);
}

// A divisor that the members imply tells nothing new, but may save cells: the complement of a
// multiplexer's select does, and so does the carry of a full adder for its sum.
static void weigh_implied(Moves *moves, const Support *support, Move *best) {
  uint32_t left = MOST_IMPLIED;
  for (uint32_t divisor = 0; divisor < moves->divisors->timely && left; divisor++) {
    if (!is_implied(moves->divisors, support, divisor))
      continue;
    Support wider = *support;
    wider.members[wider.count++] = (uint8_t)divisor;
    left--;
    if (supports_check(moves->supports, &wider))
      weigh(moves, &wider, 0, best);
  }
}

Move moves_try(Moves *moves, const Attempt *attempt) {
  const Divisors *divisors = moves->divisors;
  Move best = {.kind = MOVE_NONE};
  Support support = attempt->base;
  if (supports_check(moves->supports, &support)) {
    weigh_variants(moves, support, &best);
    if (moves->supergates && support.count > 1 && support.count < SUPERGATE_INPUTS)
      weigh_implied(moves, &support, &best);
    return best;
  }
  if (!attempt->room)
    return best;
  supports_open(moves->supports, &support, attempt->room,
                support.count ? divisors->timely : divisors->count);
  if (attempt->dropped != NO_DIVISOR) {
    supports_ban(moves->supports, attempt->dropped);
    if (divisors->twins[attempt->dropped] != NO_DIVISOR)
      supports_ban(moves->supports, divisors->twins[attempt->dropped]);
  }
  for (uint32_t way = 0; way < moves->options.ways && supports_next(moves->supports, &support);
       way++) {
    weigh_variants(moves, support, &best);
    supports_ban(moves->supports, support.members[support.count - 1]);
  }
  return best;
}

LocalFunction move_function(const Moves *moves, const Move *move) {
  const Support *support = &move->support;
  LocalFunction function = {.count = support->count};
  for (uint32_t i = 0; i < support->count; i++)
    function.inputs[i] = lit_of(moves->divisors->nodes[support->members[i]]);
  if (move->kind == MOVE_TO_CELLS) {
    function.truth = truth_of_table(&move->supergate->table, 1);
    return function;
  }
  Cubes cubes;
  bool negated = cubes_cover_shorter(&cubes, support->on, support->off, support->count);
  function.truth = truth_not_if(cubes.truth, negated);
  return function;
}

static void assemble(MappedNetwork *net, Node root, const Supergate *supergate,
                     const LocalFunction *function) {
  Lit pieces[MOST_PIECES] = {0};
  for (uint32_t i = 0; i < supergate->count; i++) {
    const Piece *piece = &supergate->pieces[i];
    const Placement *placement = piece->placement;
    Lit leaves[CELL_TABLE_INPUTS];
    for (uint32_t leaf = 0; leaf < placement->leaves; leaf++)
      leaves[leaf] = piece->leaves[leaf] < FIRST_PIECE ? function->inputs[piece->leaves[leaf]]
                                                       : pieces[piece->leaves[leaf] - FIRST_PIECE];
    LocalFunction cell = {
        .truth = truth_of_table(&net->target->library->functions[placement->function].table, 1)};
    cell.count = placement_fanins(net->target, placement, leaves, cell.inputs);
    if (i + 1 < supergate->count)
      pieces[i] = net_add(net, &cell, placement->function);
    else
      net_rewire(net, root, &cell, placement->function);
  }
}

void move_make(const Moves *moves, const Move *move, const LocalFunction *function) {
  MappedNetwork *net = moves->divisors->net;
  Node root = moves->divisors->root;
  if (moves->pricing)
    moves->pricing->make(moves, move);
  else if (move->kind == MOVE_TO_SIGNAL)
    net_replace(net, root,
                lit_not_if(function->count ? function->inputs[0] : LIT_FALSE,
                           function->truth.words[0] & 1));
  else if (move->kind == MOVE_TO_TABLE)
    net_rewire(net, root, function, 0);
  else
    assemble(net, root, move->supergate, function);
}
