// The kernel that merges two lists of cuts. Each lane takes one pair of cuts.
#pragma once

#include "simd/lanes.h"

#include <string.h>

enum { HALF_LANES = sizeof(Halves) / sizeof(uint32_t) };

// NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared here.
#define EACH_VECTOR(first, count)                                                                  \
  for (unsigned first = 0; first < ((int)HALF_LANES == SIMD_MAX_CUTS ? 1 : (count));               \
       first += HALF_LANES)
#define EACH_LEAF(place) _Pragma("GCC unroll 4") for (int place = 0; place < CUT_LEAVES; place++)
// NOLINTEND(bugprone-macro-parentheses)

INLINE Halves load_halves(const uint32_t *numbers) {
  Halves x;
  memcpy(&x, numbers, sizeof x);
  return x;
}

INLINE void store_halves(uint32_t *numbers, Halves x) {
  memcpy(numbers, &x, sizeof x);
}

INLINE Halves splat_halves(uint32_t number) {
  return (Halves){0} + number;
}

// All ones where a is the greater. Both are below 2^31, as most tiers compare only with a sign.
INLINE Halves above(Halves a, Halves b) {
  typedef int32_t Signed __attribute__((vector_size(sizeof(Halves))));
  return (Halves)((Signed)a > (Signed)b);
}

INLINE Halves choose(Halves where, Halves then, Halves otherwise) {
  return (where & then) | (~where & otherwise);
}

#ifndef TIER_PICKS
// The numbers at these places, which are below SIMD_MAX_CUTS.
INLINE Halves halves_pick(const uint32_t *numbers, Halves places) {
  Halves x = {0};
#pragma GCC unroll 4
  for (int lane = 0; lane < HALF_LANES; lane++)
    x[lane] = numbers[places[lane]];
  return x;
}
#endif

#ifndef TIER_PACKS
// Writes the lanes whose bits are set, and returns their number. It may write a whole vector.
INLINE unsigned halves_pack(uint32_t *out, Halves x, unsigned bits) {
  unsigned count = 0;
#pragma GCC unroll 8
  for (int lane = 0; lane < HALF_LANES; lane++) {
    out[count] = x[lane];
    count += bits >> lane & 1;
  }
  return count;
}
#endif

INLINE Halves lane_numbers(unsigned first) {
  static const uint32_t numbers[SIMD_MAX_CUTS] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                  8, 9, 10, 11, 12, 13, 14, 15};
  return load_halves(numbers + first);
}

// Lists the pairs whose summaries allow a cut, each as SIMD_MAX_CUTS times a's place plus b's.
INLINE unsigned list_pairs(CutList a, CutList b, uint32_t *pairs) {
  const uint32_t *of_a = cut_row(a, CUT_SUMMARY), *of_b = cut_row(b, CUT_SUMMARY);
  unsigned count = 0, present = (1U << b.count) - 1;
  for (unsigned i = 0; i < a.count && count < SIMD_MAX_CUTS; i++)
    EACH_VECTOR(j, b.count) {
      Halves bits = load_halves(of_b + j) | of_a[i];
      EACH_LEAF(place) {
        bits &= bits - 1;
      }
      count += halves_pack(pairs + count, lane_numbers(j) + i * SIMD_MAX_CUTS,
                           halves_bits((Halves)(bits == 0)) & present >> j);
    }
  return count < SIMD_MAX_CUTS ? count : SIMD_MAX_CUTS;
}

// Two tables side by side, with their variables from `place` on moved up by one.
INLINE Halves skip_variable(Halves tables, int place) {
  Halves x = tables & 0x00ff00ff;
  x = (x | x << 4) & 0x0f0f0f0f;
  if (place < 2)
    x = (x | x << 2) & 0x33333333;
  if (place < 1)
    x = (x | x << 1) & 0x55555555;
  return x | x << (1U << place);
}

// Takes the first leaf off where it is said.
INLINE void advance(Halves leaves[CUT_LEAVES], Halves where) {
  EACH_LEAF(place) {
    leaves[place] = choose(
        where, place + 1 < CUT_LEAVES ? leaves[place + 1] : splat_halves(NO_LEAF), leaves[place]);
  }
}

typedef struct {
  _Alignas(sizeof(Halves)) uint32_t rows[CUT_ROWS][SIMD_MAX_CUTS];
} Unions;

