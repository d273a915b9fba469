#include "sim/check.h"

bool signatures_check(const Signatures *signatures) {
  const Aig *aig = signatures->aig;
  for (Node gate = aig->inputs + 1; gate < aig->count; gate++)
    for (size_t word = 0; word < signatures->matrix.words && !aig_is_dead(aig, gate); word++)
      if (signature_of(signatures, gate)[word] !=
          (signature_word(signatures, aig_fanin(aig, gate, 0), word) &
           signature_word(signatures, aig_fanin(aig, gate, 1), word)))
        return false;
  return true;
}
