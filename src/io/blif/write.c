#include "io/blif/blif.h"

#include "io/blif/boxes.h"
#include "io/blif/logic.h"
#include "io/blif/times.h"
#include "io/nets/copies.h"

#include <string.h>

enum { NAMES_PER_LINE = 8 };

// A final backslash would join lines, and NIL as a clock means that there is none.
static bool mend_name(char *name, size_t size, PortKind kind) {
  (void)kind;
  for (size_t i = 0; i < size; i++)
    if (name[i] == '#' || (name[i] == '\\' && i + 1 == size))
      name[i] = '_';
  return strcmp(name, "NIL") == 0;
}

static const LabelRules RULES = {"BLIF", mend_name, .input_can_be_output = true,
                                 .writes_mapping = true, .repeats_outputs = true};

static void put_port(Sink *sink, const char *directive, uint32_t place, const char *label) {
  if (place % NAMES_PER_LINE == 0) {
    sink_char(sink, '\n');
    sink_text(sink, directive);
  }
  sink_char(sink, ' ');
  sink_text(sink, label);
}

static void write_interface(Sink *sink, Labels *labels, Warnings *warnings) {
  sink_printf(sink, ".model %s", labels_model(labels, sink->name, warnings));
  for (uint32_t i = 0; i < netlist_count(labels->netlist, PORT_INPUT); i++)
    put_port(sink, ".inputs", i,
             labels_text(labels, labels_of_port(labels, (Port){PORT_INPUT, i})));
  for (uint32_t i = 0; i < labels->outputs.count; i++)
    put_port(sink, ".outputs", i, labels_text(labels, labels->of_output.at[labels->outputs.at[i]]));
  sink_char(sink, '\n');
}

static void write_latch(Sink *sink, const Labels *labels, uint32_t index) {
  const Latch *latch = &labels->netlist->latches[index];
  sink_text(sink, ".latch ");
  labels_put(sink, labels, labels_next(labels, index));
  sink_printf(sink, " %s", labels_text(labels, labels_of_port(labels, (Port){PORT_LATCH, index})));
  if (latch->type != LATCH_UNTYPED || latch->clock != NO_CLOCK)
    sink_printf(
        sink, " %s %s",
        blif_latch_type(latch->type == LATCH_UNTYPED ? LATCH_RISING_EDGE : latch->type),
        latch->clock == NO_CLOCK
            ? "NIL"
            : labels_text(labels, labels_of_port(labels, (Port){PORT_CLOCK, latch->clock})));
  sink_printf(sink, " %d\n", latch->reset);
}

// ABC leaves out the tie cells of a Liberty file, and has constants of its own instead.
static Mapping *written_cells(Scope *scope, const Netlist *netlist, const char *name,
                              Warnings *warnings) {
  bool is_genlib = library_is_genlib(netlist->mapping->library);
  CopyNeeds needs = {.buffers = true, .constants = is_genlib, .drops_ties = !is_genlib};
  return mapping_with_copies(scope, netlist, &RULES, needs, name, warnings);
}

void blif_write(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  Scope *work = scope_child(sink->scope);
  Netlist view = *netlist;
  if (view.mapping && view.mapping->library)
    view.mapping = written_cells(work, netlist, sink->name, warnings);
  Labels labels = labels_new(sink, &view, &RULES, warnings);
  write_interface(sink, &labels, warnings);
  blif_write_times(sink, &labels);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    write_latch(sink, &labels, i);
  blif_write_boxes(sink, &labels, warnings);
  blif_write_logic(sink, &labels);
  sink_text(sink, ".end\n");
  blif_write_box_models(sink, &netlist->instances);
  scope_release(labels.scope);
  scope_release(work);
}

Mapping *blif_written_cells(Scope *scope, const Netlist *netlist) {
  return written_cells(scope, netlist, "", NULL);
}
