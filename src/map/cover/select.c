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
        area += (slot->match ? slot->match->placement : cover->target->inverter)->price.area;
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

// Finds the phase's best match for each of two required times, of which the second is no later.
static void pick_matches(Selector *selector, Node node, bool phase, Measure measure,
                         const Time required[2], Pick picks[2]) {
  const Cover *cover = selector->cover;
  picks[0] = picks[1] = (Pick){NEVER, NEVER, NEVER, NULL, NO_CUT};
  for (uint8_t index = 0; index < cover->cut_counts[node]; index++) {
    const NodeCut *cut = cover_cut(cover, node, index);
    const Match *match =
        target_first_match(cover->target, cut->matches, *cut_table(cover, cut), phase);
    for (; match; match = match->next) {
      const Price *price = &match->placement->price;
      if (price->area > picks[1].area && !picks[1].lateness)
        continue;
      Pick pick = {0, 0, price->area, match, index};
      uint32_t leaves[TABLE_MOST_INPUTS], count = match->placement->leaves;
      for (uint32_t leaf = 0; leaf < count; leaf++) {
        const Slot *slot = &cover->slots[leaves[leaf] = cover_leaf_slot(cover, cut, match, leaf)];
        pick.arrival = max_i64(pick.arrival, slot->arrival + price->delays[leaf]);
        pick.area += slot->flow;
      }
      if (pick.arrival - required[0] > picks[0].lateness)
        continue;
      bool sets_record = pick.arrival - required[1] < picks[1].lateness && picks[1].lateness;
      if (measure == BY_EXACT_AREA)
        pick.area = exact_area(selector, leaves, count,
                               price->area + random_bonus(selector->temperature, &selector->random),
                               sets_record ? NEVER : picks[1].area);
      consider(&picks[0], pick, required[0]);
      consider(&picks[1], pick, required[1]);
    }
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
  for (int phase = 0; phase < 2; phase++)
    pick_matches(
        selector, node, phase, measure,
        (Time[]){required[phase], min_i64(required[phase], required[!phase] - inverter->delays[0])},
        picks[phase]);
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

void select_matches(Selector *selector, Node node, Measure measure) {
  const Cover *cover = selector->cover;
  Slot *slots = &cover->slots[cover_slot(cover, lit_of(node))];
  if (cover->target->phases == 1) {
    Time required = measure == BY_DELAY ? 0 : slots->required;
    Pick picks[2];
    pick_matches(selector, node, false, measure, (Time[]){required, required}, picks);
    assign(slots, picks);
    return;
  }
  uint32_t refs[2]; // by other nodes
  for (int phase = 0; phase < 2; phase++)
    refs[phase] = slots[phase].refs - (slots[!phase].inverts && slots[!phase].refs);
  select_both(selector, node, measure, refs);
  for (int phase = 0; phase < 2; phase++)
    slots[phase].refs = refs[phase] + (slots[!phase].inverts && refs[!phase]);
}

void select_by_exact_area(Selector *selector, Node node) {
  const Cover *cover = selector->cover;
  uint32_t first = cover_slot(cover, lit_of(node));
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
