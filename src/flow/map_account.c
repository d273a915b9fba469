#include "flow/map_account.h"

#include "netlist/copy.h"
#include "verify/bridge.h"

struct MapAccount {
  Transcript *transcript;
  Witness *witness;
  Node first_buffer;
  uint32_t gates;
};

// The reader has built other gates for a table or cell than its formula has.
uint32_t map_account_start(Scope *scope, const Run *run, const Circuit *logic,
                           const Mapping *start) {
  if (!run->transcript)
    return 0;
  uint32_t before = transcript_hold(run->transcript);
  Circuit *gates = mapping_logic(scope, start);
  bridge_mapped(scope, run, logic, gates, start);
  circuit_release(gates);
  uint32_t slot = transcript_hold(run->transcript);
  transcript_return(run->transcript, before);
  transcript_let_go(run->transcript, before);
  return slot;
}

// Each output gets a gate of its own to be replaced, as the mapping may part those that are one.
MapAccount *map_account_open(Scope *scope, const Run *run, Structures *structures,
                             const Vec *slots) {
  if (!run->transcript)
    return NULL;
  const Circuit *circuit = structures->circuit;
  Circuit *listing = circuit_clone(scope, circuit);
  uint32_t outputs = circuit->outputs.count / structures->count;
  TranscriptView *views = NEW_ARRAY(listing->scope, TranscriptView, slots->count);
  for (size_t i = 0; i < slots->count; i++) {
    views[i] =
        (TranscriptView){slots->at[i], outputs ? listing->outputs.at + i * outputs : NULL, outputs};
  }
  for (uint32_t i = 0; i < outputs; i++)
    listing->outputs.at[i] = circuit_append(listing, circuit->outputs.at[i], LIT_TRUE);
  transcript_round_of(run->transcript, listing, views, slots->count);

  Ledger *ledger = record_whole(scope, listing);
  Witness *witness = structures->witness = witness_new(ledger, formulas_new(ledger->work));
  for (Node input = 1; input <= circuit->inputs.count; input++)
    vec_push(&witness->inputs, lit_of(input));
  record_terms(ledger, listing->fanins, circuit->inputs.count + 1, &listing->outputs);
  MapAccount *account = NEW(scope, MapAccount);
  *account = (MapAccount){run->transcript, witness, circuit->count, circuit_gate_count(listing)};
  circuit_release(listing);
  return account;
}

void map_account_close(MapAccount *account, const Mapping *mapping) {
  if (!account)
    return;
  Ledger *ledger = account->witness->ledger;
  const Lit *terms = witness_mapping(account->witness, mapping);
  for (uint32_t i = 0; i < mapping->outputs.count; i++) {
    Lit buffer = lit_of(account->first_buffer + i), term = lit_map(terms, mapping->outputs.at[i]);
    ledger_claim_twins(ledger, buffer, term);
    ledger_export(ledger, buffer, term);
  }
  transcript_part(account->transcript, account->gates, ledger);
}
