#include "netlist/cubes.h"

#include <string.h>

// The cubes found so far lie in `cubes`, and all that this call adds have the literals of `above`.
// NOLINTNEXTLINE(misc-no-recursion): once per variable.
static Word cover_word(Cubes *cubes, Word on, Word off, uint32_t variable, uint32_t above,
                       uint32_t literals) {
  if (!on)
    return 0;
  if (!off) {
    cubes->cubes[cubes->count++] = (uint16_t)above;
    cubes->literals += literals;
    return ~(Word)0;
  }
  do
    variable -= variable > 0;
  while (variable && !table_depends(&on, 1, variable) && !table_depends(&off, 1, variable));
  Word set = table_variable(variable, 0);
  uint32_t shift = 1U << variable;
  Word on0 = (on & ~set) | (on & ~set) << shift, on1 = (on & set) | (on & set) >> shift;
  Word off0 = (off & ~set) | (off & ~set) << shift, off1 = (off & set) | (off & set) >> shift;
  Word low =
      cover_word(cubes, on0 & off1, off0, variable, above | 2U << 2 * variable, literals + 1);
  Word high =
      cover_word(cubes, on1 & off0, off1, variable, above | 1U << 2 * variable, literals + 1);
  return (low & ~set) | (high & set) |
         cover_word(cubes, (on0 & ~low) | (on1 & ~high), off0 | off1, variable, above, literals);
}

// The same for the variables that choose among words.
// NOLINTNEXTLINE(misc-no-recursion): once per variable.
static Truth cover_truth(Cubes *cubes, Truth on, Truth off, uint32_t variable, uint32_t above,
                         uint32_t literals) {
  if (variable <= VARIABLES_IN_WORD) {
    Word word = cover_word(cubes, on.words[0], off.words[0], variable, above, literals);
    return truth_of_table(&word, 1);
  }
  variable--;
  Truth on0 = truth_cofactor(on, variable, false), on1 = truth_cofactor(on, variable, true);
  Truth off0 = truth_cofactor(off, variable, false), off1 = truth_cofactor(off, variable, true);
  Truth low = cover_truth(cubes, truth_and(on0, off1), off0, variable, above | 2U << 2 * variable,
                          literals + 1);
  Truth high = cover_truth(cubes, truth_and(on1, off0), off1, variable, above | 1U << 2 * variable,
                           literals + 1);
  Truth rest = truth_or(truth_minus(on0, low), truth_minus(on1, high));
  return truth_or(truth_mux(truth_variable(variable), high, low),
                  cover_truth(cubes, rest, truth_or(off0, off1), variable, above, literals));
}

void cubes_cover(Cubes *cubes, Truth on, Truth off, uint32_t variables) {
  cubes->count = cubes->literals = 0;
  cubes->truth = cover_truth(cubes, on, off, variables, 0, 0);
}

bool cubes_cover_shorter(Cubes *cubes, Truth on, Truth off, uint32_t variables) {
  Cubes other;
  cubes_cover(cubes, on, off, variables);
  cubes_cover(&other, off, on, variables);
  if (other.literals >= cubes->literals)
    return false;
  memcpy(cubes->cubes, other.cubes, other.count * sizeof *other.cubes);
  cubes->count = other.count;
  cubes->literals = other.literals;
  cubes->truth = other.truth;
  return true;
}
