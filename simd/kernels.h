// The table of one instruction set, made of logic that all of them share. See lanes.h.
#pragma once

#include "simd/cuts.h"
#include "simd/mapping.h"
#include "simd/pairs.h"
#include "simd/rows.h"
#include "simd/scans.h"
#include "simd/supports.h"

const Kernels TIER_TABLE = {
    .name = TIER_NAME,
    .simulate = simulate,
    .simulate_list = simulate_list,
    .intersect = intersect,
    .subtract = subtract,
    .exchange = exchange,
    .classify = classify,
    .count = count_operands,
    .count_pairs = count_pairs,
    .disjoint_pairs = disjoint_pairs,
    .equal_pairs = equal_pairs,
    .project = project,
    .tell_apart = tell_apart,
    .find_word = find_word,
    .merge_cuts = merge_cuts,
    .unite_cuts = unite_cuts,
    .narrow = narrow,
};
