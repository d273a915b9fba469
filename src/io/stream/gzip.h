// Decompression of gzip data held in memory.
#pragma once

#include "io/stream/source.h"

// If the content is compressed, replaces it by what it holds.
void gzip_expand(Source *source);
