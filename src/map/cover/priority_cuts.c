#include "map/cover/priority_cuts.h"

#include "base/bits.h"

#include <string.h>

// The leaves that one node's cuts can have are numbered afresh, so that a cut is one word.
enum { MOST_LEAVES = WORD_BITS };
// Larger cuts that hold another were not seen to gain anything.
enum { MOST_LEAVES_IF_IMPLIED = 4 };
enum { SEEN_BITS = 6, MOST_DRAFTS = 64 };

// A cut of a fanin, or the fanin itself.
typedef struct {
  Word leaves;
  Time arrival;
  Area flow;
  const NodeCut *cut; // NULL for the fanin itself
} Part;

typedef struct {
  Word leaves;
  Time arrival, lateness;
  Area flow;
  const Choice *gate;
  const NodeCut *parts[2];
  const NodeCut *written; // NULL unless its table has been worked out
} Union;

struct CutFinder {
  CutColumns right, unions;
  const Cover *cover;
  uint32_t *numbers; // per node: `base` plus its number as a leaf
  uint32_t base, leaf_count;
  Node leaves[MOST_LEAVES];
  Time arrivals[MOST_LEAVES];
  Area flows[MOST_LEAVES];

  char *drafts; // cuts that were written to be matched with cells
  uint32_t draft_count;
  Time required;
  Union best[MOST_CUTS + 1];
  // The fastest cut. Where wide tables are slower, that of each size: the fastest of all is seldom
  // the one that leads to the fastest cut above.
  Union fastest[TABLE_MOST_INPUTS + 1];
  bool by_size;
  uint32_t count, room;
  Cost cheapest; // no gate of two inputs or more is smaller or faster

  Word seen[1 << SEEN_BITS]; // some unions that have been priced for cells
};

CutFinder *cut_finder_new(Scope *scope, const Cover *cover) {
  CutFinder *finder = NEW(scope, CutFinder);
  finder->cover = cover;
  finder->numbers = NEW_ZEROED(scope, uint32_t, cover->choices->count);
  const Target *target = cover->target;
  finder->cheapest = target->library ? target->least[2] : (Cost){NEVER, NEVER};
  for (uint32_t size = 2; !target->library && size <= target->size; size++)
    finder->cheapest = (Cost){min_i64(finder->cheapest.area, target->classes[size].area),
                              min_i64(finder->cheapest.delay, target->classes[size].delay)};
  finder->by_size = cover->target->model.sorts_pins;
  finder->base = 1;
  finder->drafts = scope_alloc(scope, MOST_DRAFTS, cover->cut_bytes);
  return finder;
}

static void forget_leaves(CutFinder *finder) {
  finder->base += finder->leaf_count;
  finder->leaf_count = 0;
  if (finder->base > UINT32_MAX / 2) {
    memset(finder->numbers, 0, finder->cover->choices->count * sizeof *finder->numbers);
    finder->base = 1;
  }
}

// Returns false if there are too many leaves.
static inline bool add_leaf(CutFinder *finder, Part *part, Node leaf) {
  if (finder->numbers[leaf] < finder->base) {
    if (finder->leaf_count == MOST_LEAVES)
      return false;
    const Slot *plain = &finder->cover->slots[cover_slot(finder->cover, lit_of(leaf))];
    const Slot *other = plain + finder->cover->target->phases - 1;
    finder->leaves[finder->leaf_count] = leaf;
    finder->arrivals[finder->leaf_count] = min_i64(plain->arrival, other->arrival);
    finder->flows[finder->leaf_count] = min_i64(plain->flow, other->flow);
    finder->numbers[leaf] = finder->base + finder->leaf_count++;
  }
  uint32_t number = finder->numbers[leaf] - finder->base;
  part->leaves |= (Word)1 << number;
  part->arrival = max_i64(part->arrival, finder->arrivals[number]);
  part->flow += finder->flows[number];
  return true;
}

