// Lists of words, and the splitting of a text into them.
#pragma once

#include <stdbool.h>

// Owns its words.
typedef struct {
  char **at;
  int count;
} Words;

void words_add(Words *words, const char *word);
void words_append(Words *words, const Words *more);
void words_free(Words *words);

// A shell's quoting has '...', "..." and backslashes. ABC's has only "...", and there a semicolon
// ends a command, and a word that starts with # the whole text. Nothing is expanded.
typedef enum { QUOTING_SHELL, QUOTING_ABC } Quoting;

// Takes the words of one command off `*text`. Exits on an open quote; `origin` is for the message.
Words words_split(const char **text, Quoting quoting, const char *origin);
