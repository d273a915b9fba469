#include "map/cover/select.h"

#include "map/target/temperature.h"

#include <string.h>

// Exact area looks no further than this into a cone, or a long chain would take quadratic time.
enum { MOST_RELEASED = 48, MOST_VISITED = 64 };
#define MOST_FLOW (INT64_MAX / 1024)

typedef struct {
  Time lateness, arrival;
  Area area;
  const Match *match;
  uint8_t cut;
} Pick;

Selector selector_new(Scope *scope, const Cover *cover) {
  size_t slots = (size_t)cover->choices->count * cover->target->phases;
  return (Selector){cover, NEW_ZEROED(scope, uint32_t, slots), 0, vec_new(scope), vec_new(scope), 0,
                    {0}};
}

static inline void push_fanins(const Cover *cover, uint32_t slot, Vec *stack) {
  vec_reserve(stack, (size_t)stack->count + TABLE_MOST_INPUTS);
  stack->count += cover_fanins(cover, slot, stack->at + stack->count);
}

// Pushes what the node's slots that are in use need of other nodes.
static void push_leaves(const Cover *cover, uint32_t first, Vec *stack) {
  for (uint32_t slot = first; slot < first + cover->target->phases; slot++)
    if (cover->slots[slot].refs && cover->slots[slot].match)
      push_fanins(cover, slot, stack);
}

// Takes away a reference from each listed slot, and from what the slots that this frees use, until
// the list has `most` entries.
static void release(const Cover *cover, Vec *slots, uint32_t most) {
  for (uint32_t i = 0; i < slots->count; i++)
    if (!--cover->slots[slots->at[i]].refs && slots->count < most)
      push_fanins(cover, slots->at[i], slots);
}

static void acquire(const Cover *cover, Vec *stack) {
  while (stack->count) {
    uint32_t slot = vec_pop(stack);
    if (!cover->slots[slot].refs++)
      push_fanins(cover, slot, stack);
  }
}

static inline Area own_area(const Cover *cover, const Slot *slot) {
  return slot->match     ? slot->match->placement->price.area
         : slot->inverts ? cover->target->inverter->price.area
                         : 0;
}

// The area of the match and of the unused slots below it, or anything above `bound`.
static Area exact_area(Selector *selector, const uint32_t *leaves, uint32_t count, Area area,
                       Area bound) {
  const Cover *cover = selector->cover;
  uint32_t queue[MOST_VISITED + TABLE_MOST_INPUTS], fanins[TABLE_MOST_INPUTS], end = 0;
  if (!++selector->stamp) {
    memset(selector->stamps, 0, sizeof(uint32_t) * cover->choices->count * cover->target->phases);
    selector->stamp++;
  }
  for (uint32_t next = 0;; leaves = fanins, count = cover_fanins(cover, queue[next++], fanins)) {
    for (uint32_t i = 0; i < count; i++) {
      const Slot *slot = &cover->slots[leaves[i]];
      if (slot->refs || selector->stamps[leaves[i]] == selector->stamp)
        continue;
      selector->stamps[leaves[i]] = selector->stamp;
      if (slot->match || slot->inverts) {
        area += own_area(cover, slot);
        queue[end++] = leaves[i];
      }
    }
    if (next == end || area > bound)
      return area;
    if (end >= MOST_VISITED)
      return MOST_FLOW;
  }
}

static inline void consider(Pick *best, Pick pick, Time required) {
  pick.lateness = max_i64(pick.arrival - required, 0);
  if (pick.lateness != best->lateness ? pick.lateness < best->lateness
      : pick.area != best->area       ? pick.area < best->area
                                      : pick.arrival < best->arrival)
    *best = pick;
}

// The literals of a cut's variables, as a match sees them.
typedef struct {
  uint32_t slots[2 * CELL_TABLE_INPUTS];
  Time arrivals[2 * CELL_TABLE_INPUTS];
  Area areas[2 * CELL_TABLE_INPUTS]; // their flow, or by exact area the least that they add
  Area least_area;                   // for one literal of each variable
} Leaves;

static inline void read_leaves(const Cover *cover, const NodeCut *cut, Measure measure,
                               Leaves *leaves) {
  leaves->least_area = 0;
  for (uint32_t i = 0; i < 2 * cut->size; i++) {
    const Slot *slot = &cover->slots[leaves->slots[i] = lit_of(cut->leaves[i / 2]) + i % 2];
    leaves->arrivals[i] = slot->arrival;
    leaves->areas[i] = measure != BY_EXACT_AREA ? slot->flow
                       : slot->refs             ? 0
                                                : own_area(cover, slot);
    if (i % 2)
      leaves->least_area += min_i64(leaves->areas[i - 1], leaves->areas[i]);
  }
}

