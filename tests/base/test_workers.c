#include "base/allowance.h"
#include "base/workers.h"

#include <dlfcn.h>
#include <sched.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmocka.h>

enum { MAX_JOBS = 300, MAX_THREADS = 8 };

typedef struct {
  Scope *scope;
  Control control;
  Workers *workers;
  Error error;
  Job job;
  size_t jobs;
  atomic_uint arrived;
  unsigned runs[MAX_JOBS], worker_of[MAX_JOBS];
  Scope *scope_of[MAX_THREADS];
  sigset_t mask_of[MAX_THREADS];
} Fixture;

static int set_up(void **state) {
  Scope *scope = scope_new();
  Fixture *fixture = *state = NEW(scope, Fixture);
  fixture->scope = scope;
  control_init(&fixture->control, 0, NULL, NULL);
  return 0;
}

static int tear_down(void **state) {
  scope_release(((Fixture *)*state)->scope);
  return unsetenv("HWLOC_SYNTHETIC");
}

static Fixture *with_pool(void **state, unsigned threads) {
  Fixture *fixture = *state;
  fixture->workers = workers_new(fixture->scope, threads, &fixture->control);
  return fixture;
}

static void call_pool(Scope *scope, void *argument) {
  (void)scope;
  Fixture *fixture = argument;
  workers_run(fixture->workers, fixture->jobs, fixture->job, fixture);
}

static Status run(Fixture *fixture, size_t jobs, Job job) {
  fixture->jobs = jobs;
  fixture->job = job;
  fixture->arrived = 0;
  memset(fixture->runs, 0, sizeof fixture->runs);
  return scope_try(fixture->scope, call_pool, fixture, &fixture->error);
}

static void record(Scope *scope, unsigned worker, size_t job, void *argument) {
  Fixture *fixture = argument;
  fixture->runs[job]++;
  fixture->worker_of[job] = worker;
  fixture->scope_of[worker] = scope;
  pthread_sigmask(SIG_BLOCK, NULL, &fixture->mask_of[worker]);
  (void)NEW(scope, int);
}

// Holds its worker until as many jobs have started as there are workers.
static void meet(Scope *scope, unsigned worker, size_t job, void *argument) {
  Fixture *fixture = argument;
  record(scope, worker, job, argument);
  fixture->arrived++;
  while (fixture->arrived < workers_used(fixture->workers))
    sched_yield();
}

static void each_job_runs_once(void **state) {
  for (unsigned threads = 1; threads <= MAX_THREADS; threads *= 2) {
    Fixture *fixture = with_pool(state, threads);
    for (size_t jobs = 0; jobs < MAX_JOBS; jobs++) {
      assert_int_equal(run(fixture, jobs, record), STATUS_OK);
      for (size_t job = 0; job < MAX_JOBS; job++)
        assert_int_equal(fixture->runs[job], job < jobs);
      assert_int_equal(workers_used(fixture->workers), jobs > threads ? threads : jobs ? jobs : 1);
    }
  }
}

static void workers_keep_their_scopes_and_leave_signals_to_the_caller(void **state) {
  Fixture *fixture = with_pool(state, 3);
  assert_int_equal(run(fixture, 3, meet), STATUS_OK);
  Scope *first[] = {fixture->scope_of[0], fixture->scope_of[1], fixture->scope_of[2]};
  assert_int_equal(run(fixture, 3, meet), STATUS_OK);
  for (unsigned worker = 0; worker < 3; worker++) {
    assert_ptr_equal(fixture->scope_of[worker], first[worker]);
    assert_ptr_not_equal(fixture->scope_of[worker], fixture->scope_of[(worker + 1) % 3]);
    assert_int_equal(sigismember(&fixture->mask_of[worker], SIGINT), worker > 0);
    assert_int_equal(sigismember(&fixture->mask_of[worker], SIGTERM), worker > 0);
    assert_false(sigismember(&fixture->mask_of[worker], SIGPROF));
  }
}

static void meet_and_fail(Scope *scope, unsigned worker, size_t job, void *argument) {
  meet(scope, worker, job, argument);
  scope_fail(scope, STATUS_BAD_INPUT, "job %zu", job);
}

static void the_first_failure_ends_the_run_but_not_the_pool(void **state) {
  for (unsigned threads = 1; threads <= 4; threads++) {
    Fixture *fixture = with_pool(state, threads);
    assert_int_equal(run(fixture, MAX_JOBS, meet_and_fail), STATUS_BAD_INPUT);
    assert_string_equal(fixture->error.message, "job 0");
    assert_int_equal(fixture->arrived, threads);
    assert_int_equal(run(fixture, MAX_JOBS, record), STATUS_OK);
    assert_int_equal(fixture->runs[MAX_JOBS - 1], 1);
  }
}

static bool cancel(void *user, const char *stage, double done) {
  (void)user, (void)stage, (void)done;
  return false;
}

