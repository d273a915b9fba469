// Reads the instances that are not flattened: their pins, names, parameters and attributes.
#pragma once

#include "io/blif/lexer.h"
#include "io/nets/builder.h"
#include "io/nets/hierarchy.h"
#include "io/nets/scratch.h"

typedef struct {
  Builder *builder;
  BlifLexer *lexer;
  Span prefix;    // of the names in the model being read
  bool keeps_all; // that model's instance is kept
  Sink *spelling;
  struct Connection *connections;
  size_t capacity;
} BlifInstances;

// The name with the prefix. Valid until the next call.
Span blif_full_name(BlifInstances *self, Span name);
// Reads "port=net", or returns false at the end of the line.
bool blif_read_connection(const Source *source, BlifLexer *lexer, Span *port, Span *net);
// Reads the rest of a ".subckt" or ".gate" line, and the lines about that instance that follow.
// `model` may be NULL. Returns the word after them.
Span blif_read_instance(BlifInstances *self, Span directive, Span type_name, const Model *model);
