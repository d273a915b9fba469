#include "api/fpga.h"

#include "io/abc9/abc9.h"
#include "netlist/copy.h"

const LutLibrary *options_lut_library(Call *call, const simresub_options *options) {
  const char *path = options ? options_extra(options, EXTRA_LUT_LIBRARY) : NULL;
  if (!path)
    return NULL;
  Source source = source_open(call->scope, path);
  LutLibrary *library = NEW(call->scope, LutLibrary);
  *library = lut_library_read(&source, &call->warnings);
  return library;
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
  return view;
}
