// Priority cuts: a node keeps the few best unions of its fanins' cuts, over all of its choices.
// Unlike those of opt/, they have up to eight leaves, are found again in each pass, and for tables
// are ranked before their functions are known.
#pragma once

#include "map/cover/cover.h"

enum { MOST_CUTS = 24 };

typedef struct CutFinder CutFinder;

CutFinder *cut_finder_new(Scope *scope, const Cover *cover);
// Cuts are ranked by how much later than `required` they are, then by area flow. Those that the
// node's slots name stay, and so do the fastest and one that has a match.
void find_cuts(CutFinder *finder, Node node, Time required);
// Gives a node that has no cuts yet this one. The function is simplified, and its inputs earlier.
void seed_cut(const Cover *cover, Node node, const LocalFunction *given);
