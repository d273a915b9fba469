// Plants faults in the optimiser, by having the linker put these wrappers around its functions, and
// sees that no wrong result gets past the certificate checker.
#include "aig/draft.h"
#include "api/simresub.h"
#include "prove/ladder.h"
#include "region/merger.h"
#include "sim/fanout_cone.h"
#include "support/files.h"
#include "support/generate.h"
#include "verify/equivalence.h"

#define Pin NetPin // An instance has pins too.
#include "map/network/shadow.h"
#undef Pin

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum {
  NO_FAULT,
  SKIPPED_PROOF,
  SKIPPED_SWEEP_PROOF,
  WRONG_DONT_CARE,
  FORGOTTEN_FANOUT,
  WRONG_MAPPED_DONT_CARE,
  WRONG_MERGE,
  WRONG_CELL,
  WRONG_WRITER,
  FALSE_COUNTER_EXAMPLE,
} Fault;

static Fault planted;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
#define WRAP(function) __typeof__(function) __real_##function, __wrap_##function
WRAP(ladder_prove);
WRAP(fanout_cone_draft_miter);
WRAP(fanout_cone_collect);
WRAP(shadow_draft_care);
WRAP(merger_add);
WRAP(placement_fanins);
WRAP(netlist_write);
WRAP(check_equivalence);

// Of the passes over AND gates, resubstitution gives a cut and the sweep does not.
Verdict __wrap_ladder_prove(Ladder *ladder, Lit goal, const Cut *cut) {
  if (planted != (cut ? SKIPPED_PROOF : SKIPPED_SWEEP_PROOF))
    return __real_ladder_prove(ladder, goal, cut);
  vec_clear(&ladder->cube);
  return PROVED;
}

Lit __wrap_fanout_cone_draft_miter(FanoutCone *cone, Aig *aig) {
  Lit care = __real_fanout_cone_draft_miter(cone, aig);
  return planted == WRONG_DONT_CARE && care != LIT_TRUE ? aig_draft_and(aig, care, lit_of(1))
                                                        : care;
}

// Each claim then holds, but a gate that it says nothing of changes too.
void __wrap_fanout_cone_collect(FanoutCone *cone, const Aig *aig, Node root, uint32_t levels,
                                uint32_t most_nodes) {
  __real_fanout_cone_collect(cone, aig, root, levels, most_nodes);
  if (planted == FORGOTTEN_FANOUT && cone->exits.count > 2)
    cone->exits.at[cone->exits.count - 1] = false;
}

Lit __wrap_shadow_draft_care(Shadow *shadow, Node root, uint32_t levels, uint32_t most_nodes) {
  Lit care = __real_shadow_draft_care(shadow, root, levels, most_nodes);
  return planted == WRONG_MAPPED_DONT_CARE && care != LIT_TRUE
             ? aig_draft_and(shadow->aig, care, lit_of(1))
             : care;
}

void __wrap_merger_add(Merger *merger, const Snapshot *result) {
  if (planted == WRONG_MERGE && merger->regions == 1 && result->outputs.count > 1)
    result->outputs.at[0] = result->outputs.at[1];
  __real_merger_add(merger, result);
}

uint32_t __wrap_placement_fanins(const Target *target, const Placement *placement,
                                 const Lit *leaves, Lit *fanins) {
  uint32_t count = __real_placement_fanins(target, placement, leaves, fanins);
  if (planted == WRONG_CELL && count > 2) {
    Lit first = fanins[0];
    fanins[0] = fanins[count - 1];
    fanins[count - 1] = first;
  }
  return count;
}

void __wrap_netlist_write(Sink *sink, const Netlist *netlist, Format format, Warnings *warnings) {
  Lit *fanin = &netlist->logic->fanins[2 * (size_t)netlist->logic->count - 1];
  *fanin ^= planted == WRONG_WRITER;
  __real_netlist_write(sink, netlist, format, warnings);
  *fanin ^= planted == WRONG_WRITER;
}

