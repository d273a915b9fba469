#include "region/mapped_account.h"

#include "netlist/mapping_logic.h"
#include "verify/bridge.h"

static Lit append_gate(void *circuit, Lit a, Lit b) {
  return circuit_append(circuit, a, b);
}

MappedAccount *mapped_account_new(Scope *scope, const Division *division) {
  const Mapping *mapping = division->mapping;
  Formulas *formulas = formulas_new(scope);
  Circuit *listing = circuit_new(scope);
  Lit *images = NEW_ZEROED(scope, Lit, mapping->count);
  for (Node input = 1; input <= mapping->inputs; input++)
    images[input] = circuit_add_input(listing);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    LocalFunction function = mapping_local_function(mapping, gate);
    for (uint32_t i = 0; i < function.count; i++)
      function.inputs[i] = lit_map(images, function.inputs[i]);
    Formula formula = formula_of(formulas, function.truth);
    images[gate] = formula_build(formula, function.inputs, function.count, append_gate, listing);
    if (!formula.gates || lit_node(images[gate]) + 1 != listing->count)
      images[gate] = circuit_append(listing, images[gate], LIT_TRUE);
  }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    vec_push(&listing->outputs, lit_map(images, mapping->outputs.at[i]));
  MappedAccount *account = NEW(scope, MappedAccount);
  *account = (MappedAccount){division, listing, images};
  return account;
}

// The listing's first node for this gate, or for those after the last.
static Node first_node(const MappedAccount *account, Node gate) {
  return lit_node(account->images[gate - 1]) + 1;
}

// The term's gates are among the hints already.
static void claim_term(const MappedAccount *account, Ledger *ledger, Node gate, Lit term) {
  for (Node node = first_node(account, gate); node < first_node(account, gate + 1); node++)
    ledger_hint(ledger, lit_of(node));
  ledger_pair(ledger, account->images[gate], term);
  ledger_claim(ledger);
}

Witness *mapped_account_open(Scope *scope, const MappedAccount *account, uint32_t region,
                             const Part *part, Formulas *formulas) {
  Witness *witness = witness_new(ledger_new(scope, account->listing->count), formulas);
  for (uint32_t i = 0; i < part->keys.count; i++)
    vec_push(&witness->inputs, account->images[part->keys.at[i] + 1]);
  const Lit *terms = witness_mapping(witness, part->mapping);
  Node old = account->division->bounds.at[region];
  for (Node gate = part->mapping->inputs + 1; gate < part->mapping->count; gate++)
    claim_term(account, witness->ledger, old++, witness_gate(witness, part->mapping, gate, terms));
  return witness;
}

void mapped_account_context(const MappedAccount *account, Witness *witness, const Aig *aig,
                            const Context *context, const NodeSet *nodes) {
  Ledger *ledger = witness->ledger;
  vec_fill(&ledger->names, 1, LIT_FALSE);
  for (uint32_t i = 0; i < context->keys.count; i++)
    vec_push(&ledger->names, account->images[context->keys.at[i] + 1]);
  record_new_terms(ledger, aig->fanins, aig->count);
  vec_clear(&ledger->hints);
  for (uint32_t i = 0; i < context->gates.count; i++) {
    LocalFunction function =
        mapping_local_function(account->division->mapping, context->gates.at[i]);
    for (uint32_t j = 0; j < function.count; j++)
      function.inputs[j] = lit_map(context->lits.at, node_set_operand(nodes, function.inputs[j]));
    claim_term(account, ledger, context->gates.at[i],
               witness_function(witness, &function, ledger->names.at));
  }
}

Ledger *mapped_account_close(const MappedAccount *account, uint32_t region, Witness *witness,
                             const Mapping *mapping) {
  const Division *division = account->division;
  const Lit *terms = witness_mapping(witness, mapping), *output = mapping->outputs.at;
  Ledger *ledger = witness->ledger;
  for (Node gate = division->bounds.at[region]; gate < division->bounds.at[region + 1]; gate++)
    if (division->shared[gate])
      ledger_export(ledger, account->images[gate], lit_map(terms, *output++));
  ledger_close(ledger);
  return ledger;
}

void mapped_account_write(const MappedAccount *account, uint32_t region, const Ledger *ledger,
                          Transcript *transcript) {
  const Node *bounds = &account->division->bounds.at[region];
  if (!region)
    transcript_round(transcript, account->listing);
  transcript_part(transcript, first_node(account, bounds[1]) - first_node(account, bounds[0]),
                  ledger);
}

void mapped_account_arranged(Scope *scope, const Run *run, const Mapping *before,
                             const Mapping *after) {
  if (!run->transcript ||
      (before->count == after->count && before->fanins.count == after->fanins.count))
    return;
  Scope *work = scope_child(scope);
  bridge_mapped(work, run, mapping_logic(work, before), mapping_logic(work, after), before);
  scope_release(work);
}
