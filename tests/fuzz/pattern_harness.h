#pragma once

#include "fuzz/harness.h"

// Reads a pattern file, and aborts unless its values survive matching and both formats.
void fuzz_pattern_file(Scope *scope, Span input);
