#include "io/nets/labels.h"

#include "io/aiger/aiger.h"
#include "io/nets/buses.h"
#include "io/stream/text.h"
#include "netlist/storage.h"

// `name` has room for a suffix. Counting on across all names keeps many equal ones linear.
static uint32_t add_distinct(Labels *labels, char *name) {
  char *suffix = name + strlen(name);
  uint32_t fresh = names_count(&labels->table);
  while (names_add(&labels->table, span_of(name)) != fresh)
    (void)snprintf(suffix, SUFFIX_SIZE, "_%u", ++labels->suffixes);
  return fresh;
}

uint32_t labels_add(Labels *labels, const char *name) {
  size_t size = strlen(name);
  return add_distinct(labels, memcpy(claims_spelling_room(labels, size), name, size + 1));
}

static bool has_instance_of(const Labels *labels, const char *name) {
  const Instances *instances = &labels->netlist->instances;
  uint32_t type = names_find(&instances->type_names, span_of(name));
  for (uint32_t i = 0; type != NOT_FOUND && i < instances->count; i++)
    if (instances->at[i].type == type)
      return true;
  if (type != NOT_FOUND && instances->types[type].is_declared)
    return true;
  const Mapping *mapping = labels->network.mapping;
  uint32_t cell =
      mapping && mapping->library ? library_find(mapping->library, span_of(name)) : NOT_FOUND;
  for (Node gate = cell == NOT_FOUND ? 0 : mapping->inputs + 1; gate && gate < mapping->count;
       gate++)
    if (mapping->library->functions[mapping_function(mapping, gate)].cell == cell)
      return true;
  return false;
}

const char *labels_model(Labels *labels, const char *file, Warnings *warnings) {
  const char *model = labels->netlist->model;
  char *name = claims_legal_spelling(labels, model ? model : "top", PORT_INPUT);
  char *suffix = name + strlen(name);
  for (uint32_t number = 1; has_instance_of(labels, name); number++)
    (void)snprintf(suffix, SUFFIX_SIZE, "_%u", number);
  if (model && strcmp(model, name) != 0)
    warnings_add(warnings, "%s: the design '%.*s' is now '%.*s', as %s", file, QUOTE_LIMIT, model,
                 QUOTE_LIMIT, name,
                 *suffix ? "it would otherwise hold an instance of its own name"
                         : "the format cannot hold its name");
  return name;
}

// The port's own name as its label, or NOT_FOUND.
static uint32_t claim_name(Claims *claims, Port port, Lit lit) {
  Labels *labels = claims->labels;
  const char *name = netlist_name(labels->netlist, port);
  if (!name || strcmp(name, claims_legal_spelling(labels, name, port.kind)) != 0)
    return NOT_FOUND;
  uint32_t number = share_bus_bit(claims, port, name, lit);
  if (number != NOT_FOUND)
    return number;
  number = names_add(&labels->table, span_of(name));
  uint32_t role = role_of(port.kind);
  uint32_t clash = role;
  if (role == AS_OUTPUT && labels->rules->repeats_outputs && labels->netlist->names_are_nets)
    clash = 0;
  else if (role == AS_OUTPUT && !labels->rules->input_can_be_output)
    clash |= AS_INPUT;
  else if (role == AS_INPUT && claims->is_inout[port.index])
    role = AS_INOUT;
  if (number < claims->lits.count &&
      (claims->lits.at[number] != lit || claims->roles.at[number] & clash))
    return NOT_FOUND;
  return claims_take(claims, number, lit, role);
}

// A label like the port's name, or like its AIGER symbol if it has none.
static uint32_t claim_substitute(Claims *claims, Port port, Lit lit) {
  Labels *labels = claims->labels;
  const char *name = netlist_name(labels->netlist, port);
  char symbol[SUFFIX_SIZE];
  if (!name)
    (void)snprintf(symbol, sizeof symbol, "%c%u", (AIGER_SYMBOL_LETTERS "ktw")[port.kind],
                   port.index);
  uint32_t number =
      add_distinct(labels, claims_legal_spelling(labels, name ? name : symbol, port.kind));
  if (name)
    claims_note_change(claims, port, number);
  return claims_take(claims, number, lit, role_of(port.kind));
}

static void claim_kind(Claims *claims, PortKind kind, uint32_t (*claim)(Claims *, Port, Lit)) {
  Labels *labels = claims->labels;
  const Netlist *netlist = labels->netlist;
  for (Port port = {kind, 0}; port.index < netlist_count(netlist, kind); port.index++) {
    uint32_t first = netlist_position(netlist, port);
    uint32_t size = kind == PORT_JUSTICE ? netlist->justice_sizes.at[port.index] : 1;
    for (uint32_t at = first; at < first + size; at++) {
      uint32_t *label = port_is_source(kind) ? &labels->of_input.at[at] : &labels->of_output.at[at];
      Lit lit =
          port_is_source(kind) ? network_input(labels->network, at) : labels_output(labels, at);
      if (*label == NOT_FOUND && kind == PORT_CLOCK)
        *label = labels_of_lit(labels, lit);
      if (*label == NOT_FOUND)
        *label = claim(claims, port, lit);
      if (claim == claim_name && role_of(kind) == AS_OUTPUT)
        vec_push(&labels->outputs, at);
    }
  }
}

