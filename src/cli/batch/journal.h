// The record of what a batch has done, by which a later run skips it. Each shard appends to a file
// of its own and reads them all. A line is written only once its result is in place, and one that
// was cut short is passed over, so the record survives kill -9.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A hash of all that a result depends on and of the result itself.
typedef uint64_t Stamp;

typedef enum {
  ANDS_BEFORE,
  ANDS_AFTER,
  DEPTH_BEFORE,
  DEPTH_AFTER,
  AREA_BEFORE,
  AREA_AFTER,
  DELAY_BEFORE,
  DELAY_AFTER,
  SIZE_COUNT
} SizeId;

typedef struct {
  Stamp stamp;
  double sizes[SIZE_COUNT]; // not a number where the report has none
  uint64_t microseconds;
  uint64_t timed_out;
} Record;

typedef struct {
  char *path;
  int file;
  Record *records; // from earlier runs, by stamp
  size_t count, capacity;
} Journal;

Stamp stamp_text(Stamp stamp, const char *text);
// A file that cannot be read gives a stamp that no record has, and so does all that follows.
Stamp stamp_file(Stamp stamp, const char *path);

// Exits if it cannot write under `folder`. `suffix` tells this shard from the others.
Journal journal_open(const char *folder, const char *suffix);
const Record *journal_find(const Journal *journal, Stamp stamp);
// Returns false, with errno set, if it cannot write.
bool journal_add(const Journal *journal, const Record *record);
void journal_close(Journal *journal);
