// The justifier's frontier: gates by level, of which the highest and then the newest comes out
// first. Unlike a LevelQueue it keeps nothing per node, and may hold a gate twice.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"

enum { FRONTIER_GROUP = 32 };

typedef struct {
  Vec entries;             // pairs of a gate and the next entry of its level; 0 ends a level
  Vec heads;               // per level
  Vec groups;              // a bit per occupied level
  uint32_t count, highest; // a bound on the occupied groups
} Frontier;

static inline Frontier frontier_new(Scope *scope) {
  Frontier frontier = {vec_new(scope), vec_new(scope), vec_new(scope), 0, 0};
  vec_fill(&frontier.entries, 2, 0);
  return frontier;
}

static inline void frontier_push(Frontier *frontier, Node gate, uint32_t level) {
  uint32_t group = level / FRONTIER_GROUP, entry = frontier->entries.count;
  if (__builtin_expect(level >= frontier->heads.count, 0)) {
    vec_extend(&frontier->groups, (size_t)group + 1, 0);
    vec_extend(&frontier->heads, ((size_t)group + 1) * FRONTIER_GROUP, 0);
  }
  vec_reserve(&frontier->entries, (size_t)entry + 2);
  frontier->entries.count = entry + 2;
  frontier->count++;
  frontier->highest = max_u32(frontier->highest, group);
  frontier->entries.at[entry] = gate;
  frontier->entries.at[entry + 1] = frontier->heads.at[level];
  frontier->heads.at[level] = entry;
  frontier->groups.at[group] |= 1U << level % FRONTIER_GROUP;
}

static inline Node frontier_pop(Frontier *frontier) {
  uint32_t *groups = frontier->groups.at, group = frontier->highest;
  while (!groups[group])
    group--;
  uint32_t bit = FRONTIER_GROUP - 1 - (uint32_t)__builtin_clz(groups[group]);
  uint32_t *head = &frontier->heads.at[group * FRONTIER_GROUP + bit];
  const uint32_t *entry = &frontier->entries.at[*head];
  *head = entry[1];
  groups[group] ^= (uint32_t)!entry[1] << bit;
  frontier->highest = --frontier->count ? group : 0;
  return entry[0];
}

static inline void frontier_clear(Frontier *frontier) {
  while (frontier->count)
    frontier_pop(frontier);
  frontier->entries.count = 2;
}
