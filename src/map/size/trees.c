#include "map/size/trees.h"

#include "timing/loaded/analysis.h"

#include <stdlib.h>

// A net with more than MOST_SINKS gets a tree, in which each node has GROUP.
enum { MOST_SINKS = 16, GROUP = 10 };

// A sink is a place among the mapping's fanins, or after those an output, or after those a buffer.
typedef struct {
  Time height; // of the paths behind it
  uint32_t sink;
} Branch;

typedef struct {
  Scope *work;
  const Sizes *sizes;
  const Mapping *from;
  Mapping *to;
  uint32_t first_buffer;
  Time *heights; // per sink of the mapping; below 0 for one that must stay
  Vec firsts;    // per node, and one more: where its branches begin
  Branch *branches;
  Vec drivers;     // per sink: its signal in the copy
  Branch *buffers; // of the tree at hand
  Time buffer_delay;
} Planter;

static Lit sink_lit(const Mapping *mapping, uint32_t sink) {
  return sink < mapping->fanins.count ? mapping->fanins.at[sink]
                                      : mapping->outputs.at[sink - mapping->fanins.count];
}

// Clock pins and what leads to them stay. So do ports, which may have their net's name, and the
// pins of a cell's further outputs, which follow those of its first.
static void find_heights(Planter *planter, const DelayModel *delays) {
  const Mapping *mapping = planter->from;
  Time *heights = NEW_ZEROED(planter->work, Time, mapping->count);
  bool *is_clock = NEW_ZEROED(planter->work, bool, mapping->count);
  for (uint32_t output = 0; output < mapping->outputs.count; output++) {
    const Terminal *terminal = &planter->sizes->model->terminals[output];
    is_clock[lit_node(mapping->outputs.at[output])] |= terminal->role == SINK_CLOCK;
    planter->heights[mapping->fanins.count + output] =
        terminal->role == SINK_CLOCK || terminal->is_port ? -1 : terminal->role != SINK_UNTIMED;
  }
  for (Node gate = mapping->count; gate-- > mapping->inputs + 1;)
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++) {
      Node fanin = lit_node(mapping_fanins(mapping, gate)[i]);
      Time height = heights[gate] + gate_price(delays, mapping, gate)->delays[i];
      heights[fanin] = max_i64(heights[fanin], height);
      is_clock[fanin] |= is_clock[gate];
      planter->heights[mapping->starts.at[gate] + i] =
          is_clock[gate] || mapping_shares_instance(mapping, gate) ? -1 : height;
    }
}

static void list_branches(Planter *planter) {
  const Mapping *mapping = planter->from;
  vec_fill(&planter->firsts, (size_t)mapping->count + 2, 0);
  uint32_t *firsts = planter->firsts.at;
  for (uint32_t sink = 0; sink < planter->first_buffer; sink++)
    firsts[lit_node(sink_lit(mapping, sink)) + 2]++;
  for (Node node = 0; node < mapping->count; node++)
    firsts[node + 2] += firsts[node + 1];
  for (uint32_t sink = 0; sink < planter->first_buffer; sink++)
    planter->branches[firsts[lit_node(sink_lit(mapping, sink)) + 1]++] =
        (Branch){planter->heights[sink], sink};
}

static int by_height(const void *left, const void *right) {
  const Branch *a = left, *b = right;
  if (a->height != b->height)
    return a->height < b->height ? -1 : 1;
  return a->sink < b->sink ? -1 : 1;
}

static Lit add_repeater(const Planter *planter, Lit lit) {
  const Sizes *sizes = planter->sizes;
  if (sizes->buffer != NOT_FOUND)
    return mapping_add_cell(planter->to, sizes->buffer, &lit);
  lit = mapping_add_cell(planter->to, sizes->inverter, &lit);
  return mapping_add_cell(planter->to, sizes->inverter, &lit);
}

static uint32_t limited(const Planter *planter, const TimedPin *driver, uint32_t count) {
  uint32_t most = planter->sizes->model->conditions.max_fanout;
  count = most ? min_u32(count, most) : count;
  return driver && driver->max_fanout < (float)count ? max_u32((uint32_t)driver->max_fanout, 2)
                                                     : count;
}

