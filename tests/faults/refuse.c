// Preloaded into the program, this fails the allocation whose number is in
// REFUSE_NUMBER, whoever asks for it. With 0, it prints at the end how many there were.
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static atomic_long requests;
static long doomed = -1; // until the libraries below this one have started

__attribute__((constructor)) static void start(void) {
  const char *number = getenv("REFUSE_NUMBER");
  doomed = number ? strtol(number, NULL, 10) : -1;
}

__attribute__((destructor)) static void end(void) {
  if (!doomed)
    fprintf(stderr, "%ld\n", (long)requests);
}

static bool refuse(void) {
  if (doomed < 0 || ++requests != doomed)
    return false;
  errno = ENOMEM;
  return true;
}

#pragma GCC visibility push(default)
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc's names.
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved.
void *malloc(size_t size) {
  return refuse() ? NULL : __libc_malloc(size);
}
void *calloc(size_t count, size_t size) {
  return refuse() ? NULL : __libc_calloc(count, size);
}
void *realloc(void *block, size_t size) {
  return refuse() ? NULL : __libc_realloc(block, size);
}
int posix_memalign(void **block, size_t alignment, size_t size) {
  *block = refuse() ? NULL : __libc_memalign(alignment, size);
  return *block ? 0 : ENOMEM;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
