#include "io/verilog/boxes.h"

#include "io/verilog/verilog.h"
#include "netlist/fixed_gates.h"

#include <stdlib.h>

// Positions further apart than this were never meant as positions.
enum { LARGEST_STEP = 1024 };

static void write_attributes(Sink *sink, const Instances *instances, const Instance *instance) {
  for (const Setting *setting = instances_setting(instances, instance->first_setting); setting;
       setting = instances_setting(instances, setting->next)) {
    if (!setting->is_attribute)
      continue;
    sink_text(sink, "  (* ");
    verilog_put_name(sink, span_of(instances_text(instances, setting->name)));
    if (setting->spelling) {
      sink_text(sink, " = ");
      sink_text(sink, instances_text(instances, setting->spelling));
    }
    sink_text(sink, " *)\n");
  }
}

// Whether it is a parameter that no later one of its name replaces.
static bool counts(const Instances *instances, const Instance *instance, const Setting *setting) {
  return !setting->is_attribute &&
         instance_setting(instances, instance, false, instances_text(instances, setting->name)) ==
             setting;
}

// A list has only positions or only names. Returns the first setting that it could not hold.
static const Setting *put_parameters(Sink *sink, const Instances *instances,
                                     const Instance *instance) {
  uint32_t count = 0;
  bool is_named = false;
  const Setting *setting = instances_setting(instances, instance->first_setting);
  for (; setting; setting = instances_setting(instances, setting->next)) {
    if (!counts(instances, instance, setting))
      continue;
    const char *name = instances_text(instances, setting->name);
    is_named |= !count && position_named(name) != 1;
    if (!is_named && position_named(name) != count + 1)
      break;
    sink_text(sink, count++ ? ", " : " #(");
    if (is_named) {
      sink_char(sink, '.');
      verilog_put_name(sink, span_of(name));
      sink_char(sink, '(');
    }
    sink_text(sink, instances_text(instances, setting->spelling));
    sink_text(sink, is_named ? ")" : "");
  }
  sink_text(sink, count ? ")" : "");
  return setting;
}

static void put_instance_name(const Writer *writer, uint32_t number) {
  if (writer->netlist->instances.at[number].name)
    verilog_put_label(writer, writer->labels.of_instance.at[number], false);
  else
    labels_put_numbered(writer->sink, &writer->labels, number, "_box");
}

static void write_defparams(const Writer *writer, uint32_t number, const Setting *setting) {
  const Instances *instances = &writer->netlist->instances;
  for (; setting; setting = instances_setting(instances, setting->next)) {
    if (!counts(instances, &instances->at[number], setting))
      continue;
    sink_text(writer->sink, "  defparam ");
    put_instance_name(writer, number);
    sink_char(writer->sink, '.');
    verilog_put_name(writer->sink, span_of(instances_text(instances, setting->name)));
    sink_text(writer->sink, " = ");
    sink_text(writer->sink, instances_text(instances, setting->spelling));
    sink_text(writer->sink, ";\n");
  }
}

// How many bits of the pin's bus are open: itself if it is, and those between it and the next.
static uint32_t open_bits(const Pin *pin, const Pin *end) {
  bool has_next = pin + 1 < end && pin[1].name == pin->name && pin[1].index != pin->index;
  return (pin->port.kind == PORT_OPEN) +
         (has_next ? (uint32_t)abs(pin[1].index - pin->index) - 1 : 0);
}

// An input's open bits are z. Those of other pins need wires of their own.
static void put_open_bits(const Writer *writer, const BoxType *type, const Pin *pin,
                          uint32_t count) {
  if (type->pins[pin->name].flow == FLOW_IN)
    sink_printf(writer->sink, "%u'bz", count);
  else
    labels_put_numbered(writer->sink, &writer->labels,
                        (uint32_t)(pin - writer->netlist->instances.pins), "_open");
}

static void declare_open_bits(const Writer *writer, const BoxType *type, const Pin *pin,
                              const Pin *end) {
  for (; pin < end; pin++) {
    if (pin->index == NO_INDEX || type->pins[pin->name].flow == FLOW_IN || !open_bits(pin, end))
      continue;
    sink_printf(writer->sink, "  wire [%u:0] ", open_bits(pin, end) - 1);
    put_open_bits(writer, type, pin, 0);
    sink_text(writer->sink, ";\n");
  }
}

static void put_net_on(const Writer *writer, const Pin *pin) {
  uint32_t label = labels_of_port(&writer->labels, pin->port);
  if (label != NOT_FOUND)
    verilog_put_label(writer, label, false);
  else
    verilog_put_signal(writer, labels_port_lit(&writer->labels, pin->port));
}

static void put_connection(const Writer *writer, const BoxType *type, const Pin *first,
                           const Pin *end) {
  Sink *sink = writer->sink;
  sink_text(sink, end - first > 1 ? "{" : "");
  for (const Pin *pin = end; pin-- > first;) {
    uint32_t open = pin->index == NO_INDEX ? 0 : open_bits(pin, end);
    if (open)
      put_open_bits(writer, type, pin, open);
    if (pin->port.kind != PORT_OPEN) {
      sink_text(sink, open ? ", " : "");
      put_net_on(writer, pin);
    }
    sink_text(sink, pin > first ? ", " : "");
  }
  sink_text(sink, end - first > 1 ? "}" : "");
}

static bool is_by_position(const BoxType *type, const Pin *first, const Pin *end) {
  uint32_t last = 0;
  for (const Pin *pin = first; pin < end; pin++) {
    uint32_t position = position_named(pin_name(type, pin));
    if (!position || type->known_pins || position - last > LARGEST_STEP)
      return false;
    last = position;
  }
  return true;
}

