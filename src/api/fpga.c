#include "api/fpga.h"

#include "io/abc9/abc9.h"
#include "io/blif/blif.h"
#include "netlist/copy.h"
#include "timing/mapped.h"

const LutLibrary *options_lut_library(Call *call, const simresub_options *options) {
  const char *path = options ? options_extra(options, EXTRA_LUT_LIBRARY) : NULL;
  if (!path)
    return NULL;
  Source source = source_open(call->scope, path);
  LutLibrary *library = NEW(call->scope, LutLibrary);
  *library = lut_library_read(&source, &call->warnings);
  return library;
}

static void add_box_wires(PortTiming *timing, Time wire) {
  for (BoxModel *model = timing->models; model < timing->models + timing->model_count; model++)
    for (size_t i = 0; box_is_white(model) && i < (size_t)model->inputs * model->outputs; i++)
      if (model->delays[i] != NO_PATH && (i + 1) % model->inputs)
        model->delays[i] += wire;
}

const Netlist *options_timed_view(Call *call, const simresub_options *options,
                                  const Netlist *netlist) {
  bool has_boxes = port_timing_has_boxes(netlist->timing);
  const char *path = options ? options_extra(options, EXTRA_BOXES) : NULL;
  if (!path) {
    if (has_boxes && options && options_extra(options, EXTRA_LUT_LIBRARY))
      warnings_add(&call->warnings, "the netlist's boxes take no time, since boxes is not given");
    return netlist;
  }
  Source source = source_open(call->scope, path);
  const BoxLibrary *library = box_library_read(&source);
  if (!has_boxes)
    return netlist;
  Netlist *view = COPY_ARRAY(call->scope, netlist, 1);
  view->timing = port_timing_clone(call->scope, netlist->timing);
  box_library_apply(library, view->timing);
  add_box_wires(view->timing,
                options_value(&options->engine, OPTION_box_wire_delay, options->operation));
  return view;
}

static const Mapping *as_written(Scope *scope, const Netlist *netlist, Format format) {
  return netlist->mapping->library && format == FORMAT_BLIF ? blif_written_cells(scope, netlist)
                                                            : netlist->mapping;
}

static DelayModel model_of(Scope *scope, const Mapping *mapping, const LutLibrary *tables,
                           Time wire) {
  return mapping->library ? model_of_cells(scope, mapping->library)
                          : model_of_tables(scope, tables, wire);
}

Cost timed_cost(Scope *scope, const Netlist *netlist, Format format, const LutLibrary *tables,
                Time wire) {
  Cost cost = netlist_cost(scope, netlist, format);
  if (!netlist->timing && !tables && !wire)
    return cost;
  Scope *work = scope_child(scope);
  const Mapping *mapping = as_written(work, netlist, format);
  DelayModel model = model_of(work, mapping, tables, wire);
  Cost timed = mapping_timed_cost(work, &model, mapping, netlist->timing);
  cost = (Cost){mapping->library ? cost.area : timed.area, timed.delay};
  scope_release(work);
  return cost;
}

bool misses_required_time(Scope *scope, const Netlist *netlist, Format format,
                          const LutLibrary *tables, Time wire) {
  Scope *work = scope_child(scope);
  DelayModel model = model_of(work, netlist->mapping, tables, wire);
  Timing timing = {.deadline = NEVER, .ports = netlist->timing};
  bool misses = mapping_price(work, &model, as_written(work, netlist, format), &timing).delay > 0;
  scope_release(work);
  return misses;
}
