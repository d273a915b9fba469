// Telling repeated patterns from new ones.
#pragma once

#include "sim/patterns.h"

// A bit per column: whether it differs from all earlier ones. The words belong to `scope`.
Word *distinct_columns(Scope *scope, const Patterns *patterns);
