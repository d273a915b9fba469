// The signatures' invariant checker, for tests and debugging.
#pragma once

#include "sim/signatures.h"

// Whether every live gate has the signature that a full simulation would give it.
bool signatures_check(const Signatures *signatures);
