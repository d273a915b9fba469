// The assertions of the programs in this folder, which link nothing but the library.
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition)

static inline void check(bool holds, const char *text) {
  if (holds)
    return;
  printf("failed: %s\n", text);
  exit(1);
}

static inline bool same(const char *a, const char *b) {
  return a && strcmp(a, b) == 0;
}