// Improves on a phase's best matches for two required times, of which the second is no later.
static inline void pick_matches(Selector *selector, const Match *match, uint8_t cut,
                                const Leaves *leaves, Measure measure, const Time required[2],
                                Pick picks[2]) {
  for (; match; match = match->next) {
    const Price *price = &match->placement->price;
    if (price->area + leaves->least_area > picks[1].area && !picks[1].lateness)
      return;
    Pick pick = {0, 0, price->area, match, cut};
    uint32_t count = match->placement->leaves;
    for (uint32_t leaf = 0; leaf < count; leaf++) {
      pick.arrival =
          max_i64(pick.arrival, leaves->arrivals[match->literals[leaf]] + price->delays[leaf]);
      pick.area += leaves->areas[match->literals[leaf]];
    }
    bool sets_record = pick.arrival - required[1] < picks[1].lateness && picks[1].lateness;
    if (pick.arrival - required[0] > picks[0].lateness ||
        (!sets_record && pick.area > max_i64(picks[0].area, picks[1].area)))
      continue;
    if (measure == BY_EXACT_AREA) {
      uint32_t slots[CELL_TABLE_INPUTS];
      for (uint32_t leaf = 0; leaf < count; leaf++)
        slots[leaf] = leaves->slots[match->literals[leaf]];
      pick.area = exact_area(selector, slots, count,
                             price->area + random_bonus(selector->temperature, &selector->random),
                             sets_record ? NEVER : picks[1].area);
    }
    consider(&picks[0], pick, required[0]);
    consider(&picks[1], pick, required[1]);
  }
}

static Area share(Area area, uint32_t estimate) {
  return min_i64(area, MOST_FLOW) * ESTIMATE_UNIT / estimate;
}

static void assign(Slot *slot, const Pick *pick) {
  slot->arrival = pick->arrival;
  slot->flow = share(pick->area, slot->estimate);
  slot->match = pick->match;
  slot->cut = pick->cut;
  slot->inverts = false;
}

enum { NEITHER = 2 };

// The phase that is best made by an inverter on the other. `picks` has, per phase, its best match
// for itself and its best match for driving that inverter too.
static int choose_inverted(const Cover *cover, const Slot *slots, Pick picks[2][2],
                           const Time required[2], const bool used[2], Measure measure) {
  const Price *inverter = &cover->target->inverter->price;
  Time least = picks[0][0].lateness + picks[1][0].lateness;
  Area most_gain = 0;
  int best = NEITHER;
  for (int phase = 0; phase < 2; phase++) {
    const Pick *driver = &picks[!phase][1];
    Time lateness = max_i64(driver->arrival + inverter->delays[0] - required[phase], 0) +
                    max_i64(driver->arrival - required[!phase], 0);
    Area area = measure != BY_EXACT_AREA ? min_i64(share(driver->area, slots->node_estimate),
                                                   MOST_FLOW / slots[phase].estimate) *
                                               slots[phase].estimate / ESTIMATE_UNIT
                : used[!phase] ? driver->area - picks[!phase][0].area
                               : driver->area;
    Area gain = picks[phase][0].area - inverter->area - area;
    bool outranks =
        best != NEITHER && used[phase] != used[best] ? gain > 0 && used[phase] : gain > most_gain;
    if (driver->match && (lateness < least || (lateness == least && outranks))) {
      least = lateness;
      most_gain = gain;
      best = phase;
    }
  }
  return best;
}

static void select_both(Selector *selector, Node node, Measure measure, const uint32_t refs[2]) {
  const Cover *cover = selector->cover;
  const Price *inverter = &cover->target->inverter->price;
  Slot *slots = &cover->slots[lit_of(node)];
  Time required[2] = {0, 0};
  Pick picks[2][2];
  for (int phase = 0; phase < 2 && measure != BY_DELAY; phase++)
    required[phase] = slots[phase].required;
  Time wanted[2][2];
  for (int phase = 0; phase < 2; phase++) {
    wanted[phase][0] = required[phase];
    wanted[phase][1] = min_i64(required[phase], required[!phase] - inverter->delays[0]);
    picks[phase][0] = picks[phase][1] = (Pick){NEVER, NEVER, NEVER, NULL, NO_CUT};
  }
  for (uint8_t index = 0; index < cover->cut_counts[node]; index++) {
    const NodeCut *cut = cover_cut(cover, node, index);
    if (cut->matches == NO_MATCHES)
      continue;
    Leaves leaves;
    read_leaves(cover, cut, measure, &leaves);
    for (int phase = 0; phase < 2; phase++)
      pick_matches(selector,
                   target_first_match(cover->target, cut->matches, *cut_table(cover, cut), phase),
                   index, &leaves, measure, wanted[phase], picks[phase]);
  }
  int inverted =
      choose_inverted(cover, slots, picks, required, (bool[]){refs[0], refs[1]}, measure);
  for (int phase = 0; phase < 2; phase++)
    assign(&slots[phase], &picks[phase][inverted != NEITHER]);
  if (inverted == NEITHER)
    return;
  Slot *driver = &slots[!inverted];
  driver->flow = share(picks[!inverted][1].area, driver->node_estimate);
  assign(&slots[inverted],
         &(Pick){0, driver->arrival + inverter->delays[0], inverter->area, NULL, NO_CUT});
  slots[inverted].flow += driver->flow;
  slots[inverted].inverts = true;
}