// Fills the lanes from `first` on. Returns a bit for each of them that has few enough leaves.
INLINE unsigned unite(CutList a, CutList b, Halves pairs, Unions *unions, unsigned first) {
  Halves in_a = pairs / SIMD_MAX_CUTS, in_b = pairs % SIMD_MAX_CUTS, x[CUT_LEAVES], y[CUT_LEAVES];
  EACH_LEAF(place) {
    x[place] = halves_pick(cut_row(a, place), in_a);
    y[place] = halves_pick(cut_row(b, place), in_b);
  }
  Halves tables = (halves_pick(cut_row(a, CUT_TABLE), in_a) ^ a.flip) |
                  (halves_pick(cut_row(b, CUT_TABLE), in_b) ^ b.flip) << 16;
  EACH_LEAF(place) {
    Halves skips_a = above(x[0], y[0]), skips_b = above(y[0], x[0]);
    store_halves(unions->rows[place] + first, choose(skips_a, y[0], x[0]));
    if (place + 1 < CUT_LEAVES)
      tables =
          choose((skips_a & 0xffff) | (skips_b & 0xffff0000), skip_variable(tables, place), tables);
    advance(x, ~skips_a);
    advance(y, ~skips_b);
  }
  store_halves(unions->rows[CUT_TABLE] + first, tables & tables >> 16);
  store_halves(unions->rows[CUT_SUMMARY] + first, halves_pick(cut_row(a, CUT_SUMMARY), in_a) |
                                                      halves_pick(cut_row(b, CUT_SUMMARY), in_b));
  return halves_bits((Halves)((x[0] & y[0]) == NO_LEAF)) << first;
}

// The unions that may have all the leaves of this one, by their summaries.
INLINE unsigned may_hold(const Unions *unions, unsigned count, unsigned cut) {
  const uint32_t *summaries = unions->rows[CUT_SUMMARY];
  unsigned bits = 0;
  EACH_VECTOR(j, count) {
    bits |= halves_bits((Halves)((~load_halves(summaries + j) & summaries[cut]) == 0)) << j;
  }
  return bits;
}

// Those that do.
INLINE unsigned hold(const Unions *unions, unsigned count, unsigned cut) {
  unsigned bits = 0;
  EACH_VECTOR(j, count) {
    Halves all = ~(Halves){0};
    EACH_LEAF(place) {
      Halves leaf = splat_halves(unions->rows[place][cut]), found = (Halves)(leaf == NO_LEAF);
      EACH_LEAF(other) {
        if (other >= place)
          found |= (Halves)(load_halves(unions->rows[other] + j) == leaf);
      }
      all &= found;
    }
    bits |= halves_bits(all) << j;
  }
  return bits;
}

// Of equal cuts the first stays, as it has struck the others out before their turn.
INLINE unsigned drop_redundant(const Unions *unions, unsigned count, unsigned kept) {
  unsigned suspects = 0;
  for (unsigned cut = 0; cut < count; cut++)
    suspects |= (unsigned)((may_hold(unions, count, cut) & kept & ~(1U << cut)) != 0) << cut;
  for (suspects &= kept; suspects; suspects &= (suspects - 1) & kept) {
    unsigned cut = (unsigned)__builtin_ctz(suspects);
    kept &= ~hold(unions, count, cut) | 1U << cut;
  }
  return kept;
}

KERNEL uint32_t merge_cuts(const CutList fanins[2], uint32_t gate, uint32_t *out) {
  CutList a = fanins[0], b = fanins[1];
  uint32_t places[3 * SIMD_MAX_CUTS];
  unsigned pairs = list_pairs(a, b, places), kept = 0;
  Unions unions;
  EACH_VECTOR(j, pairs) {
    kept |= unite(a, b, load_halves(places + j) & above(splat_halves(pairs), lane_numbers(j)),
                  &unions, j);
  }
  kept = drop_redundant(&unions, pairs, kept & ((1U << pairs) - 1));

  unsigned count = 0;
  EACH_VECTOR(j, pairs) {
    count += halves_pack(places + count, lane_numbers(j), kept >> j);
  }
  count = count < SIMD_MAX_CUTS ? count : SIMD_MAX_CUTS - 1;
#pragma GCC unroll 6
  for (int row = 0; row < CUT_ROWS; row++, out += count + 1) {
    *out = trivial_cut(gate, row);
    EACH_VECTOR(j, count) {
      store_halves(out + 1 + j,
                   halves_pick(unions.rows[row], load_halves(places + j) &
                                                     above(splat_halves(count), lane_numbers(j))));
    }
  }
  return count + 1;
}