static inline bool make_part(CutFinder *finder, const NodeCut *cut, Part *part) {
  *part = (Part){.cut = cut};
  for (uint32_t i = 0; i < cut->size; i++)
    if (!add_leaf(finder, part, cut->leaves[i]))
      return false;
  return true;
}

static Part fanin_part(CutFinder *finder, Lit fanin) {
  Part part = {0};
  add_leaf(finder, &part, lit_node(fanin));
  return part;
}

static uint32_t list_parts(CutFinder *finder, Lit fanin, Part *parts) {
  uint32_t count = 0;
  parts[count++] = fanin_part(finder, fanin);
  for (uint32_t i = 0; i < finder->cover->cut_counts[lit_node(fanin)]; i++)
    count += make_part(finder, cover_cut(finder->cover, lit_node(fanin), i), &parts[count]);
  return count;
}

static inline void swap_variables(Word *table, uint32_t words, uint32_t low, uint32_t high) {
  if (words > 1)
    table_swap(table, words, low, high);
  else
    *table = word_swap(*table, low, high);
}

// One side of a union while its leaves are merged with the other's.
typedef struct {
  Node leaves[TABLE_MOST_INPUTS + 1];    // rising, then NODE_LIMIT
  uint8_t places[TABLE_MOST_INPUTS + 1]; // in the union
  Word table[TRUTH_WORDS];
} Side;

static inline void read_side(const Cover *cover, const NodeCut *part, Lit fanin, uint32_t words,
                             Side *side) {
  if (part)
    memcpy(side->leaves, part->leaves,
           (words > 1 ? TABLE_MOST_INPUTS : VARIABLES_IN_WORD) * sizeof(Node));
  else
    side->leaves[0] = lit_node(fanin);
  side->leaves[part ? part->size : 1] = NODE_LIMIT;

  for (uint32_t word = 0; word < words; word++)
    side->table[word] =
        -(Word)lit_negated(fanin) ^ (part ? cut_table(cover, part)[word] : table_variable(0, word));
}

// Moves the variables up to their places.
static inline void spread(Side *side, uint32_t size, uint32_t words) {
  for (uint32_t i = size; i-- > 0 && side->places[i] != i;)
    swap_variables(side->table, words, i, side->places[i]);
}

static inline uint32_t support_size(const Word *table, uint32_t words) {
  uint32_t size = 0, variables = words > 1 ? TABLE_MOST_INPUTS : VARIABLES_IN_WORD;
#pragma GCC unroll 8
  for (uint32_t i = 0; i < variables; i++)
    size += table_depends(table, words, i);
  return size;
}

static void drop_unused_leaves(NodeCut *cut, Word *table, uint32_t words) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < cut->size; i++)
    if (table_depends(table, words, i)) {
      swap_variables(table, words, kept, i);
      cut->leaves[kept++] = cut->leaves[i];
    }
  cut->size = kept;
}

// `words` is how many the union's table needs.
static inline __attribute__((always_inline)) void
write_cut_of(const Cover *cover, const Union *from, NodeCut *cut, uint32_t words) {
  Side a = {0}, b = {0};
  read_side(cover, from->parts[0], from->gate->fanins[0], words, &a);
  read_side(cover, from->parts[1], from->gate->fanins[1], words, &b);
  uint32_t size = cut->size = count_ones(from->leaves), i = 0, j = 0;
  for (uint32_t place = 0; place < size; place++) {
    Node left = a.leaves[i], right = b.leaves[j];
    cut->leaves[place] = min_u32(left, right);
    a.places[i] = b.places[j] = (uint8_t)place;
    i += left <= right;
    j += right <= left;
  }
  spread(&a, i, words);
  spread(&b, j, words);
  Word table[TRUTH_WORDS];
  for (uint32_t word = 0; word < words; word++)
    table[word] = (a.table[word] & b.table[word]) ^ -(Word)from->gate->negated;
  if (support_size(table, words) < size)
    drop_unused_leaves(cut, table, words);
  for (uint32_t word = 0; word < cover->words; word++)
    cut_table(cover, cut)[word] = table[word % words];
  cut->matches = target_class(cover->target, table[0], cut->size);
}

