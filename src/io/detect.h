// Tells a netlist's format from its first words.
#pragma once

#include "io/formats.h"

// Decodes the content if it is text. Fails if it is in no known format.
Format detect_format(Source *source);
// Whether it starts as most netlists do, and no library does.
bool detect_netlist_header(Span text);
