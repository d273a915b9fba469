#include "certificate/check/graph.h"

enum { NODES_PER_SLOT = 2 };

Graph *graph_new(Scope *parent, Node first_gate, Node expected_nodes) {
  Scope *scope = scope_child(parent);
  Graph *graph = NEW(scope, Graph);
  *graph = (Graph){scope, first_gate, vec_new(scope), vec_new(scope), vec_new(scope), 0};
  vec_reserve(&graph->fanins, 2 * (size_t)expected_nodes);
  vec_reserve(&graph->over, expected_nodes);
  vec_fill(&graph->fanins, 2 * (size_t)first_gate, LIT_FALSE);
  vec_fill(&graph->over, first_gate, 0);
  vec_fill(&graph->table, expected_nodes / NODES_PER_SLOT + 2, 0);
  return graph;
}

static Fanins fanins_at(const Graph *graph, size_t gate) {
  return (Fanins){graph->fanins.at[2 * gate], graph->fanins.at[2 * gate + 1]};
}

static bool is_empty_or_has(const Graph *graph, Node gate, Fanins fanins) {
  return !gate ||
         (fanins_at(graph, gate).low == fanins.low && fanins_at(graph, gate).high == fanins.high);
}

static Node *table_slot(const Graph *graph, Fanins fanins) {
  uint32_t at = (uint32_t)((uint64_t)fanins_hash(fanins) * graph->table.count >> 32);
  while (!is_empty_or_has(graph, graph->table.at[at], fanins))
    at = at + 1 < graph->table.count ? at + 1 : 0;
  return &graph->table.at[at];
}

static void grow_table(Graph *graph) {
  Vec old = graph->table;
  graph->table = vec_new(graph->scope);
  vec_lengthen(&graph->table, 2 * (size_t)old.count, 0);
  for (uint32_t i = 0; i < old.count; i++)
    if (old.at[i])
      *table_slot(graph, fanins_at(graph, old.at[i])) = old.at[i];
  scope_free(old.at);
}

// The table is far larger than the caches, while the fanins' own slots are near at hand.
static Node *slot_of(Graph *graph, Fanins fanins) {
  Node *high = &graph->over.at[lit_node(fanins.high)], *low = &graph->over.at[lit_node(fanins.low)];
  if (is_empty_or_has(graph, *high, fanins))
    return high;
  if (is_empty_or_has(graph, *low, fanins))
    return low;
  if (graph->hashed >= graph->table.count / 2)
    grow_table(graph);
  Node *slot = table_slot(graph, fanins);
  graph->hashed += !*slot;
  return slot;
}

Lit graph_and(Graph *graph, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  if (fanins_fold(fanins) != LIT_NONE)
    return fanins_fold(fanins);
  Node *slot = slot_of(graph, fanins), gate = graph->over.count;
  if (*slot)
    return lit_of(*slot);
  if (gate == NODE_LIMIT)
    scope_fail(graph->scope, STATUS_BAD_INPUT, "a circuit has more than %d nodes", NODE_LIMIT);
  *slot = gate;
  vec_push(&graph->fanins, fanins.low);
  vec_push(&graph->fanins, fanins.high);
  vec_push(&graph->over, 0);
  return lit_of(gate);
}

Lit *graph_add(Scope *scope, Graph *graph, Listing listing) {
  Lit *images = NEW_ARRAY(scope, Lit, listing.count);
  for (size_t node = 0; node < listing.count; node++)
    images[node] = node < listing.first_gate
                       ? lit_of((Node)node)
                       : graph_and(graph, lit_map(images, listing.fanins[2 * node]),
                                   lit_map(images, listing.fanins[2 * node + 1]));
  return images;
}