Equivalence __wrap_check_equivalence(Scope *scope, Run *run, const Circuit *miter,
                                     const Patterns *patterns, Patterns **saved,
                                     bool want_classes) {
  if (planted != FALSE_COUNTER_EXAMPLE)
    return __real_check_equivalence(scope, run, miter, patterns, saved, want_classes);
  return (Equivalence){NOT_EQUIVALENT,
                       .assignment = NEW_ZEROED(scope, uint8_t, miter->inputs.count)};
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static const char CELLS[] = "cells.genlib";
static const char CELL_TEXT[] = "GATE INV 1 Y=!A; PIN * INV 1 9 1 0 1 0\n"
                                "GATE NAND 2 Y=!(A*B); PIN * INV 1 9 1 0 1 0\n"
                                "GATE AOI 3 Y=!(A*B+C); PIN * INV 1 9 1 0 1 0\n";

static void write_file(Scope *scope, const char *path, Span content) {
  Sink *sink = sink_open(scope, path);
  sink_write(sink, content.at, content.size);
  sink_commit(sink);
}

static void write_input(Scope *scope, uint64_t seed) {
  Model model = generate_mixture(scope, &(Random){seed}, 16, 300);
  size_t size;
  const char *bytes = model_aiger(scope, &model, &size);
  write_file(scope, "in.aig", (Span){bytes, size});
  write_file(scope, CELLS, span_of(CELL_TEXT));
}

// `settings` has names and values by turns.
static simresub_status optimize(const char *const *settings, const char *name, const char *value) {
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  for (; *settings; settings += 2)
    assert_int_equal(simresub_options_set(options, settings[0], settings[1], NULL), SIMRESUB_OK);
  simresub_options_set(options, "threads", "1", NULL);
  simresub_options_set(options, name, value, NULL);
  simresub_status status = simresub_optimize_file("in.aig", "out.blif", NULL, options, NULL, NULL);
  simresub_options_free(options);
  return status;
}

static simresub_status verify(const char *certificate, simresub_messages *messages) {
  simresub_options *options = simresub_options_new(SIMRESUB_VERIFY);
  simresub_options_set(options, "library", CELLS, NULL);
  simresub_options_set(options, "certificate", certificate, NULL);
  simresub_status status = simresub_verify_files("in.aig", "out.blif", options, NULL, messages);
  simresub_options_free(options);
  return status;
}

// A fault may do no harm on one netlist, so there are several. `reason` must be given for one.
static void plant(Scope *scope, Fault fault, const char *const *settings, const char *reason) {
  enum { MOST_SEEDS = 40, LEAST_WRONG = 2 };
  uint32_t wrong = 0, explained = 0;
  for (uint64_t seed = 1; seed <= MOST_SEEDS && (wrong < LEAST_WRONG || !explained); seed++) {
    write_input(scope, seed);
    planted = fault;
    assert_int_equal(optimize(settings, "certificate", "proof"), SIMRESUB_OK);
    planted = NO_FAULT;
    if (verify(NULL, NULL) != SIMRESUB_NOT_EQUIVALENT)
      continue;
    simresub_messages messages = {0};
    assert_int_equal(verify("proof", &messages), SIMRESUB_UNDECIDED);
    explained += strstr(messages.error, reason) != NULL;
    wrong++;
    assert_int_equal(remove("out.blif"), 0);
    planted = fault;
    assert_int_equal(optimize(settings, "verify", "true"), SIMRESUB_UNDECIDED);
    planted = NO_FAULT;
    assert_int_not_equal(access("out.blif", F_OK), 0);
  }
  assert_true(wrong >= LEAST_WRONG && explained);
}

#define SETTINGS(...) ((const char *[]){__VA_ARGS__, NULL})
static const char FALSE_CLAIM[] = "claimed to be equal can differ";

static void a_skipped_proof_is_refused(Scope *scope) {
  plant(scope, SKIPPED_PROOF, SETTINGS("preset", "default"), FALSE_CLAIM);
  plant(scope, SKIPPED_SWEEP_PROOF, SETTINGS("preset", "default"), FALSE_CLAIM);
}

static void a_wrong_dont_care_is_refused(Scope *scope) {
  plant(scope, WRONG_DONT_CARE, SETTINGS("passes", "1"), FALSE_CLAIM);
  plant(scope, FORGOTTEN_FANOUT,
        SETTINGS("preset", "paper", "odc-levels", "4", "region-size", "30"),
        "not been proved equal");
  plant(scope, WRONG_MAPPED_DONT_CARE, SETTINGS("lut", "4"), FALSE_CLAIM);
}

static void a_wrong_merge_of_regions_is_refused(Scope *scope) {
  plant(scope, WRONG_MERGE, SETTINGS("region-size", "40"), "its circuit is not the one");
  plant(scope, WRONG_MERGE, SETTINGS("region-size", "40", "preset", "paper"), "for other netlists");
}

static void a_wrong_cell_match_is_refused(Scope *scope) {
  plant(scope, WRONG_CELL, SETTINGS("library", CELLS, "preset", "fast"), FALSE_CLAIM);
}

static void a_wrong_writer_is_refused(Scope *scope) {
  plant(scope, WRONG_WRITER, SETTINGS("preset", "fast"), "for other netlists");
}

static void a_false_counter_example_is_not_reported(Scope *scope) {
  simresub_messages messages = {0};
  write_input(scope, 1);
  assert_int_equal(optimize(SETTINGS("preset", "fast"), "seed", "1"), SIMRESUB_OK);
  planted = FALSE_COUNTER_EXAMPLE;
  assert_int_equal(verify(NULL, &messages), SIMRESUB_UNDECIDED);
  planted = NO_FAULT;
  assert_contains(messages.error, "simulation does not confirm");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_skipped_proof_is_refused),
      SCOPED_TEST(a_wrong_dont_care_is_refused),
      SCOPED_TEST(a_wrong_merge_of_regions_is_refused),
      SCOPED_TEST(a_wrong_cell_match_is_refused),
      SCOPED_TEST(a_wrong_writer_is_refused),
      SCOPED_TEST(a_false_counter_example_is_not_reported),
  };
  char folder[] = "/tmp/planted-XXXXXX";
  if (!mkdtemp(folder) || chdir(folder))
    return EXIT_FAILURE;
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  remove("in.aig");
  remove("out.blif");
  remove("proof");
  remove(CELLS);
  return rmdir(folder) || failures;
}
