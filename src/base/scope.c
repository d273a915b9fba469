#include "base/scope.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

// Sits in the cache line before each block.
typedef struct Block {
  struct Block *next, **link;
  size_t bytes;
} Block;

typedef struct Deferred {
  struct Deferred *next;
  void (*release)(void *);
  void *resource;
} Deferred;

typedef struct {
  jmp_buf jump;
  Error *error;
} Trap;

struct Scope {
  Scope *parent, *children, *next, **link;
  Block *blocks;
  Deferred *deferred;
  Trap *trap;
};

static _Noreturn void out_of_memory(Scope *scope) {
  scope_fail(scope, STATUS_NO_MEMORY, "out of memory");
}

Scope *scope_new(void) {
  return calloc(1, sizeof(Scope));
}

static void leave_parent(Scope *scope) {
  if (scope->link)
    *scope->link = scope->next;
  if (scope->next)
    scope->next->link = scope->link;
}

void scope_move(Scope *scope, Scope *parent) {
  leave_parent(scope);
  scope->parent = parent;
  scope->next = parent->children;
  scope->link = &parent->children;
  if (scope->next)
    scope->next->link = &scope->next;
  parent->children = scope;
}

Scope *scope_child(Scope *parent) {
  Scope *scope = scope_new();
  if (!scope)
    out_of_memory(parent);
  scope_move(scope, parent);
  return scope;
}

// NOLINTNEXTLINE(misc-no-recursion): scopes nest as deep as the code does, not as the input does.
void scope_release(Scope *scope) {
  if (!scope)
    return;
  for (Scope *child = scope->children, *next; child; child = next) {
    next = child->next;
    scope_release(child);
  }
  for (Deferred *call = scope->deferred, *next; call; call = next) {
    next = call->next;
    call->release(call->resource);
    free(call);
  }
  for (Block *block = scope->blocks, *next; block; block = next) {
    next = block->next;
    free(block);
  }
  leave_parent(scope);
  free(scope);
}

void scope_defer(Scope *scope, void (*release)(void *), void *resource) {
  Deferred *call = malloc(sizeof *call);
  if (!call) {
    release(resource);
    out_of_memory(scope);
  }
  *call = (Deferred){scope->deferred, release, resource};
  scope->deferred = call;
}

Status scope_try(Scope *scope, void (*body)(Scope *, void *), void *argument, Error *error) {
  Trap trap = {.error = error};
  Trap *outer = scope->trap;
  error->status = STATUS_OK;
  error->message[0] = '\0';
  scope->trap = &trap;
  if (!setjmp(trap.jump))
    body(scope, argument);
  scope->trap = outer;
  return error->status;
}

void scope_fail(Scope *scope, Status status, const char *format, ...) {
  while (!scope->trap)
    scope = scope->parent;
  Error *error = scope->trap->error;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  error->status = status;
  longjmp(scope->trap->jump, 1);
}

static Block *header_of(void *block) {
  return (Block *)((char *)block - CACHE_LINE);
}

// Advice only: small pages work too.
static void ask_for_huge_pages(char *memory, size_t bytes) {
  (void)madvise(memory - (uintptr_t)memory % (uintptr_t)sysconf(_SC_PAGESIZE), bytes,
                MADV_HUGEPAGE);
}

void *scope_alloc(Scope *scope, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
    out_of_memory(scope);
  void *memory;
  if (posix_memalign(&memory, CACHE_LINE, bytes + CACHE_LINE))
    out_of_memory(scope);
  if (bytes >= HUGE_PAGE)
    ask_for_huge_pages(memory, bytes);
  Block *block = memory;
  *block = (Block){scope->blocks, &scope->blocks, bytes};
  if (block->next)
    block->next->link = &block->next;
  scope->blocks = block;
  return (char *)memory + CACHE_LINE;
}

void *scope_zeroed(Scope *scope, size_t count, size_t size) {
  void *block = scope_alloc(scope, count, size);
  return memset(block, 0, count * size);
}

void *scope_resize(Scope *scope, void *block, size_t count, size_t size) {
  void *moved = scope_alloc(scope, count, size);
  if (block) {
    size_t old_bytes = header_of(block)->bytes, bytes = count * size;
    memcpy(moved, block, old_bytes < bytes ? old_bytes : bytes);
    scope_free(block);
  }
  return moved;
}

void *scope_reserve(Scope *scope, void *block, size_t *capacity, size_t count, size_t size) {
  if (count <= *capacity)
    return block;
  size_t grown = count > 2 * *capacity ? count : 2 * *capacity;
  block = scope_resize(scope, block, grown, size);
  *capacity = grown;
  return block;
}

void scope_free(void *block) {
  if (!block)
    return;
  Block *header = header_of(block);
  *header->link = header->next;
  if (header->next)
    header->next->link = header->link;
  free(header);
}
