// Which files a batch has, where their results go, and in what order they are done.
#pragma once

#include "cli/command.h"

enum { MOST_SHARDS = 1000000 };

typedef struct {
  char *input;
  char *name;     // the result's path under the output folder
  uint64_t bytes; // of the input file
} Job;

typedef struct {
  unsigned index, count; // the index runs from 1
} Shard;

typedef struct {
  Job *jobs; // the largest first
  size_t count, capacity;
} Plan;

// Exits if there is nothing to do, or if a result would replace an input or another result.
// Machines that see the same files agree on the shards.
Plan plan_new(const Arguments *arguments, Shard shard);
void plan_free(Plan *plan);
// Creates the folders that lead to `path`. A failure shows when the file is opened.
void make_parents(const char *path);