// An instance's name gives way only to a port's.
static void claim_instances(Claims *claims, Warnings *warnings, const char *file) {
  Labels *labels = claims->labels;
  const Instances *instances = &labels->netlist->instances;
  bool warned = false;
  for (uint32_t i = 0; i < instances->count; i++) {
    const char *name = instances_text(instances, instances->at[i].name);
    uint32_t label =
        name ? claims_take(claims, labels_add(labels, name), LIT_NONE, AS_STATE) : NOT_FOUND;
    vec_push(&labels->of_instance, label);
    if (name && !warned && (warned = strcmp(name, labels_text(labels, label)) != 0))
      warnings_add(warnings, "%s: instances whose names are taken are renamed: '%.*s' is now '%s'",
                   file, QUOTE_LIMIT, name, labels_text(labels, label));
  }
}

// A flip-flop or a cell that is logic is the only driver of its net. Other boxes may share theirs.
static bool may_share_nets(const Instances *instances, const Instance *instance) {
  const Cell *cell = instance_type(instances, instance)->cell;
  Storage storage;
  return cell ? !cell->is_logic
              : !storage_from_name(&storage, span_of(instance_type_name(instances, instance)));
}

// Per literal: whether it is a net that any pin on it may drive.
static bool *find_shared_nets(const Labels *labels) {
  const Instances *instances = &labels->netlist->instances;
  bool *is_shared = NEW_ZEROED(labels->scope, bool, lit_of(network_count(labels->network)));
  for (uint32_t i = 0; i < labels->netlist->inouts.count; i++)
    is_shared[labels_port_lit(labels, (Port){PORT_INPUT, labels->netlist->inouts.at[i]})] = true;
  for (const Instance *box = instances->at; box < instances->at + instances->count; box++) {
    const Pin *pins = instance_pins(instances, box);
    uint32_t count = may_share_nets(instances, box) ? box->pin_count : 0;
    for (const Pin *pin = pins; pin < pins + count; pin++)
      if (pin->port.kind == PORT_FROM_BOX)
        is_shared[labels_port_lit(labels, pin->port)] = true;
  }
  return is_shared;
}

// Logic may drive a pin that is not known to be an input with a mere copy of such a net. The pin
// then keeps a net of its own, or it could drive the other.
static void claim_pins(Claims *claims) {
  Labels *labels = claims->labels;
  const Instances *instances = &labels->netlist->instances;
  const bool *is_shared = find_shared_nets(labels);
  for (const Instance *box = instances->at; box < instances->at + instances->count; box++) {
    const Pin *pins = instance_pins(instances, box);
    for (const Pin *pin = pins; pin < pins + box->pin_count; pin++) {
      const PinType *type = &instance_type(instances, box)->pins[pin->name];
      if (pin->port.kind != PORT_TO_BOX || type->flow == FLOW_IN ||
          (type->flow == FLOW_UNKNOWN && type->is_on_input))
        continue;
      Lit lit = labels_port_lit(labels, pin->port);
      if (is_shared[lit])
        labels->of_output.at[netlist_position(labels->netlist, pin->port)] =
            claim_substitute(claims, pin->port, lit);
    }
  }
}

static void find_buffered(Claims *claims) {
  Labels *labels = claims->labels;
  for (uint32_t at = 0; at < labels->of_output.count; at++) {
    uint32_t label = labels->of_output.at[at];
    if (label == NOT_FOUND)
      continue;
    uint32_t others = claims->roles.at[label] & ~(uint32_t)(AS_CLOCK | NO_REGISTER | NO_INPUT);
    bool is_clock = netlist_output_port(labels->netlist, at).kind == PORT_CLOCK;
    if (others != (is_clock ? 0 : AS_OUTPUT))
      continue;
    claims->roles.at[label] |= AS_STATE; // It has a driver now, in case it is listed again.
    Node node = lit_node(labels_output(labels, at));
    if (labels->network.mapping && network_is_gate(labels->network, node) &&
        labels->of_gate.at[node] == NOT_FOUND)
      labels->of_gate.at[node] = label;
    else
      vec_push(&labels->buffered, at);
  }
}

// Gates are "n", some underscores and a number: as many underscores as no label starts with.
static uint32_t free_underscore_count(const Labels *labels) {
  uint32_t count = names_count(&labels->table), least = 0;
  bool *taken = NEW_ZEROED(labels->scope, bool, (size_t)count + 1);
  for (uint32_t i = 0; i < count; i++) {
    const char *label = labels_text(labels, i);
    size_t underscores = *label == 'n' ? strspn(label + 1, "_") : SIZE_MAX;
    if (underscores < count && is_digit(label[1 + underscores]))
      taken[underscores] = true;
  }
  while (taken[least])
    least++;
  return least;
}

