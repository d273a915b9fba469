// Finds the name that a misspelt word was probably meant to be.
#pragma once

#include <stddef.h>

// Start it with the word and its length, and the rest zeroed.
typedef struct {
  const char *word;
  size_t length;
  const char *best; // NULL while no name is close
  size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);
