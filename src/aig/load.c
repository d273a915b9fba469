#include "aig/load.h"

void aig_load(Aig *aig, const Circuit *circuit, Lit *lits) {
  aig_reset(aig, circuit->count);
  lits[0] = LIT_FALSE;
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    lits[circuit->inputs.at[i]] = aig_add_input(aig, 0, false);
  for (Node node = 1; node < circuit->count; node++)
    if (circuit_is_gate(circuit, node))
      lits[node] = aig_and(aig, lit_map(lits, circuit_fanin(circuit, node, 0)),
                           lit_map(lits, circuit_fanin(circuit, node, 1)));
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    aig_add_output(aig, lit_map(lits, circuit->outputs.at[i]), NO_DEADLINE);
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    if (!aig->refs[gate])
      aig_add_output(aig, lit_of(gate), NO_DEADLINE);
  aig_finish(aig);
}
