// A mapped round in the certificate. Its listing has the gates of each table or cell in a run of
// their own, the last of which stands for it.
#pragma once

#include "map/witness.h"
#include "record/transcript.h"
#include "region/parts.h"
#include "run/run.h"

typedef struct {
  const Division *division;
  Circuit *listing;
  Lit *images; // per node of the mapping
} MappedAccount;

MappedAccount *mapped_account_new(Scope *scope, const Division *division);
// For a part as it was extracted. The ledger lies in a child of `scope`.
Witness *mapped_account_open(Scope *scope, const MappedAccount *account, uint32_t region,
                             const Part *part, Formulas *formulas);
// Names what part_load_context has just put into the graph and into `nodes`.
void mapped_account_context(const MappedAccount *account, Witness *witness, const Aig *aig,
                            const Context *context, const NodeSet *nodes);
// Exports the outputs of the region's new mapping, and returns the closed ledger.
Ledger *mapped_account_close(const MappedAccount *account, uint32_t region, Witness *witness,
                             const Mapping *mapping);
// Writes the round, region by region.
void mapped_account_write(const MappedAccount *account, uint32_t region, const Ledger *ledger,
                          Transcript *transcript);

// Arranging may simplify tables. `before` is the current circuit, and `after` becomes it. It does
// nothing unless the run writes a certificate.
void mapped_account_arranged(Scope *scope, const Run *run, const Mapping *before,
                             const Mapping *after);