Labels labels_new(const Sink *sink, const Netlist *netlist, const LabelRules *rules,
                  Warnings *warnings) {
  // Who keeps a contested name: a design's ports matter more than its latches.
  static const PortKind order[] = {PORT_INPUT,   PORT_OUTPUT,   PORT_BAD,   PORT_CONSTRAINT,
                                   PORT_JUSTICE, PORT_FAIRNESS, PORT_LATCH, PORT_FROM_BOX};
  Scope *scope = scope_child(sink->scope);
  Vec empty = vec_new(scope);
  Network network = {netlist->logic, rules->writes_mapping ? netlist->mapping : NULL};
  Labels labels = {scope, netlist, rules, network, names_new(scope), empty,
                   empty, empty,   empty, empty,   .outputs = empty};
  bool *is_inout = NEW_ZEROED(scope, bool, netlist_count(netlist, PORT_INPUT));
  for (uint32_t i = 0; i < netlist->inouts.count; i++)
    is_inout[netlist->inouts.at[i]] = true;
  Claims claims = {&labels, .lits = empty, .roles = empty, .is_inout = is_inout};
  vec_fill(&labels.of_input, netlist->logic->inputs.count, NOT_FOUND);
  vec_fill(&labels.of_output, netlist->logic->outputs.count, NOT_FOUND);
  vec_fill(&labels.of_gate, network.mapping ? network.mapping->count : 0, NOT_FOUND);
  names_reserve(&labels.table, (size_t)labels.of_input.count + labels.of_output.count);
  claim_buses(&claims);
  for (size_t i = 0; i < sizeof order / sizeof *order; i++) {
    if (order[i] == PORT_LATCH && rules->names_instances)
      claim_instances(&claims, warnings, sink->name);
    claim_kind(&claims, order[i], claim_name);
  }
  for (size_t i = 0; i < sizeof order / sizeof *order; i++)
    claim_kind(&claims, order[i], claim_substitute);
  // A clock that is an input or a latch takes that one's label, so those must be settled.
  claim_kind(&claims, PORT_CLOCK, claim_name);
  claim_kind(&claims, PORT_CLOCK, claim_substitute);
  if (netlist->instances.count)
    claim_pins(&claims);
  find_buffered(&claims);
  labels.underscores = free_underscore_count(&labels);
  if (claims.changed)
    warnings_add(warnings,
                 "%s: names that are repeated or that %s cannot hold were changed (%u in all): "
                 "%s '%.*s' is now '%s'",
                 sink->name, rules->title, claims.changed,
                 port_kind_name(claims.first_changed.kind), QUOTE_LIMIT,
                 netlist_name(netlist, claims.first_changed),
                 labels_text(&labels, claims.first_change));
  return labels;
}

uint32_t labels_of_lit(const Labels *labels, Lit lit) {
  Node node = lit_node(lit);
  if (!node || lit_negated(lit))
    return NOT_FOUND;
  if (network_is_gate(labels->network, node))
    return labels->network.mapping ? labels->of_gate.at[node] : NOT_FOUND;
  return labels->of_input.at[network_input_index(labels->network, node)];
}

void labels_put(Sink *sink, const Labels *labels, Lit lit) {
  uint32_t label = labels_of_lit(labels, lit);
  if (label == NOT_FOUND)
    labels_put_internal(sink, labels, lit);
  else
    sink_text(sink, labels_text(labels, label));
}

void labels_put_numbered(Sink *sink, const Labels *labels, uint32_t number, const char *suffix) {
  sink_char(sink, 'n');
  for (uint32_t i = 0; i < labels->underscores; i++)
    sink_char(sink, '_');
  sink_number(sink, number);
  for (; *suffix; suffix++)
    sink_char(sink, *suffix);
}

void labels_put_internal(Sink *sink, const Labels *labels, Lit lit) {
  labels_put_numbered(sink, labels, lit_node(lit), lit_negated(lit) ? "n" : "");
}

static void need(bool *needed, Lit lit, bool if_constant) {
  needed[lit] |= lit <= LIT_TRUE ? if_constant : lit_negated(lit);
}

bool *labels_extra_nets(const Labels *labels, bool all_constants) {
  const Mapping *mapping = labels->network.mapping;
  bool *needed = NEW_ZEROED(labels->scope, bool, lit_of(network_count(labels->network)));
  for (uint32_t i = 0; i < netlist_count(labels->netlist, PORT_LATCH); i++)
    need(needed, labels_next(labels, i), true);
  for (uint32_t i = 0; i < netlist_count(labels->netlist, PORT_TO_BOX); i++)
    need(needed, labels_port_lit(labels, (Port){PORT_TO_BOX, i}), all_constants);
  for (uint32_t i = 0; mapping && all_constants && i < mapping->fanins.count; i++)
    need(needed, mapping->fanins.at[i], true);
  return needed;
}
