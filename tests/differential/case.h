// One case of the differential tester: a netlist, options for it, and what to check.
#pragma once

#include "api/simresub.h"
#include "differential/times.h"

enum { MOST_SETTINGS = 24, VALUE_SIZE = 24 };

typedef struct {
  const char *name;
  char value[VALUE_SIZE];
} Setting;

typedef struct {
  Model model;
  Setting settings[MOST_SETTINGS];
  uint32_t setting_count;
  bool repeat;      // on one thread with the portable kernels, which must give the same netlist
  uint64_t library; // unless 0, seeds the library that the result is to be made of
  TimeSeeds times;
  bool again;        // whether a mapped result is the start of a second run
  uint64_t mutation; // unless 0, seeds a mutant of the result for `verify` to judge
} Case;

typedef struct {
  uint64_t seed;
  Model *samples;
  uint32_t sample_count;
  const char *abc;    // judges netlists with too many inputs to enumerate; NULL leaves those out
  const char *preset; // of every case, or NULL for a mixture
  bool threaded;      // whether every case has several threads
} Campaign;

// How many cases reached each of the places that small netlists do not.
#define REACHES(X)                                                                                 \
  X(SMALLER, "made smaller")                                                                       \
  X(SEQUENTIAL, "with latches")                                                                    \
  X(BORDERS, "with several regions")                                                               \
  X(THREADS, "on several threads")                                                                 \
  X(CUT_OFF, "with over four regions' worth of gates")                                             \
  X(REWIRED, "that reached the high preset's search")                                              \
  X(LARGE, "of over 12,000 gates")                                                                 \
  X(SAT, "that called CaDiCaL")                                                                    \
  X(GIVING_WAY, "in which signature words gave way")                                               \
  X(STOPPED, "stopped by the time limit")                                                          \
  X(TABLES, "mapped to tables")                                                                    \
  X(CELLS, "mapped to the cells of a random library")                                              \
  X(LOADED, "whose cells were sized for their loads")                                              \
  X(ADDERS, "in which adders were placed")                                                         \
  X(MAPPED_MOVES, "in which a mapped network was resubstituted")                                   \
  X(MAPPED_BORDERS, "in which it had several regions")                                             \
  X(SHALLOWER, "of AND gates that were made shallower on request")                                 \
  X(BOUND_MISSED, "with a bound on the delay that was not met")                                    \
  X(PRICED, "mapped to the tables of a random library")                                            \
  X(IN_TIME, "with times at the ports, which were met")                                            \
  X(LATE, "in which those were not met")                                                           \
  X(CERTIFIED, "checked by their certificate")                                                     \
  X(FORGED, "whose certificate and output were mutated")                                           \
  X(ABC, "judged by ABC")

#define X(id, text) REACH_##id,
enum { REACHES(X) REACH_COUNT };
#undef X
enum { LARGE_GATES = 12000 };

typedef struct {
  uint64_t reached[REACH_COUNT];
  uint64_t digest; // of all results that no time limit had a say in
} Tally;

// Depends on the campaign and the number alone.
Case case_make(Scope *scope, const Campaign *campaign, uint64_t number);
// The option's value, or "" if it is not set.
const char *case_setting(const Case *test, const char *name);
bool case_is_mapped(const Case *test);
// NULL, or what is wrong.
const char *case_check(Scope *scope, const Campaign *campaign, const Case *test, Tally *tally);
// The part of case_check that mutates certificates, for some of the cases.
const char *case_check_certificate(Scope *scope, const Case *test, Tally *tally);
// Cuts a case down for as long as it goes on failing.
void case_shrink(Scope *scope, Case *test, bool (*fails)(const Case *, void *), void *argument);

Model model_of_netlist(Scope *scope, const simresub_netlist *netlist);
// `ports` seeds their times.
bool model_save(Scope *scope, const Model *model, uint64_t ports, const char *path);
