// Fails each allocation and each thread start of the public functions in turn. The linker routes
// the library's calls here, CaDiCaL's and zlib's with them; jansson has a hook of its own.
#include "api/simresub.h"
#include "support/files.h"
#include "support/generate.h"

#include <errno.h>
#include <jansson.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Neighbouring allocations unwind through the same code, and the plain build fails every one.
#ifdef __SANITIZE_ADDRESS__
enum { STRIDE = 3 };
#else
enum { STRIDE = 1 };
#endif

static atomic_long requests, doomed, live;

static bool refuse(void) {
  return ++requests == doomed;
}

static void *counted(void *block) {
  live += block != NULL;
  return block;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
char *__real_strdup(const char *text);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void __real_free(void *block);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument);

void *__wrap_malloc(size_t size) {
  return refuse() ? NULL : counted(__real_malloc(size));
}
void *__wrap_calloc(size_t count, size_t size) {
  return refuse() ? NULL : counted(__real_calloc(count, size));
}
char *__wrap_strdup(const char *text) {
  return refuse() ? NULL : counted(__real_strdup(text));
}
int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
  int failure = refuse() ? ENOMEM : __real_posix_memalign(block, alignment, size);
  live += !failure;
  return failure;
}
void __wrap_free(void *block) {
  live -= block != NULL;
  __real_free(block);
}
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument) {
  return refuse() ? EAGAIN : __real_pthread_create(thread, attributes, start, argument);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
  Span aiger;
  const char *path, *format;
  const char *const *settings; // names and values in turn, up to NULL
  const char *reached;         // a key of the report that must be above 0
} Work;

typedef simresub_status (*Operation)(const Work *work, simresub_messages *messages);

// A run may survive a failure, where there is a way round it, but then it must be right.
static void fail_each_allocation(Operation operation, const Work *work) {
  long failures = 0;
  for (long number = 1;; number += STRIDE) {
    simresub_messages messages = {0};
    long before = live;
    requests = 0;
    doomed = number;
    simresub_status status = operation(work, &messages);
    doomed = 0;
    if (live != before || (status != SIMRESUB_OK && status != SIMRESUB_NO_MEMORY))
      fail_msg("allocation %ld: status %d (%s), %ld blocks leaked", number, status, messages.error,
               live - before);
    failures += status == SIMRESUB_NO_MEMORY;
    if (requests < number) {
      assert_int_equal(status, SIMRESUB_OK);
      break;
    }
  }
  assert_true(failures > 0);
}

static simresub_status make_options(simresub_operation operation, const Work *work,
                                    simresub_options **options, simresub_messages *messages) {
  *options = simresub_options_new(operation);
  simresub_status status = *options ? SIMRESUB_OK : SIMRESUB_NO_MEMORY;
  for (const char *const *at = work->settings; *at && !status; at += 2)
    status = simresub_options_set(*options, at[0], at[1], messages);
  return status;
}

static simresub_status finish(const Work *work, simresub_status status, simresub_report *report) {
  assert_true(status ? !report : simresub_report_number(report, work->reached) > 0);
  simresub_report_free(report);
  return status;
}

// For setting up and checking, which are not under test.
static simresub_netlist *parse_safely(Span aiger) {
  long number = doomed, before = requests;
  simresub_netlist *netlist;
  doomed = 0;
  assert_int_equal(simresub_parse_with("in", aiger.at, aiger.size, NULL, &netlist, NULL),
                   SIMRESUB_OK);
  requests = before;
  doomed = number;
  return netlist;
}

static simresub_status optimize(const Work *work, simresub_messages *messages) {
  simresub_netlist *netlist = parse_safely(work->aiger);
  uint32_t gates = simresub_and_count(netlist);
  simresub_options *options;
  simresub_report *report = NULL;
  simresub_status status = make_options(SIMRESUB_OPTIMIZE, work, &options, messages);
  if (!status)
    status = simresub_optimize(netlist, options, &report, messages);
  assert_true(status ? simresub_and_count(netlist) == gates : simresub_and_count(netlist) < gates);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
  return finish(work, status, report);
}

