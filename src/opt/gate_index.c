#include "opt/gate_index.h"

#include <string.h>

static inline int filing_side(const Aig *aig, Node gate) {
  return aig->refs[aig_fanin_node(aig, gate, 1)] <= aig->refs[aig_fanin_node(aig, gate, 0)];
}

static inline bool is_filed(const Aig *aig, Node gate) {
  return !(aig->flags[gate] & (NODE_DEAD | NODE_HIDDEN));
}

static void reserve_entries(GateIndex *index, size_t count) {
  index->entries = scope_reserve(index->aig->scope, index->entries, &index->entry_capacity,
                                 count + FILED_GROUP, sizeof(FiledGate));
}

static void add_lists(GateIndex *index) {
  const Aig *aig = index->aig;
  index->lists = scope_reserve(aig->scope, index->lists, &index->list_capacity, aig->capacity,
                               sizeof(FiledList));
  memset(index->lists + index->nodes, 0, (aig->count - index->nodes) * sizeof(FiledList));
  index->nodes = aig->count;
}

void gate_index_build(GateIndex *index) {
  const Aig *aig = index->aig;
  index->nodes = 0;
  add_lists(index);
  reserve_entries(index, aig->capacity);
  FiledList *lists = index->lists;
  for (Node gate = aig->inputs + 1; gate < aig->count; gate++)
    lists[aig_fanin_node(aig, gate, filing_side(aig, gate))].count += is_filed(aig, gate);
  uint32_t end = 0;
  for (Node node = 0; node < aig->count; node++)
    lists[node].first = end += lists[node].count;
  index->used = end;
  for (Node gate = aig->inputs + 1; gate < aig->count; gate++) {
    int side = filing_side(aig, gate);
    bool filed = is_filed(aig, gate);
    uint32_t place = lists[aig_fanin_node(aig, gate, side)].first -= filed;
    index->entries[filed ? place : end] = (FiledGate){gate, aig_fanin_node(aig, gate, !side)};
  }
}

static bool is_in_list(const GateIndex *index, Node fanin, FiledGate entry) {
  FiledList list = index->lists[fanin];
  for (uint32_t i = 0; i < list.count && list.count <= MOST_FILED; i++)
    if (!memcmp(&index->entries[list.first + i], &entry, sizeof entry))
      return true;
  return false;
}

// A list grows by moving to the end.
static void file_gate(GateIndex *index, Node gate) {
  const Aig *aig = index->aig;
  int side = filing_side(aig, gate);
  Node fanin = aig_fanin_node(aig, gate, side);
  FiledGate entry = {gate, aig_fanin_node(aig, gate, !side)};
  FiledList *list = &index->lists[fanin];
  if (is_in_list(index, fanin, entry) || list->count++ >= MOST_FILED)
    return;
  reserve_entries(index, index->used + list->count);
  FiledGate *moved = index->entries + index->used;
  moved[0] = entry;
  memcpy(moved + 1, index->entries + list->first, (list->count - 1) * sizeof(FiledGate));
  list->first = (uint32_t)index->used;
  index->used += list->count;
}

void gate_index_follow(GateIndex *index) {
  const Aig *aig = index->aig;
  Node first_new = (Node)index->nodes;
  add_lists(index);
  for (Node gate = first_new; gate < aig->count; gate++)
    if (is_filed(aig, gate))
      file_gate(index, gate);
  for (uint32_t i = 0; i < aig->rewired.count; i++)
    if (is_filed(aig, aig->rewired.at[i]))
      file_gate(index, aig->rewired.at[i]);
}
