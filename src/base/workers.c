#include "base/workers.h"

#include "base/clock.h"
#include "base/topology.h"

#include <signal.h>
#include <string.h>

enum {
  // The default follows `ulimit -s`: it may be tiny, or waste a limited address space.
  STACK_BYTES = 1 << 20,
  POLL_NANOSECONDS = NANOSECONDS_PER_SECOND / 100,
  // About what a job reads of the data that it shares with its neighbours.
  JOB_SHARED_BYTES = 1 << 20,
  // A claim is at most this fraction of a worker's share of what is left, so all end together.
  CLAIMS_PER_WORKER = 4,
};

typedef struct {
  Workers *pool;
  Scope *scope; // a root, since a tree of scopes serves one thread at a time
  unsigned index;
  size_t job;
  pthread_t thread;
} Worker;

struct Workers {
  Scope *scope;
  Control *control;
  Topology *topology;
  unsigned threads, started, used;
  size_t longest_claim;

  pthread_mutex_t lock; // guards all below
  pthread_cond_t has_work, is_idle;
  Job function;
  void *argument;
  size_t next, jobs, failed_job;
  unsigned active, busy; // workers that may take part in this run, and that are in a job
  bool closing;
  Error error;

  Worker *members[WORKERS_MAX];
};

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static void run_job(Scope *scope, void *argument) {
  const Worker *worker = argument;
  worker->pool->function(scope, worker->index, worker->job, worker->pool->argument);
}

static bool can_claim(const Workers *pool, const Worker *worker) {
  return worker->index < pool->active && pool->next < pool->jobs && !pool->error.status;
}

static bool precedes_failures(const Workers *pool, size_t job) {
  return !pool->error.status || job < pool->failed_job;
}

// Called with the lock held.
static void work(Workers *pool, Worker *worker) {
  while (can_claim(pool, worker)) {
    size_t share = (pool->jobs - pool->next) / pool->active / CLAIMS_PER_WORKER;
    worker->job = pool->next;
    size_t end = pool->next += share ? smaller(share, pool->longest_claim) : 1;
    pool->busy++;
    for (; worker->job < end && precedes_failures(pool, worker->job); worker->job++) {
      Error error;
      pthread_mutex_unlock(&pool->lock);
      Status status = scope_try(worker->scope, run_job, worker, &error);
      pthread_mutex_lock(&pool->lock);
      if (status && precedes_failures(pool, worker->job)) {
        pool->error = error;
        pool->failed_job = worker->job;
      }
    }
    pool->busy--;
  }
}

static void *serve(void *argument) {
  Worker *worker = argument;
  Workers *pool = worker->pool;
  pthread_mutex_lock(&pool->lock);
  while (!pool->closing) {
    work(pool, worker);
    if (!pool->busy)
      pthread_cond_signal(&pool->is_idle);
    pthread_cond_wait(&pool->has_work, &pool->lock);
  }
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

// A thread inherits its mask. Workers take only the signals of their own faults, and a profiler's.
static int start_thread(Worker *worker) {
  static const int own_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGPROF};
  sigset_t blocked, before;
  sigfillset(&blocked);
  for (size_t i = 0; i < sizeof own_signals / sizeof *own_signals; i++)
    sigdelset(&blocked, own_signals[i]);
  pthread_attr_t attributes;
  int failure = pthread_attr_init(&attributes);
  if (failure)
    return failure;
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  failure = pthread_create(&worker->thread, &attributes, serve, worker);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  return failure;
}

