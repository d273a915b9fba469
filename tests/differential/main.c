// The differential tester. Cases run in a child process, so that a crash or a hang is shrunk like
// any other failure.
#include "differential/case.h"
#include "differential/mapped.h"

#include <getopt.h>
#include <glob.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, HANG_SECONDS = 300, FAULT_SIZE = 128, DECIMAL = 10 };

static const char USAGE[] =
    "usage: differential [--cases N] [--first N] [--seed N] [--abc PROGRAM] [--threaded]\n"
    "                    [--preset NAME] [--reach] [SAMPLE FILES OR FOLDERS]\n";

// What the child leaves for its parent.
typedef struct {
  uint64_t number;
  char fault[FAULT_SIZE];
  Tally tally;
} Outcome;

typedef struct {
  Scope *scope;
  Campaign campaign;
  uint64_t first, cases;
  bool must_reach;
  Outcome *outcome;
  char fault[FAULT_SIZE]; // the one being shrunk
} Tester;

static bool passes(Tester *tester, Scope *scope, const Case *test) {
  alarm(HANG_SECONDS);
  const char *fault = case_check(scope, &tester->campaign, test, &tester->outcome->tally);
  if (fault)
    snprintf(tester->outcome->fault, FAULT_SIZE, "%s", fault);
  return !fault;
}

static void print_settings(const Case *test) {
  for (const Setting *at = test->settings; at < test->settings + test->setting_count; at++)
    printf(" --%s=%s", at->name, at->value);
  putchar('\n');
  fflush(stdout);
}

static bool all_pass(Tester *tester) {
  bool passed = true;
  for (uint64_t i = 0; i < tester->cases && passed; i++) {
    Scope *scope = scope_child(tester->scope);
    Case test = case_make(scope, &tester->campaign, tester->outcome->number = tester->first + i);
    clock_t start = clock();
    passed = passes(tester, scope, &test);
    if (clock() - start > CLOCKS_PER_SEC) {
      printf("case %" PRIu64 ", of %u gates, was slow:", tester->first + i,
             model_gates(&test.model));
      print_settings(&test);
    }
    scope_release(scope);
  }
  return passed;
}

// Runs one case in silence, or with NULL all of them.
static bool child_passes(Tester *tester, const Case *test) {
  snprintf(tester->outcome->fault, FAULT_SIZE, "it crashed, hung or leaked");
  fflush(NULL);
  pid_t child = fork();
  if (!child && !test)
    exit(!all_pass(tester));
  if (!child)
    _exit(!freopen("/dev/null", "w", stderr) || !passes(tester, tester->scope, test));
  int status;
  return waitpid(child, &status, 0) == child && !status;
}

static bool fails_alike(const Case *test, void *argument) {
  Tester *tester = argument;
  return !child_passes(tester, test) && !strcmp(tester->outcome->fault, tester->fault);
}

static void report_failure(Tester *tester) {
  uint64_t number = tester->outcome->number;
  memcpy(tester->fault, tester->outcome->fault, FAULT_SIZE);
  Case test = case_make(tester->scope, &tester->campaign, number);
  printf("case %" PRIu64 ", of %u gates: %s\n", number, model_gates(&test.model), tester->fault);
  if (fails_alike(&test, tester))
    case_shrink(tester->scope, &test, fails_alike, tester);
  else
    puts("it does not fail a second time");
  char path[PATH_MAX];
  snprintf(path, sizeof path, "failure-%" PRIu64 "-%" PRIu64 ".aig", tester->campaign.seed, number);
  if (!model_save(tester->scope, &test.model, test.times.ports, path))
    perror(path);
  if (test.library)
    printf("cells.lib:\n%s", library_make(tester->scope, test.library).text);
  if (test.times.tables)
    printf("tables.lut:\n%s", tables_text(tester->scope, test.times.tables));
  printf("with %u gates: simresub optimize %s -o out.blif%s", model_gates(&test.model), path,
         test.library        ? " --library cells.lib"
         : test.times.tables ? " --lut-library tables.lut"
                             : "");
  print_settings(&test);
}

