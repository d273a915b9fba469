#include "io/verilog/processes.h"

#include "netlist/storage.h"

#include <string.h>

static void write_initial(const Writer *writer, uint32_t label, LatchReset reset) {
  if (reset > RESET_ONE)
    return;
  sink_text(writer->sink, "  initial ");
  verilog_put_label(writer, label, false);
  sink_text(writer->sink, reset == RESET_ONE ? " = 1'b1;\n" : " = 1'b0;\n");
}

void verilog_write_latch(const Writer *writer, uint32_t index) {
  static const char *const openings[] = {[LATCH_UNTYPED] = "  always @(posedge ",
                                         [LATCH_FALLING_EDGE] = "  always @(negedge ",
                                         [LATCH_RISING_EDGE] = "  always @(posedge ",
                                         [LATCH_ACTIVE_HIGH] = "  always @* if (",
                                         [LATCH_ACTIVE_LOW] = "  always @* if (!"};
  Sink *sink = writer->sink;
  const Latch *latch = &writer->netlist->latches[index];
  uint32_t label = labels_of_port(&writer->labels, (Port){PORT_LATCH, index});
  sink_text(sink, openings[latch->type]);
  verilog_put_label(writer,
                    latch->clock == NO_CLOCK
                        ? writer->implicit_clock
                        : labels_of_port(&writer->labels, (Port){PORT_CLOCK, latch->clock}),
                    false);
  sink_text(sink, ") ");
  verilog_put_label(writer, label, false);
  sink_text(sink, " <= ");
  verilog_put_net(writer, labels_next(&writer->labels, index));
  sink_text(sink, ";\n");
  write_initial(writer, label, latch->reset);
}

static bool is_three_state(const Instances *instances, const Instance *instance) {
  return strcmp(instance_type_name(instances, instance), THREE_STATE_TYPE) == 0;
}

bool verilog_is_statement(const Instances *instances, const Instance *instance) {
  const BoxType *type = instance_type(instances, instance);
  if (instance->name || instance->first_setting != NOT_FOUND || type->cell ||
      instance->pin_count != type->known_pins)
    return false;
  const Pin *pins = instance_pins(instances, instance);
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++)
    if (pin->port.kind == PORT_OPEN || pin->index != NO_INDEX)
      return false;
  Storage storage;
  const char *name = instance_type_name(instances, instance);
  return is_three_state(instances, instance) ||
         (storage_from_name(&storage, span_of(name)) && strcmp(name, "$_FF_") != 0);
}

static Port port_on(const Instances *instances, const Instance *instance, const char *name) {
  const Pin *pin = instance_pins(instances, instance);
  while (strcmp(pin_name(instance_type(instances, instance), pin), name) != 0)
    pin++;
  return pin->port;
}

bool *verilog_find_registers(Scope *scope, const Netlist *netlist) {
  const Instances *instances = &netlist->instances;
  bool *is_register = NEW_ZEROED(scope, bool, netlist->logic->inputs.count);
  for (Port latch = {PORT_LATCH, 0}; latch.index < netlist_count(netlist, PORT_LATCH);
       latch.index++)
    is_register[netlist_position(netlist, latch)] = true;
  for (uint32_t i = 0; i < instances->count; i++)
    if (verilog_is_statement(instances, &instances->at[i]) &&
        !is_three_state(instances, &instances->at[i]))
      is_register[netlist_position(netlist, port_on(instances, &instances->at[i], "Q"))] = true;
  return is_register;
}

// A statement's inputs are nets even if they are constant, or it would be read as another type.
void verilog_prepare_statement(Writer *writer, const Instance *instance) {
  const Instances *instances = &writer->netlist->instances;
  const Pin *pins = instance_pins(instances, instance);
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++) {
    Lit lit = labels_port_lit(&writer->labels, pin->port);
    writer->extra_nets[lit] |= lit <= LIT_TRUE;
  }
  if (is_three_state(instances, instance))
    return;
  LabelUse *use = &writer->uses[labels_of_port(&writer->labels, port_on(instances, instance, "Q"))];
  use->is_register = true;
  use->reset = RESET_UNKNOWN;
}

typedef struct {
  const Writer *writer;
  const Instance *instance;
  Storage storage;
} Statement;

static void put_pin(const Statement *self, const char *before, const char *pin) {
  sink_text(self->writer->sink, before);
  verilog_put_net(self->writer,
                  labels_port_lit(&self->writer->labels,
                                  port_on(&self->writer->netlist->instances, self->instance, pin)));
}

static void put_control(const Statement *self, StoragePin pin, const char *if_high,
                        const char *if_low) {
  put_pin(self, self->storage.controls[pin] == ACTIVE_HIGH ? if_high : if_low,
          (char[]){STORAGE_PIN_LETTERS[pin], '\0'});
}

static void put_test(const Statement *self, StoragePin pin) {
  if (!self->storage.controls[pin])
    return;
  put_control(self, pin, " if (", " if (!");
  sink_char(self->writer->sink, ')');
}

static void put_events(const Statement *self) {
  if (!self->storage.controls[STORAGE_CLOCK]) {
    sink_text(self->writer->sink, "  always @*");
    return;
  }
  put_control(self, STORAGE_CLOCK, "  always @(posedge ", "  always @(negedge ");
  for (StoragePin pin = STORAGE_RESET; pin <= STORAGE_LOAD; pin++)
    if (self->storage.controls[pin] && self->storage.reset_time == RESET_AT_ONCE)
      put_control(self, pin, ", posedge ", ", negedge ");
  sink_char(self->writer->sink, ')');
}

static void write_register(const Statement *self) {
  Sink *sink = self->writer->sink;
  const Storage *storage = &self->storage;
  put_events(self);
  if (storage->reset_time == RESET_IF_ENABLED)
    put_test(self, STORAGE_ENABLE);
  for (StoragePin pin = STORAGE_RESET; pin <= STORAGE_LOAD; pin++) {
    if (!storage->controls[pin])
      continue;
    put_test(self, pin);
    put_pin(self, " ", "Q");
    if (pin == STORAGE_LOAD)
      put_pin(self, " <= ", "AD");
    else
      sink_text(sink, pin == STORAGE_SET || storage->reset_value ? " <= 1'b1" : " <= 1'b0");
    sink_text(sink, pin == STORAGE_RESET || storage_has_data(storage) ? "; else" : ";\n");
  }
  if (!storage_has_data(storage))
    return;
  if (storage->reset_time != RESET_IF_ENABLED)
    put_test(self, STORAGE_ENABLE);
  put_pin(self, " ", "Q");
  put_pin(self, " <= ", "D");
  sink_text(sink, ";\n");
}

void verilog_write_statement(const Writer *writer, const Instance *instance) {
  const Netlist *netlist = writer->netlist;
  Statement self = {.writer = writer, .instance = instance};
  if (!storage_from_name(&self.storage,
                         span_of(instance_type_name(&netlist->instances, instance)))) {
    put_pin(&self, "  assign ", "Y");
    put_pin(&self, " = ", "E");
    put_pin(&self, " ? ", "A");
    sink_text(writer->sink, " : 1'bz;\n");
    return;
  }
  write_register(&self);
  Port state = port_on(&netlist->instances, instance, "Q");
  write_initial(writer, labels_of_port(&writer->labels, state),
                netlist->box_resets.at[state.index]);
}
