#include "netlist/supplies.h"

static bool starts_with(Span name, const char *letters) {
  for (size_t i = 0; letters[i]; i++)
    if (i == name.size || (name.at[i] | ('a' - 'A')) != letters[i])
      return false;
  return true;
}

bool name_is_supply(const CellLibrary *library, Span name) {
  static const char *const starts[] = {"vdd",  "vss",  "vcc",   "vee",   "gnd",    "vgnd",
                                       "vpwr", "vnb",  "vpb",   "vnw",   "vpw",    "vbb",
                                       "vbn",  "vbp",  "vpp",   "vsub",  "avdd",   "avss",
                                       "dvdd", "dvss", "nwell", "pwell", "biasnw", "biaspw"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (starts_with(name, starts[i]))
      return true;
  return library && names_find(&library->power_pins, name) != NOT_FOUND;
}
