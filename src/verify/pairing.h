// Which port or box of the second netlist stands for each one of the first.
#pragma once

#include "io/stream/warnings.h"
#include "verify/partners.h"

// Those of the same name are partners. Latches and boxes that are left pair up by any other name
// that they have, then by behaviour; all that are still left, in order. Fails if the two have
// different numbers of them. Warns of a bus whose direction is reversed.
Partners pair_netlists(Scope *scope, const Netlist *a, const Netlist *b, Warnings *warnings);
