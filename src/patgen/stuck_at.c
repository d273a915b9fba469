#include "patgen/stuck_at.h"

#include "certificate/write/proof.h"

void stuck_at_check(Ladder *ladder, Control *control, PhaseStats *stats) {
  Aig *aig = ladder->signatures->aig;
  for (Node gate = aig->first_gate; gate < aig->count; gate++) {
    if (aig_is_dead(aig, gate))
      continue;
    ladder_earn_root(ladder);
    Lit constant = signature_constant(ladder->signatures, gate);
    if (constant == LIT_NONE)
      continue;
    if (control_stopped(control))
      return;
    stats->roots++;
    Verdict verdict = ladder_prove(ladder, lit_not_if(lit_of(gate), constant == LIT_TRUE), NULL);
    if (verdict == REFUTED) {
      ladder_refine(ladder);
    } else if (verdict == PROVED) {
      uint32_t before = aig->gates;
      ProofHints hints = hints_of_core(&ladder->cube);
      proof_replace(aig, gate, constant, &hints);
      ladder_earn_gain(ladder, before - aig->gates);
      stats->replacements++;
    }
  }
}