static void write_cut(const Cover *cover, const Union *from, NodeCut *cut) {
  if (cover->words == 1 || count_ones(from->leaves) <= VARIABLES_IN_WORD)
    write_cut_of(cover, from, cut, 1);
  else
    write_cut_of(cover, from, cut, TRUTH_WORDS);
}

static inline bool is_better(const Union *a, const Union *b) {
  return a->lateness != b->lateness ? a->lateness < b->lateness : a->flow < b->flow;
}

static inline bool is_faster(const Union *a, const Union *b) {
  return a->arrival != b->arrival ? a->arrival < b->arrival : a->flow < b->flow;
}

// Among cuts that are equally late, one with fewer leaves is likelier to lead to a fast one.
static inline void add_price(const CutFinder *finder, Union *cut, uint32_t size, Area area,
                             Time delay) {
  cut->flow += area;
  cut->arrival += delay;
  cut->lateness = cut->arrival > finder->required ? cut->arrival - finder->required + size : 0;
}

static inline bool is_hopeless(const CutFinder *finder, const Union *cut, uint32_t size) {
  return finder->count == finder->room && !is_better(cut, &finder->best[finder->count - 1]) &&
         !is_faster(cut, &finder->fastest[finder->by_size ? size : 0]);
}

static inline void insert(CutFinder *finder, const Union *cut, uint32_t size) {
  Union *fastest = &finder->fastest[finder->by_size ? size : 0];
  if (is_faster(cut, fastest))
    *fastest = *cut;
  uint32_t at = finder->count;
  finder->count = min_u32(at + 1, finder->room);
  for (; at && is_better(cut, &finder->best[at - 1]); at--)
    finder->best[at] = finder->best[at - 1];
  finder->best[at] = *cut;
}

// A table has no use for a cut that holds another.
static inline void offer_for_table(CutFinder *finder, Union cut, uint32_t size) {
  const Matches *table = &finder->cover->target->classes[size];
  add_price(finder, &cut, size, table->area, table->delay);
  if (is_hopeless(finder, &cut, size))
    return;
  const DelayModel *model = &finder->cover->target->model;
  if (model->sorts_pins) { // So far, every leaf has had the fastest pin.
    Time arrivals[TABLE_MOST_INPUTS];
    uint32_t count = 0;
    for (Word left = cut.leaves; left; left &= left - 1)
      arrivals[count++] = finder->arrivals[__builtin_ctzll(left)];
    add_price(finder, &cut, size, 0,
              gate_arrival(model, &table->first[0]->placement->price, arrivals, count) -
                  cut.arrival);
    if (is_hopeless(finder, &cut, size))
      return;
  }
  bool is_inside = false;
  for (uint32_t i = 0; i < finder->count; i++) {
    if (!(finder->best[i].leaves & ~cut.leaves))
      return;
    is_inside |= !(cut.leaves & ~finder->best[i].leaves);
  }
  uint32_t kept = is_inside ? 0 : finder->count;
  for (uint32_t i = 0; is_inside && i < finder->count; i++)
    if (cut.leaves & ~finder->best[i].leaves)
      finder->best[kept++] = finder->best[i];
  finder->count = kept;
  insert(finder, &cut, size);
}

