// When a design's inputs arrive, and by when its outputs are required.
#pragma once

#include "io/blif/lexer.h"
#include "io/nets/labels.h"
#include "io/stream/source.h"

enum { BLIF_ARRIVAL, BLIF_REQUIRED, BLIF_TIME_KINDS };

typedef struct {
  NameTable names;
  Time *times; // per name
  size_t capacity;
  Vec places; // per name: where it stands in the file
  Time otherwise;
} NamedTimes;

typedef struct {
  const Source *source;
  NamedTimes kinds[BLIF_TIME_KINDS];
} BlifTimes;

BlifTimes blif_times_new(const Source *source);
// Reads the rest of the line if the directive gives a time. Returns false for any other, and for
// one that counts from a clock's event.
bool blif_read_time(BlifTimes *times, BlifLexer *lexer, Span directive);
// For a netlist that has all its ports.
void blif_settle_times(const BlifTimes *times, Netlist *netlist, Warnings *warnings);
void blif_write_times(Sink *sink, const Labels *labels);
