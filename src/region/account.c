#include "region/account.h"

#include "record/edits.h"

Ledger *account_open(Scope *scope, const RegionLoader *loader, Aig *aig, const Partition *partition,
                     uint32_t region) {
  Ledger *ledger = aig->ledger = ledger_new(scope, partition->design.circuit->count);
  vec_reserve(&ledger->names, aig->count);
  for (uint32_t i = 0; i < loader->outside.count; i++)
    vec_push(&ledger->names, lit_of(loader->outside.at[i]));
  for (uint32_t i = 0; i < loader->gates.count; i++) {
    Lit gate = lit_of(partition->bounds.at[region] + i), loaded = loader->gates.at[i];
    if (lit_node(loaded) == ledger->names.count)
      vec_push(&ledger->names, gate);
    else
      ledger_claim_twins(ledger, gate, ledger_name(ledger, loaded));
  }
  return ledger;
}

static void export_outputs(Aig *aig, const Partition *partition, uint32_t region) {
  Ledger *ledger = aig->ledger;
  Vec outputs = record_outputs(aig);
  record_copies(ledger, aig->fanins, aig->first_gate, &outputs);
  const Lit *output = outputs.at;
  for (Node gate = partition->bounds.at[region]; gate < partition->bounds.at[region + 1]; gate++)
    if (partition->shared[gate])
      ledger_export(ledger, lit_of(gate), ledger_name(ledger, *output++));
}

void account_close(Aig *aig, const Partition *partition, uint32_t region) {
  if (aig->ledger->end.size)
    export_outputs(aig, partition, region);
  ledger_close(aig->ledger);
  aig->ledger = NULL;
}

void account_for_sweep(Transcript *transcript, Ledger *ledger, const Circuit *old,
                       const Circuit *swept) {
  record_copies(ledger, swept->fanins, old->inputs.count + 1, &swept->outputs);
  for (uint32_t i = 0; i < old->outputs.count; i++)
    if (circuit_is_gate(old, lit_node(old->outputs.at[i])))
      ledger_export(ledger, old->outputs.at[i], ledger_name(ledger, swept->outputs.at[i]));
  transcript_round(transcript, old);
  transcript_part(transcript, circuit_gate_count(old), ledger);
}