// Only the caller's thread reports progress, so only its polling can stop the other worker.
static void wait_for_stop(Scope *scope, unsigned worker, size_t job, void *argument) {
  meet(scope, worker, job, argument);
  while (worker && !control_stopped(&((Fixture *)argument)->control))
    sched_yield();
}

static void the_caller_polls_while_it_waits(void **state) {
  Fixture *fixture = with_pool(state, 2);
  control_init(&fixture->control, 10, cancel, NULL);
  assert_int_equal(run(fixture, 2, wait_for_stop), STATUS_OK);
  assert_int_equal(fixture->control.stop, STOP_CANCELLED);
}

static void the_machine_sets_the_default_count(void **state) {
  assert_int_equal(setenv("HWLOC_SYNTHETIC", "numa:2 core:3 pu:1", 1), 0);
  Fixture *fixture = with_pool(state, 0);
  assert_int_equal(run(fixture, 1, meet), STATUS_OK);
  assert_int_equal(workers_used(fixture->workers), 1);
  assert_int_equal(run(fixture, MAX_JOBS, meet), STATUS_OK);
  assert_int_equal(workers_used(fixture->workers), allowance_cpus("") < 6 ? allowance_cpus("") : 6);
}

static void split_caches_keep_neighbours_together(void **state) {
  assert_int_equal(setenv("HWLOC_SYNTHETIC", "l3:2(size=8388608) core:2 pu:1", 1), 0);
  Fixture *fixture = with_pool(state, 2);
  assert_int_equal(run(fixture, MAX_JOBS, meet), STATUS_OK);
  for (size_t job = 0; job < MAX_JOBS; job++)
    assert_int_equal(fixture->runs[job], 1);
  for (size_t job = 1; job < 8; job++)
    assert_int_equal(fixture->worker_of[job] == fixture->worker_of[0], job < 4);
}

// Job 4 starts the second worker's claim, and fails while the first is still at job 0.
static void fail_late_and_early(Scope *scope, unsigned worker, size_t job, void *argument) {
  Fixture *fixture = argument;
  record(scope, worker, job, argument);
  if (job == 4)
    fixture->arrived++;
  while (!fixture->arrived)
    sched_yield();
  if (job == 3 || job == 4)
    scope_fail(scope, STATUS_BAD_INPUT, "job %zu", job);
}

static void a_failure_does_not_hide_that_of_an_earlier_neighbour(void **state) {
  assert_int_equal(setenv("HWLOC_SYNTHETIC", "l3:2(size=8388608) core:2 pu:1", 1), 0);
  Fixture *fixture = with_pool(state, 2);
  for (int repeat = 0; repeat < 20; repeat++) {
    assert_int_equal(run(fixture, MAX_JOBS, fail_late_and_early), STATUS_BAD_INPUT);
    assert_string_equal(fixture->error.message, "job 3");
    assert_int_equal(fixture->runs[5], 0);
  }
}

static rlim_t address_space_in_use(void) {
  char pages[64];
  FILE *file = fopen("/proc/self/statm", "r");
  assert_true(file && fgets(pages, sizeof pages, file) && !fclose(file));
  return strtoul(pages, NULL, 10) * (rlim_t)getpagesize();
}

static void a_thread_that_cannot_start_is_a_lack_of_memory(void **state) {
  if (dlsym(RTLD_DEFAULT, "__sanitizer_print_stack_trace"))
    skip(); // Sanitizers abort when their own memory runs out.
  Fixture *fixture = with_pool(state, WORKERS_MAX);
  assert_int_equal(run(fixture, 2, meet), STATUS_OK);
  struct rlimit before;
  assert_int_equal(getrlimit(RLIMIT_AS, &before), 0);
  struct rlimit tight = {address_space_in_use() + (16 << 20), before.rlim_max};
  assert_int_equal(setrlimit(RLIMIT_AS, &tight), 0);
  Status few = run(fixture, MAX_THREADS, record), many = run(fixture, MAX_JOBS, record);
  assert_int_equal(setrlimit(RLIMIT_AS, &before), 0);
  assert_int_equal(few, STATUS_OK);
  assert_int_equal(many, STATUS_NO_MEMORY);
  assert_int_equal(fixture->runs[0], 0);
  assert_int_equal(run(fixture, 2, record), STATUS_OK);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
  const struct CMUnitTest tests[] = {
      TEST(each_job_runs_once),
      TEST(workers_keep_their_scopes_and_leave_signals_to_the_caller),
      TEST(the_first_failure_ends_the_run_but_not_the_pool),
      TEST(the_caller_polls_while_it_waits),
      TEST(the_machine_sets_the_default_count),
      TEST(split_caches_keep_neighbours_together),
      TEST(a_failure_does_not_hide_that_of_an_earlier_neighbour),
      TEST(a_thread_that_cannot_start_is_a_lack_of_memory),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
