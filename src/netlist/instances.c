#include "netlist/instances.h"

#include "netlist/storage.h"

#include <stdio.h>
#include <string.h>

enum { LARGEST_PIN_INDEX = 1000000 };

Instances instances_new(Scope *scope) {
  return (Instances){.pool = pool_new(scope), .type_names = names_new(scope)};
}

Instances instances_copy(Scope *scope, const Instances *instances) {
  Instances copy = *instances;
  copy.pool = pool_copy(scope, &instances->pool);
  copy.type_names = names_copy(scope, &instances->type_names);
  copy.type_capacity = names_count(&instances->type_names);
  copy.types = COPY_ARRAY(scope, instances->types, copy.type_capacity);
  for (size_t i = 0; i < copy.type_capacity; i++) {
    BoxType *type = &copy.types[i];
    type->pin_names = names_copy(scope, &type->pin_names);
    type->pin_capacity = names_count(&type->pin_names);
    type->pins = COPY_ARRAY(scope, type->pins, type->pin_capacity);
    type->parameters = box_parameters_copy(scope, &type->parameters);
  }
  copy.at = COPY_ARRAY(scope, instances->at, copy.capacity = copy.count);
  copy.pins = COPY_ARRAY(scope, instances->pins, copy.pin_capacity = copy.pin_count);
  copy.settings =
      COPY_ARRAY(scope, instances->settings, copy.setting_capacity = copy.setting_count);
  return copy;
}

uint32_t instances_type(Instances *instances, Span name) {
  Scope *scope = instances->pool.scope;
  uint32_t count = names_count(&instances->type_names);
  uint32_t number = names_add(&instances->type_names, name);
  if (number == count) {
    instances->types = scope_reserve(scope, instances->types, &instances->type_capacity,
                                     (size_t)count + 1, sizeof(BoxType));
    instances->types[number] =
        (BoxType){.pin_names = names_new(scope), .parameters = box_parameters_new(scope)};
  }
  return number;
}

uint32_t box_type_pin(BoxType *type, Span name) {
  uint32_t count = names_count(&type->pin_names), number = names_add(&type->pin_names, name);
  if (number == count) {
    type->pins = scope_reserve(type->pin_names.pool.scope, type->pins, &type->pin_capacity,
                               (size_t)count + 1, sizeof(PinType));
    type->pins[number] = (PinType){.flow = FLOW_UNKNOWN};
  }
  return number;
}

static uint32_t keep(Instances *instances, Span text) {
  return text.size ? pool_add(&instances->pool, text) : 0;
}

Instance *instances_add(Instances *instances, uint32_t type, Span name) {
  instances->at = scope_reserve(instances->pool.scope, instances->at, &instances->capacity,
                                (size_t)instances->count + 1, sizeof(Instance));
  // Even an instance without pins has a place among them.
  instances->pins = scope_reserve(instances->pool.scope, instances->pins, &instances->pin_capacity,
                                  1, sizeof(Pin));
  instances->at[instances->count] = (Instance){
      type, keep(instances, name), instances->pin_count, 0, NOT_FOUND, .last_setting = NOT_FOUND};
  return &instances->at[instances->count++];
}

void instances_add_pin(Instances *instances, uint32_t name, int32_t index) {
  instances->pins = scope_reserve(instances->pool.scope, instances->pins, &instances->pin_capacity,
                                  (size_t)instances->pin_count + 1, sizeof(Pin));
  instances->pins[instances->pin_count++] = (Pin){name, index, {PORT_OPEN, 0}};
  instances->at[instances->count - 1].pin_count++;
}

