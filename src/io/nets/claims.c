#include "io/nets/claims.h"

#include "io/stream/text.h"

char *claims_spelling_room(Labels *labels, size_t size) {
  labels->spelling = scope_reserve(labels->scope, labels->spelling, &labels->spelling_capacity,
                                   1 + size + SUFFIX_SIZE, 1);
  return labels->spelling;
}

char *claims_legal_spelling(Labels *labels, const char *name, PortKind kind) {
  size_t size = strlen(name);
  char *room = claims_spelling_room(labels, size), *spelling = memcpy(room + 1, name, size + 1);
  for (char *c = spelling, *end = c + size; c < end; c++) {
    if (is_control(*c) || *c == ' ')
      *c = '_';
    else if (!is_ascii(*c))
      memset(c, '_', no_break_space_size(spelling, c, end));
  }
  *room = '_';
  return labels->rules->mend(spelling, size, kind) ? room : spelling;
}

Role role_of(PortKind kind) {
  if (port_is_source(kind))
    return kind == PORT_INPUT ? AS_INPUT : AS_STATE;
  return kind == PORT_CLOCK ? AS_CLOCK : AS_OUTPUT;
}

uint32_t claims_take(Claims *claims, uint32_t number, Lit lit, uint32_t role) {
  vec_extend(&claims->lits, (size_t)number + 1, lit);
  vec_extend(&claims->roles, (size_t)number + 1, 0);
  claims->roles.at[number] |= role;
  return number;
}

void claims_note_change(Claims *claims, Port port, uint32_t label) {
  if (claims->changed++)
    return;
  claims->first_changed = port;
  claims->first_change = label;
}
