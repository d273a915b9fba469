// Strings stored end to end, and a hash table that numbers distinct ones.
#pragma once

#include "base/vec.h"

#define NOT_FOUND UINT32_MAX

// Bytes that need not end in NUL and belong to someone else.
typedef struct {
  const char *at;
  size_t size;
} Span;

Span span_of(const char *text);

// A new block with the same content. `block` may be NULL if `count` is 0.
void *copy_block(Scope *scope, const void *block, size_t count, size_t size);
#define COPY_ARRAY(scope, array, count) copy_block((scope), (array), (count), sizeof *(array))

// A string is known by its offset, which is never 0. Adding one may move them all.
typedef struct {
  Scope *scope;
  char *bytes;
  size_t size, capacity;
} NamePool;

static inline NamePool pool_new(Scope *scope) {
  return (NamePool){.scope = scope, .size = 1};
}
NamePool pool_copy(Scope *scope, const NamePool *pool);
// Makes room for this many more bytes, NULs included.
void pool_reserve(NamePool *pool, size_t bytes);
// `text` may lie in the pool.
uint32_t pool_add(NamePool *pool, Span text);

// Numbers strings 0, 1, ... in the order of their first appearance.
typedef struct {
  NamePool pool;
  Vec offsets;
  struct NameSlot *slots;
  size_t slot_count;
} NameTable;

static inline NameTable names_new(Scope *scope) {
  return (NameTable){.pool = pool_new(scope), .offsets = vec_new(scope)};
}
NameTable names_copy(Scope *scope, const NameTable *table);
static inline uint32_t names_count(const NameTable *table) {
  return table->offsets.count;
}
// Valid until the next names_add.
static inline const char *names_text(const NameTable *table, uint32_t number) {
  return table->pool.bytes + table->offsets.at[number];
}
// Sizes the table for this many strings, which saves growing it step by step.
void names_reserve(NameTable *table, size_t count);
// The number of `text`, which has no NUL in it. It is names_count before the call if `text` is new.
uint32_t names_add(NameTable *table, Span text);
// Undoes the last call of names_add, which added a new string.
void names_drop_last(NameTable *table);
// The number of `text`, or NOT_FOUND.
uint32_t names_find(const NameTable *table, Span text);
