// Nodes waiting to be visited in order of level, each at most once at a time.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"

enum { LEVELS_PER_GROUP = 32, LEVEL_QUEUE_END = 1 << 30 };

typedef struct {
  Vec heads;  // per level: the first node, if the level is occupied
  Vec groups; // a bit per occupied level, so that gaps in deep graphs are skipped quickly
  Vec next;   // per node: the next of its level; 0 if it is not queued
  uint32_t count, lowest, highest; // bounds on the occupied groups
} LevelQueue;

static inline LevelQueue level_queue_new(Scope *scope) {
  return (LevelQueue){vec_new(scope), vec_new(scope), vec_new(scope), 0, UINT32_MAX, 0};
}

// Readies the queue for nodes below `capacity`.
static inline void level_queue_fit(LevelQueue *queue, Node capacity) {
  if (queue->next.count < capacity)
    vec_extend(&queue->next, capacity, 0);
}

// Node 0 cannot be queued.
static inline void level_queue_push(LevelQueue *queue, Node node, uint32_t level) {
  if (queue->next.at[node])
    return;
  uint32_t group = level / LEVELS_PER_GROUP;
  if (__builtin_expect(level >= queue->heads.count, 0)) {
    vec_extend(&queue->groups, (size_t)group + 1, 0);
    vec_extend(&queue->heads, ((size_t)group + 1) * LEVELS_PER_GROUP, LEVEL_QUEUE_END);
  }
  queue->next.at[node] = queue->heads.at[level];
  queue->heads.at[level] = node;
  queue->groups.at[group] |= 1U << level % LEVELS_PER_GROUP;
  queue->lowest = min_u32(queue->lowest, group);
  queue->highest = max_u32(queue->highest, group);
  queue->count++;
}

static inline Node level_queue_take(LevelQueue *queue, uint32_t group, int bit) {
  uint32_t level = group * LEVELS_PER_GROUP + (uint32_t)bit;
  Node node = queue->heads.at[level], next = queue->next.at[node];
  queue->heads.at[level] = next;
  queue->next.at[node] = 0;
  queue->groups.at[group] &= ~((uint32_t)(next == LEVEL_QUEUE_END) << bit);
  if (!--queue->count) {
    queue->lowest = UINT32_MAX;
    queue->highest = 0;
  }
  return node;
}

static inline Node level_queue_pop_lowest(LevelQueue *queue) {
  while (!queue->groups.at[queue->lowest])
    queue->lowest++;
  return level_queue_take(queue, queue->lowest, __builtin_ctz(queue->groups.at[queue->lowest]));
}

static inline Node level_queue_pop_highest(LevelQueue *queue) {
  while (!queue->groups.at[queue->highest])
    queue->highest--;
  return level_queue_take(queue, queue->highest,
                          LEVELS_PER_GROUP - 1 - __builtin_clz(queue->groups.at[queue->highest]));
}