// A cell may be the smaller for a leaf that the others imply, as is an XOR that is given their AND.
// A cut that no cell matches is priced as several small cells.
static inline void offer_for_cells(CutFinder *finder, Union cut, uint32_t size) {
  const Price *simplest = &finder->cover->target->simplest.price;
  Union hope = cut;
  const Cost *least = &finder->cover->target->least[size];
  add_price(finder, &hope, size, least->area, least->delay);
  Word *seen = &finder->seen[cut.leaves * 0x9e3779b97f4a7c15 >> (WORD_BITS - SEEN_BITS)];
  if (is_hopeless(finder, &hope, size) || *seen == cut.leaves)
    return;
  *seen = cut.leaves;
  bool holds_another = false;
  for (uint32_t i = 0; i < finder->count; i++) {
    if (finder->best[i].leaves == cut.leaves)
      return;
    holds_another |= !(finder->best[i].leaves & ~cut.leaves);
  }
  if (holds_another && size > MOST_LEAVES_IF_IMPLIED)
    return;
  NodeCut *written = (NodeCut *)(finder->drafts + finder->draft_count * finder->cover->cut_bytes);
  write_cut(finder->cover, &cut, written);

  const Matches *matches =
      written->matches == NO_MATCHES ? NULL : &finder->cover->target->classes[written->matches];
  if ((!matches || written->size < size) && holds_another)
    return;
  if (!matches && size == finder->cover->target->size)
    return;
  add_price(finder, &cut, size, matches ? matches->area : simplest->area * size * 2,
            matches ? matches->delay : simplest->delays[0] * size);
  if (is_hopeless(finder, &cut, size))
    return;
  if (finder->draft_count + 1 < MOST_DRAFTS) {
    cut.written = written;
    finder->draft_count++;
  }
  insert(finder, &cut, size);
}

// Bounds, before a gate's price is added, for the unions that is_hopeless would let through.
static inline void set_bounds(const CutFinder *finder, CutQuery *query) {
  query->too_late = query->too_large = NEVER;
  if (finder->count < finder->room)
    return;
  const Union *worst = &finder->best[finder->count - 1];
  Time latest = worst->lateness ? finder->required + worst->lateness : 0;
  for (uint32_t size = finder->by_size ? 2 : 0; size <= (finder->by_size ? query->most_leaves : 0);
       size++)
    latest = max_i64(latest, finder->fastest[size].arrival);
  query->too_late = min_i64(latest, NEVER) - finder->cheapest.delay + 1;
  query->too_large = worst->lateness ? 0 : worst->flow - finder->cheapest.area;
}

static void offer_unions(CutFinder *finder, const Choice *gate) {
  _Static_assert(MOST_CUTS < (int)SIMD_MAX_UNITED, "a fanin's cuts fit the kernel");
  Part left[MOST_CUTS + 1], right[MOST_CUTS + 1];
  uint32_t left_count = list_parts(finder, gate->fanins[0], left);
  uint32_t right_count = list_parts(finder, gate->fanins[1], right);
  for (uint32_t i = 0; i < right_count; i++) {
    finder->right.leaves[i] = right[i].leaves;
    finder->right.arrivals[i] = (Word)right[i].arrival;
    finder->right.flows[i] = (Word)right[i].flow;
  }
  const Cover *cover = finder->cover;
  const CutColumns *unions = &finder->unions;
  for (const Part *a = left; a < left + left_count; a++) {
    CutQuery query = {a->leaves, a->arrival, finder->flows, .most_leaves = cover->target->size};
    set_bounds(finder, &query);
    uint32_t wanted =
        cover->kernels->unite_cuts(&query, &finder->right, right_count, &finder->unions);
    for (; wanted; wanted &= wanted - 1) {
      int i = __builtin_ctz(wanted);
      Union cut = {unions->leaves[i],
                   (Time)unions->arrivals[i],
                   0,
                   (Area)unions->flows[i],
                   gate,
                   {a->cut, right[i].cut},
                   NULL};
      if (cover->target->library)
        offer_for_cells(finder, cut, count_ones(cut.leaves));
      else
        offer_for_table(finder, cut, count_ones(cut.leaves));
    }
  }
}

// Moves the cuts that the slots name to the front, and returns how many there are.
static uint32_t retain_cuts(const Cover *cover, Node node) {
  Slot *slots = &cover->slots[cover_slot(cover, lit_of(node))];
  uint8_t low = slots[0].cut, high = slots[cover->target->phases - 1].cut;
  uint8_t named[2] = {(uint8_t)min_u32(low, high),
                      low == high ? NO_CUT : (uint8_t)max_u32(low, high)};
  uint32_t count = 0;
  for (; count < 2 && named[count] != NO_CUT; count++)
    memmove(cover_cut(cover, node, count), cover_cut(cover, node, named[count]), cover->cut_bytes);
  return count;
}