static Span aiger_of(Scope *scope, const Model *model) {
  Span span;
  span.at = model_aiger(scope, model, &span.size);
  return span;
}

static void optimizing_survives(Scope *scope) {
  static const char *const presets[] = {"paper", "fast", "default", "high"};
  Model model = generate_mixture(scope, &(Random){1}, 12, 60);
  for (size_t i = 0; i < COUNT_OF(presets); i++) {
    const char *settings[] = {"preset", presets[i], "passes", "1", "threads", "1", NULL};
    fail_each_allocation(
        optimize, &(Work){aiger_of(scope, &model), .settings = settings, .reached = "regions"});
  }
}

static void optimizing_on_threads_survives(Scope *scope) {
  Model model = generate_mixture(scope, &(Random){2}, 12, 60);
  const char *settings[] = {"passes", "1",    "threads", "3",         "region-size", "20",
                            "verify", "true", "trace",   "/dev/null", NULL};
  fail_each_allocation(
      optimize, &(Work){aiger_of(scope, &model), .settings = settings, .reached = "regions"});
}

// Takes two works, for their netlists.
static simresub_status verify(const Work *work, simresub_messages *messages) {
  simresub_netlist *a = parse_safely(work[0].aiger), *b = parse_safely(work[1].aiger);
  simresub_options *options;
  simresub_report *report = NULL;
  simresub_status status = make_options(SIMRESUB_VERIFY, work, &options, messages);
  if (!status)
    status = simresub_verify(a, b, options, &report, messages);
  simresub_options_free(options);
  simresub_netlist_free(a);
  simresub_netlist_free(b);
  return finish(work, status, report);
}

static void verifying_survives(Scope *scope) {
  Model model = generate_products(scope, 5);
  const char *settings[] = {"matches", "/dev/null", NULL};
  Work work[2] = {{aiger_of(scope, &model), .settings = settings, .reached = "sat_calls"}};
  for (uint32_t i = 0; i < model.sinks.count; i += 2)
    model.sinks.at[i] = model.sinks.at[i + 1];
  work[1].aiger = aiger_of(scope, &model);
  fail_each_allocation(verify, work);
}

static simresub_status convert(const Work *work, simresub_messages *messages) {
  simresub_netlist *netlist;
  simresub_status status = simresub_read(work->path, &netlist, messages);
  if (status) {
    assert_null(netlist);
    return status;
  }
  status = simresub_write(netlist, "out.gz", work->format, messages);
  simresub_netlist_free(netlist);
  if (status) {
    assert_int_equal(access("out.gz", F_OK), -1);
    return status;
  }
  status = simresub_read("out.gz", &netlist, messages);
  simresub_netlist_free(netlist);
  assert_int_equal(remove("out.gz"), 0);
  return status;
}

static void reading_and_writing_survive(Scope *scope) {
  (void)scope;
  static const Work works[] = {{.path = TEST_DATA "properties.aag", .format = "aig"},
                               {.path = TEST_DATA "records.aig", .format = "aag"},
                               {.path = TEST_DATA "adder.blif", .format = "blif"},
                               {.path = TEST_DATA "gates.bench", .format = "bench"},
                               {.path = TEST_DATA "buses.v", .format = "verilog"}};
  char folder[] = "/tmp/allocation-XXXXXX";
  assert_true(mkdtemp(folder) && !chdir(folder));
  for (size_t i = 0; i < COUNT_OF(works); i++)
    fail_each_allocation(convert, &works[i]);
  assert_true(!chdir("/") && !rmdir(folder)); // which a stray file would prevent
}

