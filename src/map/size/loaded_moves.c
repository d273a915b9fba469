#include "map/size/loaded_moves.h"

#include "map/size/substitute.h"

enum { MOST_PRICED = 2 }; // supergates per support

static double in_units(Area area) {
  return (double)area / COST_UNIT;
}

static Area in_millionths(double amount) {
  static const double MOST = 1e11;
  return (Area)((amount < MOST ? amount : MOST) * COST_UNIT);
}

// For a detached root, straight after divisors_cost.
static Substitution substitution_of(const Divisors *divisors, const Support *support) {
  Substitution substitution = {.root = divisors->root,
                               .inputs = {lit_not_if(LIT_FALSE, support->on.words[0] & 1)},
                               .input_count = max_u32(support->count, 1)};
  for (uint32_t i = 0; i < support->count; i++)
    substitution.inputs[i] = lit_of(divisors->nodes[support->members[i]]);
  for (uint32_t i = 0; i < divisors->released.count; i++) {
    Node node = divisors->released.at[i];
    bool is_new = net_is_gate(divisors->net, node) && !divisors->net->gates[node].refs &&
                  !node_set_has(&divisors->counted, node) &&
                  substitution.freed_count < SUBSTITUTION_FREES;
    for (uint32_t j = 0; is_new && j < substitution.freed_count; j++)
      is_new = substitution.freed[j] != node;
    if (is_new)
      substitution.freed[substitution.freed_count++] = node;
  }
  return substitution;
}

static void offer(const Moves *moves, const Substitution *substitution, Move move, Area relief,
                  Area bonus, Move *best) {
  double least = in_units(max_i64(best->merit - relief, -bonus));
  double gain = substitution_gain(moves->pricing->model, substitution, least);
  if (!(gain > least))
    return;
  move.supergate = substitution->supergate;
  move.gain = in_millionths(gain);
  move.merit = move.gain + relief;
  *best = move;
}

static void weigh(const Moves *moves, const Support *support, Area freed, Area relief, Area bonus,
                  Move *best) {
  if (support->count > CELL_TABLE_INPUTS)
    return;
  Word on = support->on.words[0], care = on | support->off.words[0];
  if (!support->count || (support->count == 1 && !(on & 1))) {
    Substitution substitution = substitution_of(moves->divisors, support);
    offer(moves, &substitution, (Move){MOVE_TO_SIGNAL, *support, .gain = 0}, relief, bonus, best);
    return;
  }
  const SupergateList *list = &moves->supergates->lists[support->count];
  Area prospect =
      in_millionths(substitution_prospect(moves->pricing->model, moves->divisors->root));
  size_t end = supergates_below(list, freed + prospect + min_i64(relief - best->merit, bonus));
  Substitution substitution;
  for (size_t at = 0, priced = 0;
       priced < MOST_PRICED &&
       (at = moves->kernels->find_word(list->tables, at, end, on, care)) < end;
       at++) {
    if (!priced++)
      substitution = substitution_of(moves->divisors, support);
    substitution.supergate = &list->supergates[at];
    offer(moves, &substitution, (Move){MOVE_TO_CELLS, *support, .gain = 0}, relief, bonus, best);
  }
}

static void make(const Moves *moves, const Move *move) {
  divisors_detach(moves->divisors);
  divisors_cost(moves->divisors, &move->support);
  Substitution substitution = substitution_of(moves->divisors, &move->support);
  divisors_attach(moves->divisors);
  substitution.supergate = move->supergate;
  substitution_make(moves->pricing->model, &substitution);
}

static bool visit(void *loaded, Node root) {
  return substitution_visit(loaded, root);
}

MovePricing loaded_move_pricing(LoadedNet *loaded) {
  for (Node node = 1; node < loaded->net->count; node++)
    substitution_visit(loaded, node);
  return (MovePricing){loaded, visit, weigh, make};
}
