// Real times for a case: a library of tables, and when its ports arrive and are due. Each is drawn
// from a seed, and 0 stands for none.
#pragma once

#include "support/generate.h"

enum { MOST_TABLE_INPUTS = 8 };

typedef struct {
  uint32_t areas[MOST_TABLE_INPUTS + 1], delays[MOST_TABLE_INPUTS + 1][MOST_TABLE_INPUTS], wire;
} TestTables;

typedef struct {
  uint64_t tables, ports;
} TimeSeeds;

// In some, areas and delays are 0 or fall with the size.
TestTables tables_make(uint64_t seed);
const char *tables_text(Scope *scope, uint64_t seed);
// The path of a file with that text, which goes with the scope.
const char *tables_file(Scope *scope, uint64_t seed);

uint32_t port_arrival(uint64_t seed, uint32_t input);
// How far an output that arrives at this time is past its required time.
uint32_t port_lateness(uint64_t seed, uint32_t output, uint32_t time);
// As model_aiger, with XAIGER's records for the times. With a seed, the model has no latches.
const char *model_timed_aiger(Scope *scope, const Model *model, uint64_t seed, size_t *size);

typedef struct {
  uint32_t depth, lateness; // the latter summed over the outputs
} TimedDepth;

TimedDepth model_timed_depth(Scope *scope, const Model *model, uint64_t seed);
