// Ownership and failure. A scope owns memory, child scopes and resources, and releases them all at
// once. A failure unwinds to the nearest enclosing scope_try, so code between the two neither
// checks for errors nor can leak. One thread at a time uses a tree of scopes.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
  STATUS_OK,
  STATUS_BAD_USAGE,
  STATUS_BAD_INPUT,
  STATUS_NO_MEMORY,
  STATUS_CANNOT_WRITE,
} Status;

enum { ERROR_MESSAGE_SIZE = 1024, CACHE_LINE = 64 };

typedef struct {
  Status status;
  char message[ERROR_MESSAGE_SIZE];
} Error;

typedef struct Scope Scope;

// The root of a new tree, or NULL when memory is short.
Scope *scope_new(void);
Scope *scope_child(Scope *parent);
// Hands a scope, with all that it owns, to another parent.
void scope_move(Scope *scope, Scope *parent);
// Releases children, then runs deferred calls (the last first), then frees memory. Accepts NULL.
void scope_release(Scope *scope);
// Calls release(resource) when the scope is released, or at once if that cannot be arranged.
void scope_defer(Scope *scope, void (*release)(void *), void *resource);

// Runs body. A failure in `scope` or its descendants ends it and is described in `error`. What the
// body allocated stays with its scope either way.
Status scope_try(Scope *scope, void (*body)(Scope *, void *), void *argument, Error *error);
_Noreturn void scope_fail(Scope *scope, Status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Blocks are aligned to CACHE_LINE, and huge pages are asked for under large ones. None of these
// returns NULL.
void *scope_alloc(Scope *scope, size_t count, size_t size) __attribute__((returns_nonnull));
void *scope_zeroed(Scope *scope, size_t count, size_t size) __attribute__((returns_nonnull));
// Keeps the contents. `block` may be NULL, and is left as it was on failure.
void *scope_resize(Scope *scope, void *block, size_t count, size_t size)
    __attribute__((returns_nonnull));
// Like scope_resize, but only when `*capacity` is below `count`, and at least doubling it.
void *scope_reserve(Scope *scope, void *block, size_t *capacity, size_t count, size_t size);
// Frees a block ahead of its scope. Accepts NULL.
void scope_free(void *block);

#define NEW(scope, Type) ((Type *)scope_zeroed((scope), 1, sizeof(Type)))
#define NEW_ARRAY(scope, Type, count) ((Type *)scope_alloc((scope), (count), sizeof(Type)))
#define NEW_ZEROED(scope, Type, count) ((Type *)scope_zeroed((scope), (count), sizeof(Type)))
#define RESIZE(scope, array, count)                                                                \
  ((array) = scope_resize((scope), (array), (count), sizeof *(array)))
