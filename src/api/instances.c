// Listing a netlist's instances.
#include "api/netlist.h"

static const Instance *instance_of(const simresub_netlist *handle, uint32_t index) {
  return handle && index < netlist_instance_count(handle->netlist)
             ? &handle->netlist->instances.at[index]
             : NULL;
}

bool simresub_instance_at(const simresub_netlist *netlist, uint32_t index,
                          simresub_instance *instance) {
  const Instance *found = instance_of(netlist, index);
  if (found && instance) {
    const Instances *all = &netlist->netlist->instances;
    *instance = (simresub_instance){instance_type_name(all, found),
                                    instances_text(all, found->name), found->pin_count};
  }
  return found;
}

bool simresub_instance_pin(const simresub_netlist *netlist, uint32_t instance, uint32_t index,
                           simresub_pin *pin) {
  const Instance *found = instance_of(netlist, instance);
  if (!found || index >= found->pin_count)
    return false;
  const Instances *all = &netlist->netlist->instances;
  const Pin *own = &instance_pins(all, found)[index];
  bool in_bus = own->index != NO_INDEX, is_open = own->port.kind == PORT_OPEN;
  if (pin)
    *pin =
        (simresub_pin){.name = pin_name(instance_type(all, found), own),
                       .in_bus = in_bus,
                       .bit = in_bus ? own->index : 0,
                       .is_open = is_open,
                       .kind = is_open ? SIMRESUB_TO_INSTANCE : (simresub_port_kind)own->port.kind,
                       .index = is_open ? UINT32_MAX : own->port.index};
  return true;
}

const char *simresub_instance_parameter(const simresub_netlist *netlist, uint32_t instance,
                                        uint32_t index, const char **value) {
  const Instance *found = instance_of(netlist, instance);
  if (!found)
    return NULL;
  const Instances *all = &netlist->netlist->instances;
  const Setting *setting = instances_setting(all, found->first_setting);
  while (setting && (setting->is_attribute || index--))
    setting = instances_setting(all, setting->next);
  if (setting && value)
    *value = instances_text(all, setting->value);
  return setting ? instances_text(all, setting->name) : NULL;
}