// The first worker is the caller, whose thread is not the pool's to start or to bind.
static void add_worker(Workers *pool) {
  Worker *worker = NEW(pool->scope, Worker);
  *worker = (Worker){.pool = pool, .scope = scope_new(), .index = pool->started};
  if (!worker->scope)
    scope_fail(pool->scope, STATUS_NO_MEMORY, "out of memory");
  if (worker->index) {
    int failure = start_thread(worker);
    if (failure) {
      scope_release(worker->scope);
      scope_fail(pool->scope, STATUS_NO_MEMORY, "cannot start thread %u: %s", worker->index + 1,
                 strerror(failure));
    }
    topology_move_away(pool->topology, worker->thread);
    int node = topology_node_for(pool->topology, worker->index, pool->threads);
    if (node != TOPOLOGY_ANY_NODE)
      (void)topology_bind(pool->topology, worker->thread, node); // Unbound works too.
  }
  pool->members[pool->started++] = worker;
}

static void close_pool(void *argument) {
  Workers *pool = argument;
  pthread_mutex_lock(&pool->lock);
  pool->closing = true;
  pthread_cond_broadcast(&pool->has_work);
  pthread_mutex_unlock(&pool->lock);
  for (unsigned i = 0; i < pool->started; i++) {
    if (i)
      pthread_join(pool->members[i]->thread, NULL);
    scope_release(pool->members[i]->scope);
  }
  pthread_cond_destroy(&pool->has_work);
  pthread_cond_destroy(&pool->is_idle);
  pthread_mutex_destroy(&pool->lock);
}

Workers *workers_new(Scope *scope, unsigned threads, Control *control) {
  Workers *pool = NEW(scope, Workers);
  *pool = (Workers){.scope = scope,
                    .control = control,
                    .threads = (unsigned)smaller(threads, WORKERS_MAX),
                    .used = 1,
                    .longest_claim = 1,
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .has_work = PTHREAD_COND_INITIALIZER,
                    .is_idle = PTHREAD_COND_INITIALIZER};
  scope_defer(scope, close_pool, pool);
  return pool;
}

unsigned workers_used(const Workers *workers) {
  return workers->used;
}

// Where workers share one cache, it holds what neighbouring jobs read, whoever runs them. Where the
// cache is split, each worker takes as many neighbours as its part can hold.
static void fit_to_machine(Workers *pool) {
  pool->topology = topology_load(pool->scope);
  if (!pool->threads)
    pool->threads = (unsigned)smaller(topology_cpus(pool->topology), WORKERS_MAX);
  size_t neighbours = topology_split_cache_bytes(pool->topology) / JOB_SHARED_BYTES;
  pool->longest_claim = neighbours ? neighbours : 1;
}

unsigned workers_available(Workers *workers) {
  if (workers->threads != 1 && !workers->topology)
    fit_to_machine(workers);
  return workers->threads;
}

// Called with the lock held, which the progress function must not be.
static void wait_until_idle(Workers *pool) {
  while (pool->busy) {
    uint64_t end = clock_nanoseconds() + POLL_NANOSECONDS;
    struct timespec until = {(time_t)(end / NANOSECONDS_PER_SECOND),
                             (long)(end % NANOSECONDS_PER_SECOND)};
    pthread_cond_clockwait(&pool->is_idle, &pool->lock, CLOCK_MONOTONIC, &until);
    pthread_mutex_unlock(&pool->lock);
    (void)control_stopped(pool->control);
    pthread_mutex_lock(&pool->lock);
  }
}

void workers_run(Workers *workers, size_t jobs, Job job, void *argument) {
  if (!jobs)
    return;
  unsigned active = jobs > 1 ? (unsigned)smaller(jobs, workers_available(workers)) : 1;
  while (workers->started < active)
    add_worker(workers);
  if (active > workers->used)
    workers->used = active;

  pthread_mutex_lock(&workers->lock);
  workers->function = job;
  workers->argument = argument;
  workers->next = 0;
  workers->jobs = jobs;
  workers->active = active;
  workers->error.status = STATUS_OK;
  if (active > 1)
    pthread_cond_broadcast(&workers->has_work);
  work(workers, workers->members[0]);
  wait_until_idle(workers);
  pthread_mutex_unlock(&workers->lock);
  if (workers->error.status)
    scope_fail(workers->scope, workers->error.status, "%s", workers->error.message);
}
