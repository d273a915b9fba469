// Writes the gates, tables or cells of a BLIF model.
#pragma once

#include "io/nets/labels.h"

// Among cells, a plain connection or a constant is written in ABC's words.
void blif_write_logic(Sink *sink, const Labels *labels);
