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

MappedCost timed_cost(Scope *scope, const Netlist *netlist, Format format, const LutLibrary *tables,
                      Time wire) {
  MappedCost result = {netlist_cost(scope, netlist, format), 0, false};
  if (!netlist->timing && !tables && !wire)
    return result;
  Scope *work = scope_child(scope);
  const Mapping *mapping = blif_mapping_if(work, netlist, format == FORMAT_BLIF);
  DelayModel model = mapping->library ? model_of_cells(work, mapping->library)
                                      : model_of_tables(work, tables, wire);
  Cost timed = mapping_timed_cost(work, &model, mapping, netlist->timing);
  result.cost = (Cost){mapping->library ? result.cost.area : timed.area, timed.delay};
  Timing timing = {.deadline = NEVER, .ports = netlist->timing};
  result.is_late = netlist->timing && mapping_price(work, &model, mapping, &timing).delay > 0;
  scope_release(work);
  return result;
}
