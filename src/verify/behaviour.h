// Pairs the latches and boxes that names leave without a partner. Tools choose different names for
// one register when they flatten a design, and list registers in different orders.
#pragma once

#include "verify/partners.h"

// The inputs must have their partners. This is only a guess, which the comparison then checks.
void pair_by_behaviour(Scope *scope, Partners *partners);
