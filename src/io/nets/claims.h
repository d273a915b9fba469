// The state of labels_new while ports claim their labels, and the spelling of those.
#pragma once

#include "io/nets/labels.h"

enum { SUFFIX_SIZE = DECIMAL_DIGITS + sizeof " [-]" };

// A label may be shared by ports with different roles that are the same net.
typedef enum { AS_INPUT = 1, AS_OUTPUT = 2, AS_STATE = 4, AS_CLOCK = 8, AS_INOUT = 16 } Role;
// Among the roles of a bit of a bus: what may not share it.
enum { NO_REGISTER = 32, NO_INPUT = 64 };

typedef struct {
  Labels *labels;
  Vec lits, roles;         // per label
  const bool *is_inout;    // per primary input
  const bool *is_register; // per input of the logic; NULL if no bus is kept
  uint32_t changed;
  Port first_changed;
  uint32_t first_change;
} Claims;

// Room for a name of this size, an underscore in front and a suffix.
char *claims_spelling_room(Labels *labels, size_t size);
// The name as the format can hold it, in that room.
char *claims_legal_spelling(Labels *labels, const char *name, PortKind kind);
Role role_of(PortKind kind);
// Adds roles to a label, which stands for `lit` if it is new, and returns its number.
uint32_t claims_take(Claims *claims, uint32_t number, Lit lit, uint32_t role);
// Notes that a port could not keep its name.
void claims_note_change(Claims *claims, Port port, uint32_t label);
