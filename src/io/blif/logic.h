// Writes the gates, tables or cells of a BLIF model.
#pragma once

#include "io/nets/labels.h"

void blif_write_logic(Sink *sink, const Labels *labels);
