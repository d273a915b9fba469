#include "map/cover/choices.h"

#include <string.h>

typedef struct {
  const Circuit *circuit;
  Choices choices;
  Lit *leaders;    // a union-find forest, in which each class is led by its first node
  Node *next;      // the next gate of the class that is still wanted, or 0
  Node *cursor;    // per class: the gate whose fanins are being placed, or 0 after the last
  uint32_t *depth; // per class: its place in `path`, from 1, or 0
  Vec path;
  size_t gate_count;
} Builder;

static Lit leader_of(Lit *leaders, Lit lit) {
  while (lit_node(leaders[lit_node(lit)]) != lit_node(lit)) {
    leaders[lit_node(lit)] = lit_map(leaders, leaders[lit_node(lit)]);
    lit = lit_map(leaders, lit);
  }
  return lit;
}

static void unite(Lit *leaders, Lit a, Lit b) {
  Fanins pair = fanins_of(leader_of(leaders, a), leader_of(leaders, b));
  if (lit_node(pair.low) != lit_node(pair.high))
    leaders[lit_node(pair.high)] = lit_not_if(pair.low, lit_negated(pair.high));
}

static void find_leaders(Builder *builder, uint32_t outputs, const Vec *equal) {
  const Circuit *circuit = builder->circuit;
  Lit *leaders = builder->leaders;
  for (Node node = 0; node < circuit->count; node++)
    leaders[node] = lit_of(node);
  for (uint32_t i = 0; equal && i < equal->count; i += 2)
    unite(leaders, equal->at[i], equal->at[i + 1]);
  for (uint32_t i = outputs; i < circuit->outputs.count; i++)
    unite(leaders, circuit->outputs.at[i], circuit->outputs.at[i % outputs]);
  for (Node node = 0; node < circuit->count; node++)
    leaders[node] = leader_of(leaders, lit_of(node));
}

static Fanins led_fanins(const Builder *builder, Node gate) {
  return fanins_of(lit_map(builder->leaders, circuit_fanin(builder->circuit, gate, 0)),
                   lit_map(builder->leaders, circuit_fanin(builder->circuit, gate, 1)));
}

static void list_gates(Builder *builder) {
  for (Node gate = builder->choices.inputs + 1; gate < builder->circuit->count; gate++) {
    Node leader = lit_node(builder->leaders[gate]), last = leader;
    builder->cursor[gate] = gate;
    Fanins fanins = led_fanins(builder, gate);
    if (leader == gate || leader <= builder->choices.inputs || fanins_fold(fanins) != LIT_NONE)
      continue;
    for (uint32_t count = 1; count < MOST_CHOICES; count++, last = builder->next[last]) {
      Fanins known = led_fanins(builder, last);
      if (known.low == fanins.low && known.high == fanins.high)
        break;
      if (!builder->next[last]) {
        builder->next[last] = gate;
        break;
      }
    }
  }
}

// A leader's own gate has only earlier fanins. So the earliest class on a cycle is waiting for one
// of its other gates, which can go.
static void break_cycle(Builder *builder, Node reached) {
  Node earliest = reached;
  for (uint32_t at = builder->depth[reached]; at < builder->path.count; at++)
    earliest = min_u32(earliest, builder->path.at[at]);
  while (vec_top(&builder->path) != earliest)
    builder->depth[vec_pop(&builder->path)] = 0;
  Node before = earliest, dropped = builder->cursor[earliest];
  while (builder->next[before] != dropped)
    before = builder->next[before];
  builder->cursor[earliest] = builder->next[before] = builder->next[dropped];
}

static void add_node(Builder *builder, Node leader) {
  Choices *choices = &builder->choices;
  for (Node gate = leader; gate; gate = builder->next[gate]) {
    Fanins fanins = led_fanins(builder, gate);
    choices->gates[builder->gate_count++] =
        (Choice){{lit_map(choices->images, fanins.low), lit_map(choices->images, fanins.high)},
                 lit_negated(builder->leaders[gate])};
  }
  choices->images[leader] = lit_of(choices->count++);
  vec_push(&choices->starts, (uint32_t)builder->gate_count);
}

static void enter(Builder *builder, Node leader) {
  vec_push(&builder->path, leader);
  builder->depth[leader] = builder->path.count;
}

