// Verilog's text macros. Their bodies and arguments are kept on one line, so that using a macro
// leaves the lines after it where they were.
#pragma once

#include "io/stream/sink.h"
#include "io/stream/source.h"

typedef struct {
  // For messages: the file being read, and the directive in it that is being carried out.
  const Source *file;
  const char *at;
  int64_t budget; // bytes that expanding may still handle
  NameTable names;
  struct Macro *macros;
  size_t capacity;
  NamePool texts;
  NamePool arguments; // of the last use
  Vec argument_offsets;
  Sink *text;
} Macros;

Macros macros_new(const Source *file);
// Fails if macros and includes have now handled too much text in all.
void macros_spend(Macros *macros, size_t bytes);

// Takes what follows `define off the text.
void macros_define(Macros *macros, Span *text);
// The same without defining anything.
void macros_skip_definition(Macros *macros, Span *text);
void macros_undefine(Macros *macros, Span name);
void macros_undefine_all(Macros *macros);
// NULL if it is not defined. Valid until the next definition.
const struct Macro *macros_find(const Macros *macros, Span name);
bool macro_has_arguments(const struct Macro *macro);
// Takes the arguments, if it has any, off the text, and returns the body with those in place.
// Macros within are not expanded yet. Valid until the next call of any of these.
Span macros_substitute(Macros *macros, Span name, Span *text);