// A table has one phase, and one match per cut.
static void select_table(Selector *selector, Node node, Measure measure) {
  const Cover *cover = selector->cover;
  const DelayModel *model = &cover->target->model;
  Slot *slots = cover->slots;
  Time required = measure == BY_DELAY ? 0 : slots[node].required;
  Pick best = {NEVER, NEVER, NEVER, NULL, NO_CUT};
  bool is_exact = measure == BY_EXACT_AREA;
  for (uint8_t index = 0; index < cover->cut_counts[node]; index++) {
    const NodeCut *cut = cover_cut(cover, node, index);
    const Matches *table = &cover->target->classes[cut->size];
    Pick pick = {0, 0, table->area, table->first[0], index};
    Time arrivals[TABLE_MOST_INPUTS];
    for (uint32_t i = 0; i < cut->size; i++) {
      pick.arrival = max_i64(pick.arrival, arrivals[i] = slots[cut->leaves[i]].arrival);
      pick.area += slots[cut->leaves[i]].flow;
    }
    pick.arrival += table->delay;
    if (pick.arrival - required > best.lateness)
      continue;
    if (model->sorts_pins)
      pick.arrival = gate_arrival(model, &pick.match->placement->price, arrivals, cut->size);
    if (is_exact)
      pick.area =
          exact_area(selector, cut->leaves, cut->size,
                     table->area + random_bonus(selector->temperature, &selector->random),
                     best.lateness && pick.arrival - required < best.lateness ? NEVER : best.area);
    consider(&best, pick, required);
  }
  assign(&slots[node], &best);
}

void select_matches(Selector *selector, Node node, Measure measure) {
  const Cover *cover = selector->cover;
  Slot *slots = &cover->slots[cover_slot(cover, lit_of(node))];
  if (cover->target->phases == 1) {
    select_table(selector, node, measure);
    return;
  }
  uint32_t refs[2]; // by other nodes
  for (int phase = 0; phase < 2; phase++)
    refs[phase] = slots[phase].refs - (slots[!phase].inverts && slots[!phase].refs);
  select_both(selector, node, measure, refs);
  for (int phase = 0; phase < 2; phase++)
    slots[phase].refs = refs[phase] + (slots[!phase].inverts && refs[!phase]);
}

// A node that is out of use keeps the matches that area flow gave it. Exact ones take most of the
// time of a pass, and gain nothing.
static void refresh_arrivals(const Cover *cover, uint32_t first) {
  uint32_t phases = cover->target->phases, inverted = phases == 2 && cover->slots[first].inverts;
  for (uint32_t i = 0; i < phases; i++) {
    Slot *slot = &cover->slots[first + (i ^ inverted)];
    uint32_t fanins[TABLE_MOST_INPUTS], count = cover_fanins(cover, first + (i ^ inverted), fanins);
    Time arrivals[TABLE_MOST_INPUTS];
    for (uint32_t j = 0; j < count; j++)
      arrivals[j] = cover->slots[fanins[j]].arrival;
    const Placement *placement = slot->match ? slot->match->placement : cover->target->inverter;
    slot->arrival = gate_arrival(&cover->target->model, &placement->price, arrivals, count);
  }
}

void select_by_exact_area(Selector *selector, Node node) {
  const Cover *cover = selector->cover;
  uint32_t first = cover_slot(cover, lit_of(node));
  if (!cover->slots[first].refs && !cover->slots[first + cover->target->phases - 1].refs) {
    refresh_arrivals(cover, first);
    return;
  }
  Vec *released = &selector->released, *stack = &selector->stack;
  vec_clear(released);
  push_leaves(cover, first, released);
  uint32_t old_leaves = released->count;
  release(cover, released, MOST_RELEASED);
  select_matches(selector, node, BY_EXACT_AREA);
  for (uint32_t i = 0; i < released->count; i++)
    cover->slots[released->at[i]].refs++;
  released->count = old_leaves;
  push_leaves(cover, first, stack);
  acquire(cover, stack);
  release(cover, released, UINT32_MAX);
}
