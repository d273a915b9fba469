// Verilog as the preprocessor sees it: just enough to know where a backquote or a comma counts.
#pragma once

#include "io/stream/text.h"

typedef enum {
  FRAGMENT_WORD,
  FRAGMENT_DIRECTIVE, // a backquote with the word, backquote or quote that follows it, if any
  FRAGMENT_ESCAPED,
  FRAGMENT_STRING,
  FRAGMENT_COMMENT,
  FRAGMENT_CONTINUATION, // a backslash and the end of its line
  FRAGMENT_OTHER,        // one character
} FragmentKind;

typedef struct {
  FragmentKind kind;
  Span text;
} Fragment;

// Takes the first fragment off a text that is not empty. A string that is never closed ends with
// its line, and such a comment with the text.
Fragment fragment_take(Span *text);
// Skips blanks, continuations and /* comments */, and takes a word. It is empty if none follows.
Span fragment_take_word(Span *text);
// The same for this character.
bool fragment_accept(Span *text, char c);
