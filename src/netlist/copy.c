#include "netlist/copy.h"

static void detach(Scope *scope, Vec *vec) {
  *vec = (Vec){COPY_ARRAY(scope, vec->at, vec->count), vec->count, vec->count, scope};
}

Circuit *circuit_clone(Scope *parent, const Circuit *circuit) {
  Scope *scope = scope_child(parent);
  Circuit *copy = COPY_ARRAY(scope, circuit, 1);
  copy->scope = scope;
  copy->capacity = circuit->count;
  copy->fanins = COPY_ARRAY(scope, circuit->fanins, 2 * (size_t)circuit->count);
  copy->table = COPY_ARRAY(scope, circuit->table, circuit->table_size);
  detach(scope, &copy->inputs);
  detach(scope, &copy->outputs);
  return copy;
}

static Mapping *clone_mapping(Scope *parent, const Mapping *mapping) {
  Scope *scope = scope_child(parent);
  Mapping *copy = COPY_ARRAY(scope, mapping, 1);
  copy->scope = scope;
  copy->library = mapping->library ? mapping->library->whole : NULL; // which outlives the original
  copy->table_capacity = mapping->table_count;
  copy->tables = COPY_ARRAY(scope, mapping->tables, mapping->table_count);
  detach(scope, &copy->starts);
  detach(scope, &copy->fanins);
  detach(scope, &copy->functions);
  detach(scope, &copy->outputs);
  return copy;
}

PortTiming *port_timing_clone(Scope *parent, const PortTiming *timing) {
  Scope *scope = scope_child(parent);
  PortTiming *copy = COPY_ARRAY(scope, timing, 1);
  copy->scope = scope;
  copy->input_capacity = timing->inputs;
  copy->output_capacity = timing->outputs;
  copy->arrivals = COPY_ARRAY(scope, timing->arrivals, timing->inputs);
  copy->required = COPY_ARRAY(scope, timing->required, timing->outputs);
  copy->box_capacity = timing->box_count;
  copy->boxes = COPY_ARRAY(scope, timing->boxes, timing->box_count);
  copy->model_capacity = timing->model_count;
  copy->models = COPY_ARRAY(scope, timing->models, timing->model_count);
  for (BoxModel *model = copy->models; model < copy->models + copy->model_count; model++) {
    model->delays = COPY_ARRAY(scope, model->delays, (size_t)model->inputs * model->outputs);
    model->content = model->content ? circuit_clone(scope, model->content) : NULL;
    model->logic = model->logic ? model->content : NULL;
  }
  return copy;
}

Netlist *netlist_copy(Scope *parent, const Netlist *netlist) {
  Scope *scope = scope_child(parent);
  Netlist *copy = COPY_ARRAY(scope, netlist, 1);
  copy->scope = scope;
  copy->logic = circuit_clone(scope, netlist->logic);
  copy->dont_cares = netlist->dont_cares ? circuit_clone(scope, netlist->dont_cares) : NULL;
  copy->mapping = netlist->mapping ? clone_mapping(scope, netlist->mapping) : NULL;
  copy->timing = netlist->timing ? port_timing_clone(scope, netlist->timing) : NULL;
  for (PortKind kind = 0; kind < ALL_PORT_KINDS; kind++) {
    detach(scope, &copy->positions[kind]);
    detach(scope, &copy->names[kind]);
  }
  detach(scope, &copy->input_ports);
  detach(scope, &copy->sink_ports);
  detach(scope, &copy->justice_sizes);
  detach(scope, &copy->box_resets);
  detach(scope, &copy->inouts);
  detach(scope, &copy->kept_nets);
  copy->latch_capacity = netlist_count(netlist, PORT_LATCH);
  copy->latches = COPY_ARRAY(scope, netlist->latches, copy->latch_capacity);
  copy->instances = instances_copy(scope, &netlist->instances);
  copy->pool = pool_copy(scope, &netlist->pool);
  if (netlist->model)
    netlist_set_model(copy, span_of(netlist->model));
  copy->comments.at = COPY_ARRAY(scope, netlist->comments.at, netlist->comments.size);
  copy->extensions.at = COPY_ARRAY(scope, netlist->extensions.at, netlist->extensions.size);
  copy->groups = COPY_ARRAY(scope, netlist->groups, netlist->group_count);
  return copy;
}
