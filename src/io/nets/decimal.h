// Decimal numbers, read alike in every locale.
#pragma once

#include "io/stream/source.h"

// The value of `word`, a part of the source's content such as -1.5e-3. Fails if it is anything
// else, or beyond 1e15 either way, so that sums and products of such numbers stay finite as floats.
double decimal_read(const Source *source, Span word);
