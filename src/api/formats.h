// Choosing the format of an output.
#pragma once

#include "api/options.h"
#include "io/formats.h"

typedef struct {
  const char *path, *name; // as the user gave them; `name` may be NULL
  Format original;         // of the input
  ResultKind kind;         // what the netlist will be, and must stay
} FormatWish;

// Fails if the wish is for no format, or for one that cannot hold the netlist or suit the sink.
Format output_format(Call *call, const Netlist *netlist, const Sink *sink, FormatWish wish);
