// Reads the units, table templates and timing groups of a Liberty library.
#pragma once

#include "io/liberty/delays.h"
#include "io/liberty/syntax.h"

typedef struct {
  double seconds, farads;
} Units;

typedef struct {
  const Source *source;
  const Statement *group; // the library's
  Delays *delays;
  Units wanted;
  double time_scale, load_scale; // from this library's units to the wanted ones
  NameTable template_names;
  Vec templates; // how far each lies after `group`
} TimingReader;

Units liberty_units(const Source *source, const Statement *group);
TimingReader timing_reader_new(const Source *source, const Statement *group, Units wanted,
                               Delays *delays);
// Adds the tables in the group of this pin of the library's last cell.
void timing_read_pin(TimingReader *reader, const Statement *group, const CellLibrary *library,
                     uint32_t pin);
