// Gabow's path-based algorithm, on edges that lead from each vertex to those that it depends on.
#include "netlist/components.h"

typedef struct {
  Network network;
  Node nodes;
  // The edges that the network lacks, as lists. An edge is known by its index plus 1.
  uint32_t *first_edges;
  Vec next_edges, targets;
  uint32_t *fanins_done; // per node
  uint32_t *places;      // per vertex: 1 + its place in `open`, or 0 before it is reached
  Vec path, open, borders;
  uint32_t *components;
} Search;

static void add_edge(Search *search, uint32_t from, uint32_t to) {
  vec_push(&search->next_edges, search->first_edges[from]);
  vec_push(&search->targets, to);
  search->first_edges[from] = search->targets.count;
}

static void add_box_edges(Search *search, const Netlist *netlist, uint32_t number) {
  const Instance *instance = &netlist->instances.at[number];
  const BoxType *type = instance_type(&netlist->instances, instance);
  const Pin *pins = instance_pins(&netlist->instances, instance);
  uint32_t box = search->nodes + number;
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++) {
    if (pin->port.kind == PORT_OPEN || type->pins[pin->name].is_sampled)
      continue;
    uint32_t at = netlist_position(netlist, pin->port);
    bool may_drive = pin->port.kind != PORT_TO_BOX;
    Node node = lit_node(may_drive ? network_input(search->network, at)
                                   : network_outputs(search->network)->at[at]);
    if (may_drive)
      add_edge(search, node, box);
    if (type->pins[pin->name].flow != FLOW_OUT)
      add_edge(search, box, node);
  }
}

// Uses up an edge of the vertex, and returns where it leads; NOT_FOUND if none is left.
static uint32_t follow_edge(Search *search, uint32_t vertex) {
  if (vertex < search->nodes &&
      search->fanins_done[vertex] < network_fanin_count(search->network, vertex))
    return lit_node(network_fanins(search->network, vertex)[search->fanins_done[vertex]++]);
  uint32_t edge = search->first_edges[vertex];
  if (!edge)
    return NOT_FOUND;
  search->first_edges[vertex] = search->next_edges.at[edge - 1];
  return search->targets.at[edge - 1];
}

static void enter(Search *search, uint32_t vertex) {
  vec_push(&search->path, vertex);
  vec_push(&search->open, vertex);
  vec_push(&search->borders, search->places[vertex] = search->open.count);
  search->components[vertex] = NOT_FOUND;
}

static void leave(Search *search) {
  uint32_t vertex = vec_pop(&search->path), place = search->places[vertex];
  if (vec_top(&search->borders) != place)
    return;
  vec_pop(&search->borders);
  while (search->open.count >= place)
    search->components[vec_pop(&search->open)] = vertex;
}

static void search_from(Search *search, uint32_t root) {
  for (enter(search, root); search->path.count;) {
    uint32_t next = follow_edge(search, vec_top(&search->path));
    if (next == NOT_FOUND)
      leave(search);
    else if (!search->places[next])
      enter(search, next);
    else if (search->components[next] == NOT_FOUND)
      while (vec_top(&search->borders) > search->places[next])
        vec_pop(&search->borders);
  }
}

uint32_t *components_through_boxes(Scope *scope, const Netlist *netlist, Network network) {
  uint32_t count = network_count(network) + netlist->instances.count;
  Scope *work = scope_child(scope);
  Vec empty = vec_new(work);
  Search search = {network, network_count(network),
                   .components = NEW_ARRAY(scope, uint32_t, count)};
  search.next_edges = search.targets = search.path = search.open = search.borders = empty;
  search.first_edges = NEW_ZEROED(work, uint32_t, count);
  search.fanins_done = NEW_ZEROED(work, uint32_t, search.nodes);
  search.places = NEW_ZEROED(work, uint32_t, count);
  vec_reserve(&search.next_edges, 1 + (size_t)netlist->instances.pin_count);
  vec_reserve(&search.targets, 1 + (size_t)netlist->instances.pin_count);
  for (uint32_t i = 0; i < netlist->instances.count; i++)
    add_box_edges(&search, netlist, i);
  for (uint32_t vertex = 0; vertex < count; vertex++)
    if (!search.places[vertex])
      search_from(&search, vertex);
  scope_release(work);
  return search.components;
}