static bool is_among(const Word *leaves, uint32_t count, Word wanted) {
  while (count--)
    if (leaves[count] == wanted)
      return true;
  return false;
}

void find_cuts(CutFinder *finder, Node node, Time required) {
  const Cover *cover = finder->cover;
  const Choice *first = cover->choices->gates + cover->choices->starts.at[node];
  const Choice *end = cover->choices->gates + cover->choices->starts.at[node + 1];
  forget_leaves(finder);
  Word plain = fanin_part(finder, first->fanins[0]).leaves;
  plain |= fanin_part(finder, first->fanins[1]).leaves;
  for (const Choice *gate = first + 1; gate < end; gate++) {
    fanin_part(finder, gate->fanins[0]);
    fanin_part(finder, gate->fanins[1]);
  }
  Word kept[MOST_CUTS];
  uint32_t count = retain_cuts(cover, node);
  for (uint32_t i = 0; i < count; i++) {
    Part part;
    make_part(finder, cover_cut(cover, node, i), &part);
    kept[i] = part.leaves;
  }

  finder->required = required;
  if (cover->target->library)
    memset(finder->seen, -1, sizeof finder->seen);
  finder->count = finder->draft_count = 0;
  finder->room = cover->kept_cuts;
  for (uint32_t size = 0; size <= (finder->by_size ? cover->target->size : 0); size++)
    finder->fastest[size].arrival = INT64_MAX;
  for (const Choice *gate = first; gate < end; gate++)
    offer_unions(finder, gate);

  Union basic = {.leaves = plain, .gate = first};
  const Union *order[MOST_CUTS + TABLE_MOST_INPUTS + 2] = {cover->target->library ? &basic
                                                                                  : finder->best};
  uint32_t listed = 1;
  Time earliest = INT64_MAX;
  for (uint32_t size = 0; size <= (finder->by_size ? cover->target->size : 0); size++)
    if (finder->fastest[size].arrival < earliest) {
      order[listed++] = &finder->fastest[size];
      earliest = finder->fastest[size].arrival;
    }
  for (uint32_t i = 0; i < finder->count; i++)
    order[listed++] = &finder->best[i];
  for (uint32_t i = 0; i < listed && count < cover->kept_cuts; i++)
    if (!is_among(kept, count, order[i]->leaves)) {
      if (order[i]->written)
        memcpy(cover_cut(cover, node, count), order[i]->written, cover->cut_bytes);
      else
        write_cut(cover, order[i], cover_cut(cover, node, count));
      kept[count++] = order[i]->leaves;
    }
  cover->cut_counts[node] = (uint8_t)count;
}

static LocalFunction with_rising_inputs(LocalFunction function) {
  for (uint32_t end = 1; end < function.count; end++)
    for (uint32_t i = end; i && function.inputs[i - 1] > function.inputs[i]; i--) {
      Lit input = function.inputs[i];
      function.inputs[i] = function.inputs[i - 1];
      function.inputs[i - 1] = input;
      table_swap(function.truth.words, TRUTH_WORDS, i - 1, i);
    }
  return function;
}

void seed_cut(const Cover *cover, Node node, const LocalFunction *given) {
  const LocalFunction sorted = with_rising_inputs(*given), *function = &sorted;
  uint32_t matches = function->count <= cover->target->size
                         ? target_class(cover->target, function->truth.words[0], function->count)
                         : NO_MATCHES;
  if (matches == NO_MATCHES)
    return;
  NodeCut *cut = cover_cut(cover, node, 0);
  cut->matches = matches;
  cut->size = function->count;
  for (uint32_t i = 0; i < function->count; i++)
    cut->leaves[i] = lit_node(function->inputs[i]);
  memcpy(cut_table(cover, cut), function->truth.words, cover->words * sizeof(Word));
  cover->slots[cover_slot(cover, lit_of(node))].cut = 0;
}
