#include "io/nets/keep.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"

static bool is_any(Span word, const char *const *words) {
  while (*words && !span_is(word, *words))
    words++;
  return *words;
}

bool keep_is_mark(Span name, Span value) {
  static const char *const names[] = {"keep",     "dont_touch",  "preserve",     "noprune",
                                      "syn_keep", "syn_noprune", "syn_preserve", NULL};
  static const char *const denials[] = {"false", "no", "off", NULL};
  if (!is_any(name, names))
    return false;
  if (value.size >= 2 && *value.at == '"')
    value = (Span){value.at + 1, value.size - 2};
  const char *quote = memchr(value.at, '\'', value.size), *digit = quote ? quote : value.at;
  while (digit < span_end(value) && strchr(quote ? "0_ 'sSbBoOdDhH" : "0", *digit))
    digit++;
  return !value.size || (digit < span_end(value) && !is_any(value, denials));
}

// Per vertex: the cell whose output it stands for, or NOT_FOUND.
static Vec find_cell_outputs(const Calls *calls) {
  const Instances *instances = calls->instances;
  Vec cells = vec_new(calls->nets.scope);
  vec_push(&cells, NOT_FOUND); // for the constant
  vec_extend(&cells, calls->wiring->count, NOT_FOUND);
  for (uint32_t i = 0; i < instances->count; i++) {
    const Instance *one = &instances->at[i];
    TypeKind kind = calls->kinds.at[one->type];
    for (uint32_t at = one->first_pin; at < one->first_pin + one->pin_count; at++)
      if (kind != TYPE_BOX && (kind != TYPE_GATE || one->is_kept) && calls->net_names.at[at] &&
          instance_type(instances, one)->pins[instances->pins[at].name].flow == FLOW_OUT)
        cells.at[lit_node(calls->nets.at[at])] = i;
  }
  return cells;
}

static void add_buffer(Builder *builder, Lit net, Span name) {
  Calls *calls = &builder->calls;
  Lit value = wiring_vertex(&builder->wiring, net)->fanins[0];
  wiring_disconnect(&builder->wiring, net);
  calls_begin(calls, calls_type(calls, span_of(BUFFER_TYPE)), span_of(""),
              wiring_name(&builder->wiring, net).at)
      ->is_kept = true;
  calls_connect(calls, calls_pin(calls, span_of("A")), NO_INDEX, value, name);
  calls_connect(calls, calls_pin(calls, span_of("Y")), NO_INDEX, net, name);
}

static bool has_mark(const Instances *instances, const Instance *instance) {
  for (const Setting *setting = instances_setting(instances, instance->first_setting); setting;
       setting = instances_setting(instances, setting->next))
    if (setting->is_attribute && keep_is_mark(span_of(instances_text(instances, setting->name)),
                                              span_of(instances_text(instances, setting->value))))
      return true;
  return false;
}

static void settle_instances(const Calls *calls, uint32_t count) {
  Instances *instances = calls->instances;
  for (uint32_t i = 0; i < count; i++) {
    Instance *one = &instances->at[i];
    const Cell *cell = instance_type(instances, one)->cell;
    bool is_marked = has_mark(instances, one);
    if (one->is_kept && !is_marked)
      instances_add_setting(instances, i, true, span_of("keep"), span_of("1"), span_of(""));
    one->is_kept |= is_marked || (cell && cell->dont_touch);
  }
}

// A net that is a box's or a latch's own needs nothing.
static void hold_net(Builder *builder, const Vec *cells, Lit net, Span name) {
  const Wiring *wiring = &builder->wiring;
  const Vertex *vertex = wiring_vertex(wiring, net);
  if (vertex->kind != DRIVEN)
    return;
  Node driver = lit_node(vertex->fanins[0]);
  const Vertex *behind = &wiring->vertices[driver];
  bool is_direct = driver && !lit_negated(vertex->fanins[0]) && !behind->name_size;
  if (is_direct && (driver >= cells->count || behind->kind == RESOLVED))
    return;
  if (!is_direct || cells->at[driver] == NOT_FOUND) {
    add_buffer(builder, net, name);
    return;
  }
  Instance *instance = &builder->calls.instances->at[cells->at[driver]];
  instance->is_kept |= builder->calls.kinds.at[instance->type] == TYPE_CELL;
}

void keep_hold_nets(Builder *builder) {
  const Calls *calls = &builder->calls;
  const Vec *kept = &builder->kept_nets;
  uint32_t count = calls->instances->count;
  settle_instances(calls, count);
  if (!kept->count)
    return;
  Vec cells = find_cell_outputs(calls);
  for (uint32_t i = 0; i < kept->count; i += 2)
    hold_net(builder, &cells, wiring_root(&builder->wiring, kept->at[i]),
             span_of(builder->kept_names.bytes + kept->at[i + 1]));
  scope_free(cells.at);
  settle_instances(calls, count);
}

void keep_list_nets(const Builder *builder) {
  const Wiring *wiring = &builder->wiring;
  Netlist *netlist = builder->netlist;
  for (uint32_t i = 0; i < builder->kept_nets.count; i += 2) {
    const Vertex *vertex = wiring_vertex(wiring, wiring_root(wiring, builder->kept_nets.at[i]));
    if (vertex->kind == DRIVEN)
      vertex = wiring_vertex(wiring, vertex->fanins[0]);
    if (vertex->kind == RESOLVED && vertex->fanins[0] > LIT_TRUE)
      vec_push(&netlist->kept_nets,
               circuit_input_index(netlist->logic, lit_node(vertex->fanins[0])));
  }
}
