#include "io/nets/power.h"

#include "io/nets/vertex.h"
#include "io/stream/text.h"
#include "netlist/supplies.h"

static bool is_supply_pin(const Instances *instances, const BoxType *type, const Pin *pin) {
  return pin->name >= type->known_pins &&
         name_is_supply(instances->library, span_of(pin_name(type, pin)));
}

static bool has_doubtful_pins(const Instances *instances) {
  for (uint32_t i = 0; i < names_count(&instances->type_names); i++) {
    const BoxType *type = &instances->types[i];
    for (Pin pin = {.name = type->known_pins};
         type->cell && type->known_pins && pin.name < names_count(&type->pin_names); pin.name++)
      if (!is_supply_pin(instances, type, &pin))
        return true;
  }
  return false;
}

static Node root_on(const Calls *calls, uint32_t at) {
  Lit net = calls->nets.at[at];
  return net == LIT_NONE ? 0 : lit_node(wiring_root(calls->wiring, net));
}

static bool *find_supply_nets(const Calls *calls) {
  const Instances *instances = calls->instances;
  const Wiring *wiring = calls->wiring;
  bool *is_supply = NEW_ARRAY(calls->nets.scope, bool, wiring->count);
  for (Node node = 0; node < wiring->count; node++)
    is_supply[node] = name_is_supply(instances->library, wiring_name(wiring, lit_of(node)));
  for (const Instance *one = instances->at; one < instances->at + instances->count; one++)
    for (uint32_t at = one->first_pin; at < one->first_pin + one->pin_count; at++)
      if (root_on(calls, at) &&
          is_supply_pin(instances, instance_type(instances, one), &instances->pins[at]))
        is_supply[root_on(calls, at)] = true;
  return is_supply;
}

// A misspelt input may be tied to a supply too, but then the right one is missing.
static void check_instance(const Calls *calls, const Instance *instance, const bool *is_supply) {
  const Instances *instances = calls->instances;
  const BoxType *type = instance_type(instances, instance);
  const Pin *pins = instance_pins(instances, instance);
  uint32_t inputs = 0;
  for (uint32_t i = 0; i < instance->pin_count; i++)
    inputs += pins[i].name < type->cell->input_count && (!i || pins[i].name != pins[i - 1].name);
  for (uint32_t i = 0; i < instance->pin_count; i++)
    if (pins[i].name >= type->known_pins && !is_supply_pin(instances, type, &pins[i]) &&
        (inputs < type->cell->input_count || !is_supply[root_on(calls, instance->first_pin + i)]))
      source_fail_at(calls->wiring->source, calls_place(calls, instance),
                     "pin '%.*s' of '%.*s' does not exist", QUOTE_LIMIT, pin_name(type, &pins[i]),
                     QUOTE_LIMIT, instance_type_name(instances, instance));
}

void power_check_pins(const Calls *calls) {
  const Instances *instances = calls->instances;
  if (!has_doubtful_pins(instances))
    return;
  bool *is_supply = find_supply_nets(calls);
  for (const Instance *one = instances->at; one < instances->at + instances->count; one++)
    if (instance_type(instances, one)->cell && instance_type(instances, one)->known_pins)
      check_instance(calls, one, is_supply);
  scope_free(is_supply);
}