// As in Huffman's code, the lowest branches are joined until few enough are left.
static void plant(Planter *planter, Node node, Lit root, const TimedPin *driver) {
  const Sizes *sizes = planter->sizes;
  Branch *next = &planter->branches[planter->firsts.at[node]];
  const Branch *end = &planter->branches[planter->firsts.at[node + 1]];
  uint32_t count = (uint32_t)(end - next), made = 0, joined = 0, base = planter->first_buffer;
  for (const Branch *branch = next; branch < end; branch++)
    planter->drivers.at[branch->sink] = root;
  uint32_t repeater = sizes->buffer != NOT_FOUND ? sizes->buffer : sizes->inverter;
  bool is_ideal = !driver && !sizes->model->conditions.max_fanout;
  if (!node || is_ideal || repeater == NOT_FOUND || count <= limited(planter, driver, MOST_SINKS))
    return;
  qsort(next, count, sizeof *next, by_height);
  Branch *first = next;
  while (next < end && next->height < 0)
    next++;
  uint32_t group = limited(planter, sizes->model->cells->functions[repeater].output, GROUP);
  uint32_t most = limited(planter, driver, GROUP), staying = (uint32_t)(next - first);
  most = most > staying ? most - staying : 1;
  first = next;
  for (count -= staying; count > most; made++) {
    uint32_t size = min_u32(group, count);
    Time height = 0;
    for (uint32_t i = 0; i < size; i++) {
      bool is_buffer =
          next == end || (joined < made && planter->buffers[joined].height < next->height);
      const Branch *branch = is_buffer ? &planter->buffers[joined++] : next++;
      planter->drivers.at[branch->sink] = made;
      height = branch->height;
    }
    planter->buffers[made] = (Branch){height + planter->buffer_delay, base + made};
    count -= size - 1;
  }
  // Each entry turns from the number of the buffer that drives it into a signal, from the root
  // down.
  uint32_t *signals = &planter->drivers.at[base];
  for (uint32_t buffer = made; buffer-- > 0;)
    signals[buffer] = add_repeater(planter, buffer < joined ? signals[signals[buffer]] : root);
  for (; first < next; first++)
    planter->drivers.at[first->sink] = signals[planter->drivers.at[first->sink]];
}

static const TimedPin *driver_of(const Planter *planter, Node node) {
  const LoadedModel *model = planter->sizes->model;
  if (mapping_is_gate(planter->from, node))
    return model->cells->functions[mapping_function(planter->from, node)].output;
  const uint32_t *firsts = model->first_launches.at;
  return node && firsts[node - 1] < firsts[node] ? model->launches[firsts[node - 1]].driver : NULL;
}

Mapping *mapping_with_trees(Scope *parent, const Sizes *sizes, const DelayModel *delays,
                            const Mapping *mapping) {
  Mapping *copy = mapping_new(parent, mapping->library, mapping->inputs);
  Scope *work = scope_child(copy->scope);
  uint32_t sinks = mapping->fanins.count + mapping->outputs.count;
  Planter planter = {work,
                     sizes,
                     mapping,
                     copy,
                     sinks,
                     .heights = NEW_ARRAY(work, Time, sinks),
                     .firsts = vec_new(work),
                     .branches = NEW_ARRAY(work, Branch, sinks),
                     .drivers = vec_new(work),
                     .buffers = NEW_ARRAY(work, Branch, sinks)};
  if (sizes->buffer != NOT_FOUND)
    planter.buffer_delay =
        loaded_time(sizes_stage_delay(sizes, sizes->buffer, 0, GROUP * sizes->typical_load));
  vec_fill(&planter.drivers, 2 * (size_t)sinks + 1, 0);
  find_heights(&planter, delays);
  list_branches(&planter);
  for (Node first = 0, end; first < mapping->count; first = end) {
    Node image = mapping_is_gate(mapping, first) ? copy->count : first;
    if (mapping_is_gate(mapping, first))
      mapping_add_cell(copy, mapping_function(mapping, first),
                       &planter.drivers.at[mapping->starts.at[first]]);
    for (end = first + 1; end < mapping->count && mapping_shares_instance(mapping, end); end++)
      mapping_add_cell_output(copy, mapping_function(mapping, end));
    for (Node node = first; node < end; node++)
      plant(&planter, node, lit_of(image + node - first), driver_of(&planter, node));
    for (uint32_t i = 0; !first && i < planter.firsts.at[1]; i++) // Constants stay as they are.
      planter.drivers.at[planter.branches[i].sink] = sink_lit(mapping, planter.branches[i].sink);
  }
  vec_append(&copy->outputs, &planter.drivers.at[mapping->fanins.count], mapping->outputs.count);
  scope_release(work);
  return copy;
}
