#include "netlist/function.h"

void function_drop_input(LocalFunction *function, uint32_t input) {
  function->inputs[input] = function->inputs[--function->count];
  table_swap(function->truth.words, TRUTH_WORDS, input, function->count);
}

void function_simplify(LocalFunction *function) {
  Truth truth = function->truth;
  for (uint32_t i = 0; i < function->count; i++) {
    if (lit_negated(function->inputs[i]))
      truth = truth_flip(truth, i);
    function->inputs[i] = lit_regular(function->inputs[i]);
    if (function->inputs[i] == LIT_FALSE)
      truth = truth_cofactor(truth, i, false);
    for (uint32_t j = 0; j < i; j++)
      if (function->inputs[j] == function->inputs[i])
        truth = truth_mux(truth_variable(j), truth_cofactor(truth, i, true),
                          truth_cofactor(truth, i, false));
  }
  function->truth = truth;
  for (uint32_t i = function->count; i-- > 0;)
    if (!truth_depends(function->truth, i))
      function_drop_input(function, i);
}

Lit function_as_signal(const LocalFunction *function) {
  bool at_zero = function->truth.words[0] & 1;
  if (!function->count)
    return lit_not_if(LIT_FALSE, at_zero);
  return function->count == 1 && !at_zero ? function->inputs[0] : LIT_NONE;
}
