#include "netlist/parameters.h"

#include <string.h>

ValueKind value_kind(Span text, Span spelling) {
  if (*text.at == '"')
    return VALUE_STRING;
  if (memchr(text.at, '.', text.size))
    return VALUE_REAL;
  const char *quote = spelling.size ? memchr(spelling.at, '\'', spelling.size) : NULL;
  return !quote || quote[1] == 's' || quote[1] == 'S' ? VALUE_SIGNED : VALUE_UNSIGNED;
}

BoxParameters box_parameters_new(Scope *scope) {
  return (BoxParameters){names_new(scope), pool_new(scope), NULL, 0};
}

BoxParameters box_parameters_copy(Scope *scope, const BoxParameters *parameters) {
  size_t count = names_count(&parameters->names);
  if (!count)
    return box_parameters_new(scope);
  return (BoxParameters){names_copy(scope, &parameters->names),
                         pool_copy(scope, &parameters->texts),
                         COPY_ARRAY(scope, parameters->at, count), count};
}

void box_parameters_add(BoxParameters *parameters, Span name, BoxParameter parameter) {
  parameters->at = scope_reserve(parameters->texts.scope, parameters->at, &parameters->capacity,
                                 (size_t)names_count(&parameters->names) + 1, sizeof parameter);
  parameters->at[names_add(&parameters->names, name)] = parameter;
}

const BoxParameter *box_parameter(const BoxParameters *parameters, const char *name) {
  uint32_t number = names_find(&parameters->names, span_of(name));
  return number == NOT_FOUND ? NULL : &parameters->at[number];
}
