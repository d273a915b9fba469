#include "netlist/names.h"

#include "base/random.h"

#include <string.h>

enum { FIRST_POOL_SIZE = 1024, FIRST_SLOT_COUNT = 64 };

// Keeping the hash spares most string comparisons, and all of them when the table grows.
typedef struct NameSlot {
  uint32_t hash;
  uint32_t entry; // the string's number plus 1, or 0 in an empty slot
} NameSlot;

Span span_of(const char *text) {
  return (Span){text, strlen(text)};
}

void *copy_block(Scope *scope, const void *block, size_t count, size_t size) {
  void *copy = scope_alloc(scope, count, size);
  return count ? memcpy(copy, block, count * size) : copy;
}

NamePool pool_copy(Scope *scope, const NamePool *pool) {
  if (!pool->bytes)
    return pool_new(scope);
  return (NamePool){scope, COPY_ARRAY(scope, pool->bytes, pool->size), pool->size, pool->size};
}

NameTable names_copy(Scope *scope, const NameTable *table) {
  NameTable copy = {pool_copy(scope, &table->pool), vec_new(scope), NULL, table->slot_count};
  vec_append(&copy.offsets, table->offsets.at, table->offsets.count);
  if (table->slots)
    copy.slots = COPY_ARRAY(scope, table->slots, table->slot_count);
  return copy;
}

void pool_reserve(NamePool *pool, size_t bytes) {
  size_t needed = pool->size + bytes;
  pool->bytes = scope_reserve(pool->scope, pool->bytes, &pool->capacity,
                              needed < FIRST_POOL_SIZE ? FIRST_POOL_SIZE : needed, 1);
}

uint32_t pool_add(NamePool *pool, Span text) {
  size_t offset = pool->size;
  if (text.size >= UINT32_MAX - offset)
    scope_fail(pool->scope, STATUS_BAD_INPUT, "more than 4 GiB of names");
  size_t own_offset = (uintptr_t)text.at - (uintptr_t)pool->bytes;
  pool_reserve(pool, text.size + 1);
  memcpy(pool->bytes + offset, own_offset < offset ? pool->bytes + own_offset : text.at, text.size);
  pool->bytes[offset + text.size] = '\0';
  pool->size += text.size + 1;
  return (uint32_t)offset;
}

// Names are often numbered in order. The last byte is only added, so that ten of them share a miss
// of the cache.
static uint32_t hash_of(Span text) {
  uint64_t hash = text.size, word = 0;
  uint8_t last = text.size ? (uint8_t)text.at[--text.size] : 0;
  size_t done = 0;
  for (; done + sizeof word <= text.size; done += sizeof word) {
    memcpy(&word, text.at + done, sizeof word);
    hash = random_mix(hash ^ word);
  }
  for (word = 0; done < text.size; done++)
    word = word << 8 | (uint8_t)text.at[done];
  return (uint32_t)random_mix(hash ^ word) + last;
}

// The slot that holds `text`, or the empty one where it belongs.
static NameSlot *find_name(const NameTable *table, Span text, uint32_t hash) {
  for (size_t at = hash;; at++) {
    NameSlot *slot = &table->slots[at & (table->slot_count - 1)];
    if (!slot->entry)
      return slot;
    if (slot->hash != hash)
      continue;
    const char *known = names_text(table, slot->entry - 1);
    if (strncmp(known, text.at, text.size) == 0 && !known[text.size])
      return slot;
  }
}

void names_reserve(NameTable *table, size_t count) {
  if (2 * count <= table->slot_count)
    return;
  size_t size = FIRST_SLOT_COUNT;
  while (size < 2 * count)
    size *= 2;
  NameSlot *slots = NEW_ZEROED(table->pool.scope, NameSlot, size);
  for (size_t i = 0; i < table->slot_count; i++) {
    if (!table->slots[i].entry)
      continue;
    size_t at = table->slots[i].hash & (size - 1);
    while (slots[at].entry)
      at = (at + 1) & (size - 1);
    slots[at] = table->slots[i];
  }
  scope_free(table->slots);
  table->slots = slots;
  table->slot_count = size;
}

uint32_t names_add(NameTable *table, Span text) {
  names_reserve(table, (size_t)names_count(table) + 1);
  uint32_t hash = hash_of(text);
  NameSlot *slot = find_name(table, text, hash);
  if (!slot->entry) {
    vec_push(&table->offsets, pool_add(&table->pool, text));
    *slot = (NameSlot){hash, names_count(table)};
  }
  return slot->entry - 1;
}

void names_drop_last(NameTable *table) {
  Span text = span_of(names_text(table, names_count(table) - 1));
  *find_name(table, text, hash_of(text)) = (NameSlot){0};
  table->pool.size = vec_pop(&table->offsets);
}

uint32_t names_find(const NameTable *table, Span text) {
  uint32_t entry = table->slots ? find_name(table, text, hash_of(text))->entry : 0;
  return entry ? entry - 1 : NOT_FOUND;
}