Setting *instances_add_setting(Instances *instances, uint32_t instance, bool is_attribute,
                               Span name, Span value, Span spelling) {
  Setting setting = {.next = NOT_FOUND, .is_attribute = is_attribute};
  setting.kind = (uint8_t)value_kind(value, spelling);
  setting.name = pool_add(&instances->pool, name);
  setting.value = pool_add(&instances->pool, value);
  setting.spelling = keep(instances, spelling);
  instances->settings =
      scope_reserve(instances->pool.scope, instances->settings, &instances->setting_capacity,
                    (size_t)instances->setting_count + 1, sizeof setting);
  Instance *owner = &instances->at[instance];
  *(owner->last_setting == NOT_FOUND ? &owner->first_setting
                                     : &instances->settings[owner->last_setting].next) =
      instances->setting_count;
  owner->last_setting = instances->setting_count;
  instances->settings[instances->setting_count] = setting;
  return &instances->settings[instances->setting_count++];
}

static Span text_or_none(const Instances *instances, uint32_t offset) {
  return span_of(offset ? instances->pool.bytes + offset : "");
}

void instances_add_like(Instances *instances, const Instances *from, const Instance *instance) {
  Instance *copy = instances_add(instances, instance->type, text_or_none(from, instance->name));
  copy->is_gate = instance->is_gate;
  copy->is_kept = instance->is_kept;
  for (uint32_t i = 0; i < instance->pin_count; i++) {
    instances_add_pin(instances, 0, 0);
    instances->pins[instances->pin_count - 1] = instance_pins(from, instance)[i];
  }
  for (const Setting *setting = instances_setting(from, instance->first_setting); setting;
       setting = instances_setting(from, setting->next))
    instances_add_setting(instances, instances->count - 1, setting->is_attribute,
                          text_or_none(from, setting->name), text_or_none(from, setting->value),
                          text_or_none(from, setting->spelling))
        ->kind = setting->kind;
}

const Setting *instance_setting(const Instances *instances, const Instance *instance,
                                bool is_attribute, const char *name) {
  const Setting *found = NULL;
  for (const Setting *setting = instances_setting(instances, instance->first_setting); setting;
       setting = instances_setting(instances, setting->next))
    if (setting->is_attribute == is_attribute &&
        strcmp(instances->pool.bytes + setting->name, name) == 0)
      found = setting;
  return found;
}

bool pin_may_float(const Instances *instances, const Instance *instance, const Pin *pin) {
  const BoxType *type = instance_type(instances, instance);
  Flow flow = type->pins[pin->name].flow;
  if (flow != FLOW_OUT)
    return flow == FLOW_BOTH;
  return type->cell ? type->cell->pins[pin->name].may_float
                    : strcmp(instance_type_name(instances, instance), THREE_STATE_TYPE) == 0;
}

Span position_name(char name[POSITION_NAME_SIZE], uint32_t position) {
  return (Span){name, (size_t)snprintf(name, POSITION_NAME_SIZE, "$%u", position)};
}

uint32_t position_named(const char *name) {
  if (*name++ != '$' || *name == '0')
    return 0;
  uint32_t position = 0;
  for (; *name >= '0' && *name <= '9' && position < PORT_LIMIT; name++)
    position = position * 10 + (uint32_t)(*name - '0');
  return *name ? 0 : position;
}

const char *box_parameter_name(const BoxParameters *parameters, const char *name) {
  uint32_t position = position_named(name);
  for (uint32_t i = position - 1; position && i < names_count(&parameters->names); i++)
    if (parameters->at[i].position == position)
      return names_text(&parameters->names, i);
  return name;
}

int32_t pin_take_index(Span *name) {
  const char *last = name->at + name->size - 1;
  const char *open = *last == ']' ? memrchr(name->at, '[', name->size) : NULL;
  if (!open || open == name->at)
    return NO_INDEX;
  bool negative = open[1] == '-';
  const char *digit = open + 1 + negative;
  if (digit == last || (*digit == '0' && (negative || digit + 1 < last)))
    return NO_INDEX;
  int32_t index = 0;
  for (; digit < last; digit++) {
    if (*digit < '0' || *digit > '9' || index >= LARGEST_PIN_INDEX / 10)
      return NO_INDEX;
    index = index * 10 + (*digit - '0');
  }
  name->size = (size_t)(open - name->at);
  return negative ? -index : index;
}