static simresub_status copy_and_write(const simresub_netlist *netlist,
                                      simresub_messages *messages) {
  simresub_netlist *copy;
  char *text = NULL;
  size_t size;
  simresub_status status = simresub_netlist_copy(netlist, &copy, messages);
  if (!status)
    status = simresub_write_memory(copy, "blif", &text, &size, messages);
  free(text);
  simresub_netlist_free(copy);
  return status;
}

// The work's path is a library's text, or NULL for tables.
static simresub_status map(const Work *work, simresub_messages *messages) {
  simresub_netlist *netlist = parse_safely(work->aiger);
  simresub_library *library = NULL;
  simresub_options *options;
  simresub_status status = make_options(SIMRESUB_OPTIMIZE, work, &options, messages);
  if (!status && work->path)
    status = simresub_library_parse("cells", work->path, strlen(work->path), &library, messages);
  if (!status)
    status = simresub_options_use_library(options, library, messages);
  simresub_library_free(library);
  if (!status)
    status = simresub_optimize(netlist, options, NULL, messages);
  simresub_options_free(options);
  assert_int_equal(simresub_mapped_node_count(netlist) > 0, !status);
  if (!status)
    status = copy_and_write(netlist, messages);
  simresub_netlist_free(netlist);
  return status;
}

// Goes on from a mapped start, through a round that maps its regions again.
static simresub_status map_again(const Work *work, simresub_messages *messages) {
  simresub_netlist *netlist = parse_safely(work->aiger);
  simresub_options *options;
  simresub_report *report = NULL;
  simresub_status status = make_options(SIMRESUB_OPTIMIZE, work, &options, messages);
  uint32_t nodes = simresub_mapped_node_count(netlist);
  if (!status)
    status = simresub_optimize(netlist, options, &report, messages);
  assert_true(status ? simresub_mapped_node_count(netlist) == nodes
                     : simresub_mapped_node_count(netlist) < nodes);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
  return finish(work, status, report);
}

static void improving_a_mapping_survives(Scope *scope) {
  (void)scope;
  static const char tables[] = ".model m\n.inputs a b c d e\n.outputs y z\n"
                               ".names a b s\n11 1\n.names s c t\n10 1\n01 1\n"
                               ".names t d u\n00 0\n.names u e y\n11 1\n"
                               ".names a c v\n11 1\n.names v b y z\n11- 1\n--1 1\n.end\n";
  const char *settings[] = {"lut",         "3", "passes", "2",    "threads", "2",
                            "region-size", "2", "verify", "true", NULL};
  fail_each_allocation(map_again, &(Work){span_of(tables), .settings = settings,
                                          .reached = "phases.mapped_resub.runs"});
}

static void mapping_survives(Scope *scope) {
  static const char cells[] = "GATE INV 1 Y=!A; PIN * INV 1 9 1 0 1 0\n"
                              "GATE NOR 2 Y=!(A+B); PIN * INV 1 9 1 0 1 0\n"
                              "GATE NAND 2 Y=!(A*B); PIN * INV 1 9 1 0 1 0\n";
  Model model = generate_mixture(scope, &(Random){3}, 8, 30);
  const char *for_tables[] = {"lut", "4", "passes", "1", "threads", "1", NULL};
  const char *for_cells[] = {"dont-use", "NOR", "preset", "fast", "passes", "2",
                             "threads",  "1",   "verify", "true", NULL};
  fail_each_allocation(map, &(Work){aiger_of(scope, &model), .settings = for_tables});
  fail_each_allocation(map, &(Work){aiger_of(scope, &model), cells, .settings = for_cells});
}

int main(void) {
  json_set_alloc_funcs(malloc, free);
  setenv("HWLOC_SYNTHETIC", "pu:4", true); // far quicker to load than the real topology
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(reading_and_writing_survive),
      SCOPED_TEST(optimizing_survives),
      SCOPED_TEST(optimizing_on_threads_survives),
      SCOPED_TEST(verifying_survives),
      SCOPED_TEST(mapping_survives),
      SCOPED_TEST(improving_a_mapping_survives),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
