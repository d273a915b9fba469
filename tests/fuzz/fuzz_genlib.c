#include "fuzz/fuzz_liberty.c" // NOLINT(bugprone-suspicious-include): the same target, other seeds
