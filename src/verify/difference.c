#include "verify/difference.h"

#include "io/stream/text.h"

Subject subject_of_port(const Netlist *netlist, Port port) {
  return (Subject){port_kind_name(port.kind), port.index, netlist_name(netlist, port)};
}

Subject subject_of_box(const Netlist *netlist, uint32_t box) {
  const Instances *instances = &netlist->instances;
  const Instance *instance = &instances->at[box];
  const Pin *pins = instance_pins(instances, instance);
  for (uint32_t i = 0; !instance->name && i < instance->pin_count; i++)
    if (pins[i].port.kind == PORT_FROM_BOX &&
        instance_type(instances, instance)->pins[pins[i].name].flow == FLOW_OUT)
      return (Subject){"box", box, netlist_name(netlist, pins[i].port)};
  return (Subject){"box", box, instances_text(instances, instance->name)};
}

Label label_of(Subject subject) {
  Label label;
  if (subject.name)
    snprintf(label.text, LABEL_SIZE, "%s '%.*s'", subject.kind, QUOTE_LIMIT, subject.name);
  else
    snprintf(label.text, LABEL_SIZE, "%s %u", subject.kind, subject.index);
  return label;
}

Label label_of_pin(const BoxType *type, const Pin *pin) {
  Label label;
  snprintf(label.text, LABEL_SIZE, pin->index == NO_INDEX ? "%.*s" : "%.*s[%d]", QUOTE_LIMIT,
           pin_name(type, pin), pin->index);
  return label;
}

void difference_note(Difference *difference, Subject subject, const char *in, const char *format,
                     ...) {
  if (difference->in)
    return;
  char text[ERROR_MESSAGE_SIZE - LABEL_SIZE];
  FORMAT_MESSAGE(text, format);
  *difference = (Difference){subject, .in = in};
  snprintf(difference->reason, ERROR_MESSAGE_SIZE, "%s %s", label_of(subject).text, text);
}

void difference_in_resets(Difference *difference, Subject subject, LatchReset a, LatchReset b) {
  static const char *const names[] = {"0", "1", "unknown", "unknown"};
  if (min_u32(a, RESET_DONT_CARE) != min_u32(b, RESET_DONT_CARE))
    difference_note(difference, subject, "reset",
                    "starts as %s in the first netlist and as %s in the second", names[a],
                    names[b]);
}

bool shapes_are_opposite(Shape a, Shape b) {
  return a.left != a.right && b.left != b.right && (a.left < a.right) != (b.left < b.right);
}

void warn_of_reversal(Warnings *warnings, Span bus, const char *type, Shape a, Shape b) {
  warnings_add(warnings,
               "the direction of bus '%.*s'%s%.*s%s is reversed: [%d:%d] in the first netlist and "
               "[%d:%d] in the second; bits are matched by index, so the whole bus is not the same",
               QUOTED(bus), type ? " of '" : "", QUOTE_LIMIT, type ? type : "", type ? "'" : "",
               a.left, a.right, b.left, b.right);
}

void require_equal_counts(Scope *scope, const char *what, uint32_t a, uint32_t b) {
  if (a != b)
    scope_fail(scope, STATUS_BAD_INPUT,
               "the ports cannot be matched: the %s count is %u in the first netlist and %u in "
               "the second",
               what, a, b);
}
