// A region's part of the certificate: from the gates as they were loaded to those that are saved.
#pragma once

#include "record/transcript.h"
#include "region/region.h"

// Gives the graph, straight after region_load, a ledger in a child of `scope`.
Ledger *account_open(Scope *scope, const RegionLoader *loader, Aig *aig, const Partition *partition,
                     uint32_t region);
// Exports the graph's outputs, and takes the ledger from it.
void account_close(Aig *aig, const Partition *partition, uint32_t region);

// Writes a sweep's round. `swept` has the nodes of `old`, each over fanins equal to its own.
void account_for_sweep(Transcript *transcript, Ledger *ledger, const Circuit *old,
                       const Circuit *swept);