static void add_cone(Builder *builder, Node top) {
  const Lit *images = builder->choices.images;
  if (images[top] == LIT_NONE)
    enter(builder, top);
  while (builder->path.count) {
    Node leader = vec_top(&builder->path), gate = builder->cursor[leader];
    if (!gate) {
      add_node(builder, leader);
      builder->depth[vec_pop(&builder->path)] = 0;
      continue;
    }
    Fanins fanins = led_fanins(builder, gate);
    Node fanin = lit_node(images[lit_node(fanins.low)] == LIT_NONE ? fanins.low : fanins.high);
    if (images[fanin] != LIT_NONE)
      builder->cursor[leader] = builder->next[gate];
    else if (builder->depth[fanin])
      break_cycle(builder, fanin);
    else
      enter(builder, fanin);
  }
}

// Counts over the structure whose outputs start here. `reached` and `counts` are spare. Only parts
// of a later structure will be used, so its nodes will have fewer fanouts than it gives them.
static void count_fanouts(Choices *choices, const Circuit *circuit, const Lit *outputs,
                          uint32_t *reached, uint32_t *counts, bool is_later) {
  memset(reached, 0, circuit->count * sizeof *reached);
  memset(counts, 0, choices->count * sizeof *counts);
  for (uint32_t i = 0; i < choices->outputs.count; i++)
    reached[lit_node(outputs[i])]++;
  for (Node node = circuit->count; node-- > 1;) {
    for (int side = 0; side < 2 && reached[node] && node > choices->inputs; side++)
      reached[lit_node(circuit_fanin(circuit, node, side))]++;
    if (choices->images[node] == LIT_NONE)
      continue;
    Node image = lit_node(choices->images[node]);
    counts[image] += reached[node];
    choices->fanouts.at[image] =
        max_u32(choices->fanouts.at[image], counts[image] / (is_later ? 2 : 1));
  }
}

Choices choices_new(Scope *scope, const Circuit *circuit, uint32_t structures, const Vec *equal,
                    const PortTiming *ports) {
  Scope *work = scope_child(scope);
  uint32_t inputs = circuit->inputs.count, outputs = circuit->outputs.count / structures;
  Builder builder = {circuit,
                     {inputs, inputs + 1, vec_new(scope),
                      NEW_ARRAY(scope, Choice, circuit_gate_count(circuit)), vec_new(scope),
                      vec_new(scope), vec_new(scope), NEW_ARRAY(scope, Lit, circuit->count), NULL},
                     NEW_ARRAY(work, Lit, circuit->count),
                     NEW_ZEROED(work, Node, circuit->count),
                     NEW_ARRAY(work, Node, circuit->count),
                     NEW_ZEROED(work, uint32_t, circuit->count),
                     vec_new(work),
                     0};
  Choices *choices = &builder.choices;
  find_leaders(&builder, outputs, equal);
  list_gates(&builder);
  vec_fill(&choices->starts, (size_t)inputs + 2, 0);
  for (Node node = 0; node < circuit->count; node++)
    choices->images[node] = node <= inputs ? lit_of(node) : LIT_NONE;
  for (uint32_t box = 0; ports && box < ports->box_count; box++) {
    const Lit *sinks = circuit->outputs.at + ports->boxes[box].first_sink;
    for (uint32_t pin = 0; pin < port_timing_model(ports, box)->inputs; pin++)
      add_cone(&builder, lit_node(lit_map(builder.leaders, sinks[pin])));
    vec_push(&choices->box_ends, choices->count);
  }
  for (uint32_t i = 0; i < outputs; i++) {
    Lit output = lit_map(builder.leaders, circuit->outputs.at[i]);
    add_cone(&builder, lit_node(output));
    vec_push(&choices->outputs, lit_map(choices->images, output));
  }
  for (Node node = inputs + 1; node < circuit->count; node++)
    if (choices->images[lit_node(builder.leaders[node])] != LIT_NONE)
      choices->images[node] = lit_map(choices->images, builder.leaders[node]);
  vec_fill(&choices->fanouts, choices->count, 0);
  for (size_t structure = 0; outputs && structure < structures; structure++)
    count_fanouts(choices, circuit, circuit->outputs.at + structure * outputs, builder.next,
                  builder.depth, structure > 0);
  scope_release(work);
  return *choices;
}

void choices_translate(const Choices *choices, Lit *lits, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    lits[i] = choices->images[lit_node(lits[i])] == LIT_NONE ? LIT_NONE
                                                             : lit_map(choices->images, lits[i]);
}
