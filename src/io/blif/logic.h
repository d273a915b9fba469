// Writes the gates, tables or cells of a BLIF model.
#pragma once

#include "io/nets/labels.h"

void blif_write_logic(Sink *sink, const Labels *labels);
// The cells that it writes: those of the mapping, and the buffers and constants that outputs need.
Mapping *blif_cells_with_copies(Scope *scope, const Labels *labels);
