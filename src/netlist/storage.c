#include "netlist/storage.h"

#include <string.h>

// A name is a prefix, then N or P for each control and 0 or 1 for the reset's value V, then '_'.
typedef struct {
  const char *prefix, *letters;
  ResetTime reset_time;
} Family;

static const Family FAMILIES[] = {
    {"$_FF", "", RESET_AT_ONCE},           {"$_DFF_", "C", RESET_AT_ONCE},
    {"$_DFF_", "CRV", RESET_AT_ONCE},      {"$_DFFE_", "CE", RESET_AT_ONCE},
    {"$_DFFE_", "CRVE", RESET_AT_ONCE},    {"$_ALDFF_", "CL", RESET_AT_ONCE},
    {"$_ALDFFE_", "CLE", RESET_AT_ONCE},   {"$_DFFSR_", "CSR", RESET_AT_ONCE},
    {"$_DFFSRE_", "CSRE", RESET_AT_ONCE},  {"$_SDFF_", "CRV", RESET_ON_CLOCK},
    {"$_SDFFE_", "CRVE", RESET_ON_CLOCK},  {"$_SDFFCE_", "CRVE", RESET_IF_ENABLED},
    {"$_DLATCH_", "E", RESET_AT_ONCE},     {"$_DLATCH_", "ERV", RESET_AT_ONCE},
    {"$_DLATCHSR_", "ESR", RESET_AT_ONCE}, {"$_SR_", "SR", RESET_AT_ONCE}};
enum { FAMILY_COUNT = sizeof FAMILIES / sizeof *FAMILIES };

static size_t control_of(char letter) {
  return strcspn(STORAGE_PIN_LETTERS, (char[]){letter, '\0'});
}

static bool read_letters(Storage *storage, const Family *family, const char *given) {
  *storage = (Storage){.reset_time = family->reset_time};
  for (const char *letter = family->letters; *letter; letter++, given++) {
    if (*letter == 'V' ? *given != '0' && *given != '1' : *given != 'N' && *given != 'P')
      return false;
    if (*letter == 'V')
      storage->reset_value = *given == '1';
    else
      storage->controls[control_of(*letter)] = *given == 'P' ? ACTIVE_HIGH : ACTIVE_LOW;
  }
  return *given == '_';
}

bool storage_from_name(Storage *storage, Span name) {
  for (const Family *family = FAMILIES; family < FAMILIES + FAMILY_COUNT; family++) {
    size_t size = strlen(family->prefix);
    if (name.size == size + strlen(family->letters) + 1 &&
        memcmp(name.at, family->prefix, size) == 0 && read_letters(storage, family, name.at + size))
      return true;
  }
  return false;
}

static bool belongs_to(const Storage *storage, const Family *family) {
  for (size_t i = 0; i < STORAGE_CONTROLS; i++)
    if (!storage->controls[i] != !strchr(family->letters, STORAGE_PIN_LETTERS[i]))
      return false;
  return storage->reset_time == family->reset_time &&
         (!storage->reset_value || strchr(family->letters, 'V'));
}

bool storage_name(const Storage *storage, char name[STORAGE_NAME_SIZE]) {
  for (const Family *family = FAMILIES; family < FAMILIES + FAMILY_COUNT; family++) {
    if (!belongs_to(storage, family))
      continue;
    char *at = stpcpy(name, family->prefix);
    for (const char *letter = family->letters; *letter; letter++)
      *at++ = "-NP01"[*letter == 'V' ? ACTIVE_HIGH + 1 + storage->reset_value
                                     : storage->controls[control_of(*letter)]];
    memcpy(at, "_", sizeof "_");
    return true;
  }
  return false;
}
