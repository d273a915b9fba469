// A pool of threads that runs numbered jobs. The calling thread is worker 0. The machine's
// topology is read, and threads are started, only once there is more than one job to run.
#pragma once

#include "base/control.h"
#include "base/scope.h"

typedef struct Workers Workers;

// `scope` belongs to the worker and lives as long as the pool, so jobs can keep state in it.
typedef void (*Job)(Scope *scope, unsigned worker, size_t job, void *argument);

enum { WORKERS_MAX = 1024 };

// With 0 threads, as many as the process has cores for. The pool ends with `scope`.
Workers *workers_new(Scope *scope, unsigned threads, Control *control);
// How many workers a run with enough jobs would use.
unsigned workers_available(Workers *workers);
// The most workers that any run so far has used; at least 1.
unsigned workers_used(const Workers *workers);
// Starts jobs in order and returns when all have ended, polling the control while it waits. If a
// job fails, only earlier ones are still started, and the failure of the first job that fails is
// raised again in the pool's scope.
void workers_run(Workers *workers, size_t jobs, Job job, void *argument);