static void put_connections(const Writer *writer, const BoxType *type, const Pin *first,
                            const Pin *end) {
  Sink *sink = writer->sink;
  bool is_named = !is_by_position(type, first, end);
  uint32_t position = 1;
  for (const Pin *pin = first, *next = first; pin < end; pin = next) {
    while (next < end && next->name == pin->name)
      next++;
    for (; !is_named && position < position_named(pin_name(type, pin)); position++)
      sink_text(sink, ", ");
    if (is_named) {
      sink_text(sink, pin > first ? ", ." : ".");
      verilog_put_name(sink, span_of(pin_name(type, pin)));
      sink_char(sink, '(');
    }
    put_connection(writer, type, pin, next);
    sink_text(sink, is_named ? ")" : "");
  }
}

// Yosys's gates stay only if they are kept. Other tools know the simple ones as primitives.
static bool write_gate(const Writer *writer, uint32_t number) {
  Sink *sink = writer->sink;
  const Instances *instances = &writer->netlist->instances;
  const Instance *instance = &instances->at[number];
  const BoxType *type = instance_type(instances, instance);
  const FixedGate *gate = instance->is_kept && !type->cell
                              ? fixed_gate_find(span_of(instance_type_name(instances, instance)))
                              : NULL;
  if (!gate || !gate->primitive || instance->pin_count != type->known_pins)
    return false;
  const Pin *pins = instance_pins(instances, instance), *terminals[] = {pins, pins, pins};
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++) {
    if (pin->port.kind == PORT_OPEN)
      return false;
    terminals[(pin->name + 1) % type->known_pins] = pin;
  }
  bool is_wire = instance_is_wire(instances, instance);
  write_attributes(sink, instances, instance);
  sink_printf(sink, "  %s ", is_wire ? "assign" : gate->primitive);
  if (!is_wire)
    put_instance_name(writer, number);
  for (uint32_t i = 0; i < instance->pin_count; i++) {
    sink_text(sink, is_wire ? (i ? " = " : "") : (i ? ", " : " ("));
    put_net_on(writer, terminals[i]);
  }
  sink_text(sink, is_wire ? ";\n" : ");\n");
  return true;
}

void verilog_write_box(const Writer *writer, uint32_t number) {
  Sink *sink = writer->sink;
  const Instances *instances = &writer->netlist->instances;
  const Instance *instance = &instances->at[number];
  const BoxType *type = instance_type(instances, instance);
  const Pin *pins = instance_pins(instances, instance), *end = pins + instance->pin_count;
  if (write_gate(writer, number))
    return;
  declare_open_bits(writer, type, pins, end);
  write_attributes(sink, instances, instance);
  sink_text(sink, "  ");
  verilog_put_name(sink, span_of(instance_type_name(instances, instance)));
  const Setting *rest = put_parameters(sink, instances, instance);
  sink_char(sink, ' ');
  put_instance_name(writer, number);
  sink_text(sink, " (");
  put_connections(writer, type, pins, end);
  sink_text(sink, ");\n");
  write_defparams(writer, number, rest);
}

// Per type: the parameters that its instances set, which a module must declare.
static NameTable *parameters_in_use(Scope *scope, const Instances *instances) {
  NameTable *tables = NEW_ARRAY(scope, NameTable, names_count(&instances->type_names));
  for (uint32_t i = 0; i < names_count(&instances->type_names); i++)
    tables[i] = names_new(scope);
  for (uint32_t i = 0; i < instances->count; i++)
    for (const Setting *setting = instances_setting(instances, instances->at[i].first_setting);
         setting; setting = instances_setting(instances, setting->next))
      if (!setting->is_attribute)
        names_add(&tables[instances->at[i].type],
                  span_of(instances_text(instances, setting->name)));
  return tables;
}

static void write_module(Sink *sink, const char *name, const BoxType *type,
                         const NameTable *parameters) {
  static const char *const keywords[] = {"input ", "output ", "inout "};
  sink_text(sink, "(* blackbox *)\nmodule ");
  verilog_put_name(sink, span_of(name));
  sink_text(sink, " (");
  for (uint32_t i = 0; i < type->known_pins; i++) {
    Shape shape = type->pins[i].shape;
    sink_printf(sink, "%s\n    %s", i ? "," : "", keywords[type->pins[i].flow]);
    if (shape.is_bus)
      sink_printf(sink, "[%d:%d] ", shape.left, shape.right);
    verilog_put_name(sink, span_of(names_text(&type->pin_names, i)));
  }
  sink_text(sink, ");\n");
  for (uint32_t i = 0; i < names_count(parameters); i++) {
    Span parameter = span_of(names_text(parameters, i));
    if (names_find(&type->pin_names, parameter) != NOT_FOUND)
      continue;
    sink_text(sink, "  " VERILOG_UNKNOWN_DEFAULT " parameter ");
    verilog_put_name(sink, parameter);
    sink_text(sink, " = 0;\n");
  }
  sink_text(sink, "endmodule");
}

void verilog_write_box_modules(const Writer *writer) {
  const Instances *instances = &writer->netlist->instances;
  const NameTable *parameters = parameters_in_use(writer->labels.scope, instances);
  for (uint32_t i = 0; i < names_count(&instances->type_names); i++) {
    const BoxType *type = &instances->types[i];
    if (!type->is_declared)
      continue;
    sink_char(writer->sink, '\n');
    if (type->module)
      sink_text(writer->sink, instances_text(instances, type->module));
    else
      write_module(writer->sink, names_text(&instances->type_names, i), type, &parameters[i]);
    sink_char(writer->sink, '\n');
  }
}
