#include "io/blif/boxes.h"

#include "io/blif/blif.h"
#include "io/stream/text.h"
#include "netlist/fixed_gates.h"
#include "netlist/storage.h"

#include <string.h>

static void put_pin(Sink *sink, const char *name, int32_t index) {
  sink_char(sink, ' ');
  sink_text(sink, name);
  if (index != NO_INDEX)
    sink_printf(sink, "[%d]", index);
}

static void write_name(Sink *sink, const char *name) {
  sink_text(sink, ".cname ");
  for (; *name; name++)
    sink_char(sink, *(*name == '#' || (*name == '\\' && !name[1]) ? "_" : name));
  sink_char(sink, '\n');
}

static const char *setting_name(const Instances *instances, const Instance *instance,
                                const Setting *setting) {
  const char *name = instances_text(instances, setting->name);
  return setting->is_attribute
             ? name
             : box_parameter_name(&instance_type(instances, instance)->parameters, name);
}

static void write_setting(Sink *sink, const char *name, const char *value, const Setting *setting) {
  sink_text(sink, setting->is_attribute ? ".attr " : ".param ");
  sink_text(sink, name);
  sink_char(sink, ' ');
  sink_text(sink, value);
  sink_char(sink, '\n');
  if (setting->is_attribute || setting->kind != VALUE_SIGNED)
    return;
  sink_text(sink, ".attr ");
  sink_text(sink, name);
  sink_text(sink, BLIF_SIGN_MARK " 1\n");
}

static void put_net(Sink *sink, const Labels *labels, Port port) {
  if (labels_of_port(labels, port) != NOT_FOUND)
    sink_text(sink, labels_text(labels, labels_of_port(labels, port)));
  else
    labels_put(sink, labels, labels_port_lit(labels, port));
}

// BLIF has no marks on nets. Among cells, ABC would take a cover no better than an instance.
static void write_kept_wire(Sink *sink, const Labels *labels, const Pin *pins) {
  bool is_cover = !labels->network.mapping || !labels->network.mapping->library;
  sink_text(sink, is_cover ? ".names " : ".subckt " BUFFER_TYPE " A=");
  put_net(sink, labels, pins[0].port);
  sink_text(sink, is_cover ? " " : " Y=");
  put_net(sink, labels, pins[1].port);
  sink_text(sink, is_cover ? " " BLIF_KEEP_MARK "\n1 1\n" : "\n.attr keep 1\n");
}

static void write_box(Sink *sink, const Labels *labels, const Instance *instance) {
  const Netlist *netlist = labels->netlist;
  const Instances *instances = &netlist->instances;
  const BoxType *type = instance_type(instances, instance);
  const Pin *pins = instance_pins(instances, instance);
  LatchReset reset = RESET_UNKNOWN;
  if (instance_is_wire(instances, instance)) {
    write_kept_wire(sink, labels, pins);
    return;
  }
  bool is_kept_logic = instance->is_kept && type->cell && type->cell->is_logic;
  sink_text(sink, instance->is_gate || is_kept_logic ? ".gate " : ".subckt ");
  sink_text(sink, instance_type_name(instances, instance));
  for (const Pin *pin = pins; pin < pins + instance->pin_count; pin++) {
    if (pin->port.kind == PORT_OPEN)
      continue;
    put_pin(sink, pin_name(type, pin), pin->index);
    sink_char(sink, '=');
    put_net(sink, labels, pin->port);
    if (pin->port.kind == PORT_FROM_BOX)
      reset = netlist->box_resets.at[pin->port.index];
  }
  sink_char(sink, '\n');
  if (instance->name)
    write_name(sink, instances_text(instances, instance->name));
  for (const Setting *setting = instances_setting(instances, instance->first_setting); setting;
       setting = instances_setting(instances, setting->next))
    write_setting(sink, setting_name(instances, instance, setting),
                  instances_text(instances, setting->value), setting);
  Storage storage;
  if (reset <= RESET_ONE &&
      storage_from_name(&storage, span_of(instance_type_name(instances, instance))))
    sink_printf(sink, ".attr init %d\n", reset);
}

static void warn_of_signs(const Sink *sink, const Instances *instances, Warnings *warnings) {
  const char *first = NULL, *type = NULL;
  uint32_t count = 0;
  for (const Instance *box = instances->at; box < instances->at + instances->count; box++) {
    for (const Setting *setting = instances_setting(instances, box->first_setting); setting;
         setting = instances_setting(instances, setting->next)) {
      if (setting->is_attribute || setting->kind != VALUE_SIGNED ||
          *instances_text(instances, setting->value) == '0' || count++)
        continue;
      first = setting_name(instances, box, setting);
      type = instance_type_name(instances, box);
    }
  }
  if (count)
    warnings_add(warnings,
                 "%s: BLIF's numbers have no sign, so other tools take negative parameters as "
                 "positive, such as '%.*s' of a '%.*s' (%u in all); write Verilog for them",
                 sink->name, QUOTE_LIMIT, first, QUOTE_LIMIT, type, count);
}

void blif_write_boxes(Sink *sink, const Labels *labels, Warnings *warnings) {
  const Instances *instances = &labels->netlist->instances;
  for (uint32_t i = 0; i < instances->count; i++)
    write_box(sink, labels, &instances->at[i]);
  if (instances->count)
    warn_of_signs(sink, instances, warnings);
}

static void write_model_pins(Sink *sink, const BoxType *type, const char *directive, Flow other) {
  sink_text(sink, directive);
  for (uint32_t i = 0; i < type->known_pins; i++) {
    Shape shape = type->pins[i].shape;
    for (uint32_t bit = 0; type->pins[i].flow != other && bit < shape_width(shape); bit++)
      put_pin(sink, names_text(&type->pin_names, i),
              shape.is_bus ? shape_index(shape, bit) : NO_INDEX);
  }
  sink_char(sink, '\n');
}

void blif_write_box_models(Sink *sink, const Instances *instances) {
  for (uint32_t i = 0; i < names_count(&instances->type_names); i++) {
    if (!instances->types[i].is_declared)
      continue;
    sink_text(sink, "\n.model ");
    sink_text(sink, names_text(&instances->type_names, i));
    write_model_pins(sink, &instances->types[i], "\n.inputs", FLOW_OUT);
    write_model_pins(sink, &instances->types[i], ".outputs", FLOW_IN);
    sink_text(sink, ".blackbox\n.end\n");
  }
}

static bool is_unfit(const char *name, const char *forbidden) {
  return strpbrk(name, forbidden) || name[strlen(name) - 1] == '\\';
}

const char *blif_unfit_name(const Instances *instances) {
  for (uint32_t i = 0; i < names_count(&instances->type_names); i++) {
    const NameTable *pins = &instances->types[i].pin_names;
    if (is_unfit(names_text(&instances->type_names, i), "#"))
      return names_text(&instances->type_names, i);
    for (uint32_t pin = 0; pin < names_count(pins); pin++)
      if (is_unfit(names_text(pins, pin), "#="))
        return names_text(pins, pin);
  }
  for (uint32_t i = 0; i < instances->count; i++)
    for (const Setting *setting = instances_setting(instances, instances->at[i].first_setting);
         setting; setting = instances_setting(instances, setting->next))
      if (is_unfit(setting_name(instances, &instances->at[i], setting), "#"))
        return setting_name(instances, &instances->at[i], setting);
  return NULL;
}