static bool report_success(const Tester *tester) {
#define X(id, text) text,
  static const char *const texts[] = {REACHES(X)};
#undef X
  const Tally *tally = &tester->outcome->tally;
  bool reached = true;
  printf("%" PRIu64 " cases passed, with digest %016" PRIx64 "\n", tester->cases, tally->digest);
  for (int i = 0; i < REACH_COUNT; i++) {
    printf("%8" PRIu64 " %s\n", tally->reached[i], texts[i]);
    reached &= tally->reached[i] || (i == REACH_ABC && !tester->campaign.abc) || i == REACH_STOPPED;
  }
  return reached || !tester->must_reach;
}

static bool add_sample(Tester *tester, const char *path) {
  Campaign *campaign = &tester->campaign;
  simresub_netlist *netlist;
  if (simresub_read(path, &netlist, NULL))
    return false;
  RESIZE(tester->scope, campaign->samples, campaign->sample_count + 1);
  campaign->samples[campaign->sample_count++] = model_of_netlist(tester->scope, netlist);
  simresub_netlist_free(netlist);
  return true;
}

// A folder may hold other files too.
static bool add_samples(Tester *tester, const char *path) {
  char pattern[PATH_MAX];
  snprintf(pattern, sizeof pattern, "%s/*", path);
  glob_t found;
  if (glob(pattern, 0, NULL, &found))
    return add_sample(tester, path);
  bool any = false;
  for (size_t i = 0; i < found.gl_pathc; i++)
    any |= add_sample(tester, found.gl_pathv[i]);
  globfree(&found);
  return any;
}

static bool parse_number(const char *text, uint64_t *number) {
  char *end;
  *number = strtoull(text, &end, DECIMAL);
  return end != text && !*end;
}

static bool parse(Tester *tester, int count, char **words) {
  static const struct option options[] = {
      {"cases", required_argument, NULL, 'c'},  {"first", required_argument, NULL, 'f'},
      {"seed", required_argument, NULL, 's'},   {"abc", required_argument, NULL, 'a'},
      {"preset", required_argument, NULL, 'p'}, {"threaded", no_argument, NULL, 't'},
      {"reach", no_argument, NULL, 'r'},        {0}};
  for (int option; (option = getopt_long(count, words, "", options, NULL)) != -1;) {
    if (option == 'a')
      tester->campaign.abc = optarg;
    else if (option == 'p')
      tester->campaign.preset = optarg;
    else if (option == 't')
      tester->campaign.threaded = true;
    else if (option == 'r')
      tester->must_reach = true;
    else if (option == '?' || !parse_number(optarg, option == 'c'   ? &tester->cases
                                                    : option == 'f' ? &tester->first
                                                                    : &tester->campaign.seed))
      return false;
  }
  for (int i = optind; i < count; i++)
    if (!add_samples(tester, words[i])) {
      fprintf(stderr, "differential: no netlist in %s\n", words[i]);
      return false;
    }
  return true;
}

int main(int count, char **words) {
  Tester tester = {.scope = scope_new(), .campaign.seed = 1, .cases = 1000};
  tester.outcome =
      mmap(NULL, sizeof(Outcome), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  // Reading the real topology would take longer than a case does.
  setenv("HWLOC_SYNTHETIC", "pu:8", false);
  int status = EXIT_FAILURE;
  if (tester.outcome == MAP_FAILED || !parse(&tester, count, words)) {
    fputs(USAGE, stderr);
    status = EXIT_USAGE;
  } else if (!child_passes(&tester, NULL)) {
    report_failure(&tester);
  } else if (report_success(&tester)) {
    status = EXIT_SUCCESS;
  }
  scope_release(tester.scope);
  return status;
}
