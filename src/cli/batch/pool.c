#include "cli/batch/pool.h"

#include "cli/bar.h"
#include "cli/batch/file.h"
#include "cli/batch/memory.h"
#include "cli/progress.h"
#include "cli/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

// A bar is redrawn as often as the eye can follow, and a log gets a line now and then.
static const double BAR_SECONDS = 0.1, LOG_SECONDS = 5;
enum { LABEL_SIZE = 48 };

typedef struct {
  pid_t process; // 0 if the slot is free
  size_t job;
  unsigned threads;
  uint64_t memory;
  FileResult result;
} Slot;

typedef struct {
  const Batch *batch;
  Outcome *outcomes;
  Slot *slots; // shared with the processes
  size_t started, ended;
  unsigned threads;                // in use
  uint64_t memory;                 // promised
  double all_bytes, pending_bytes; // of all files, and of those that have not ended
  sigset_t signals;                // blocked, and waited for
  double start, shown;
  bool stopping;
} Pool;

static double weight_of(const Job *job) {
  return (double)job->bytes + 1;
}

static _Noreturn void run_child(const Pool *pool, Slot *slot, pid_t parent) {
  // No file is written behind the back of a run that follows kill -9.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
    _exit(EXIT_RESOURCES);
  Progress progress;
  const Job *job = &pool->batch->plan->jobs[slot->job];
  progress_watch_file(&progress, pool->batch->arguments, job->input);
  sigprocmask(SIG_UNBLOCK, &pool->signals, NULL);
  file_run(pool->batch, job, slot->threads, &slot->result);
  _exit(EXIT_DONE);
}

// A file gets the share of the cores that it has of the remaining work. So many files get one
// each, and a file that outweighs the rest, or is the last, gets them all.
static unsigned threads_for(const Pool *pool, const Job *job) {
  const Batch *batch = pool->batch;
  if (batch->threads)
    return batch->threads;
  unsigned share = (unsigned)(batch->cores * weight_of(job) / pool->pending_bytes + 0.5);
  unsigned even = batch->cores / batch->jobs;
  unsigned idle = batch->cores > pool->threads ? batch->cores - pool->threads : 0;
  share = share > even ? share : even;
  share = share < idle ? share : idle;
  return share ? share : 1;
}

// Returns false if the next file has to wait for another to end.
static bool start_next(Pool *pool) {
  const Batch *batch = pool->batch;
  size_t running = pool->started - pool->ended;
  if (pool->stopping || pool->started == batch->plan->count || running == batch->jobs)
    return false;
  const Job *job = &batch->plan->jobs[pool->started];
  unsigned threads = threads_for(pool, job);
  uint64_t memory = memory_estimate(job, threads);
  // A file that would exceed the budget by itself runs alone.
  if (running && (pool->threads + threads > batch->cores || pool->memory + memory > batch->memory))
    return false;

  Slot *slot = pool->slots;
  while (slot->process)
    slot++;
  *slot = (Slot){.job = pool->started, .threads = threads, .memory = memory};
  pid_t parent = getpid(), process = fork();
  if (process == 0)
    run_child(pool, slot, parent);
  if (process < 0 && !running)
    die(EXIT_RESOURCES, "cannot start a process: %s", strerror(errno));
  if (process < 0)
    return false;
  slot->process = process;
  pool->started++;
  pool->threads += threads;
  pool->memory += memory;
  return true;
}

static char *error_of(const Job *job, const FileResult *result, int status) {
  if (result->complete) {
    bool named = strstr(result->error, job->input);
    return format_text("%s%s%s", named ? "" : job->input, named ? "" : ": ", result->error);
  }
  if (WIFSIGNALED(status))
    return format_text("%s: its process was ended by signal %d (%s)", job->input, WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
  return format_text("%s: its process exited with status %d", job->input, WEXITSTATUS(status));
}

static void end_slot(Pool *pool, Slot *slot, int status) {
  const Job *job = &pool->batch->plan->jobs[slot->job];
  const FileResult *result = &slot->result;
  Outcome *outcome = &pool->outcomes[slot->job];
  *outcome = (Outcome){result->complete ? result->status : FILE_FAILED, .record = result->record,
                       .threads = slot->threads};
  if (outcome->status == FILE_FAILED) {
    outcome->error = error_of(job, result, status);
    complain("%s", outcome->error);
  } else if (pool->batch->arguments->switches[SWITCH_VERBOSE]) {
    complain("%s: %s", job->input, file_status_name(outcome->status));
  }
  slot->process = 0;
  pool->ended++;
  pool->threads -= slot->threads;
  pool->memory -= slot->memory;
  pool->pending_bytes -= weight_of(job);
}

static void reap(Pool *pool) {
  int status;
  for (pid_t process; (process = waitpid(-1, &status, WNOHANG)) > 0;)
    for (unsigned i = 0; i < pool->batch->jobs; i++)
      if (pool->slots[i].process == process)
        end_slot(pool, &pool->slots[i], status);
}

static void pass_on(Pool *pool, int number) {
  if (!pool->stopping)
    complain("interrupted; running files are written as they are, and the next run redoes them");
  pool->stopping = true;
  for (unsigned i = 0; i < pool->batch->jobs; i++)
    if (pool->slots[i].process)
      kill(pool->slots[i].process, number);
}

static void show_progress(Pool *pool, bool bar) {
  double now = progress_clock(), done = 1 - pool->pending_bytes / pool->all_bytes;
  if (pool->batch->arguments->switches[SWITCH_QUIET] ||
      now < pool->shown + (bar ? BAR_SECONDS : LOG_SECONDS))
    return;
  pool->shown = now;
  char label[LABEL_SIZE];
  snprintf(label, sizeof label, "%zu/%zu files", pool->ended, pool->batch->plan->count);
  if (bar)
    bar_draw(label, done, now - pool->start, "");
  else
    say(stderr, "%s, %.0f%% by size, %.0f s", label, 100 * done, now - pool->start);
}

void pool_run(const Batch *batch, Outcome *outcomes) {
  Pool pool = {batch, outcomes, .start = progress_clock(), .shown = -LOG_SECONDS};
  size_t slot_bytes = batch->jobs * sizeof(Slot);
  pool.slots = mmap(NULL, slot_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  allocated(pool.slots == MAP_FAILED ? NULL : pool.slots);
  for (size_t i = 0; i < batch->plan->count; i++)
    pool.all_bytes = pool.pending_bytes += weight_of(&batch->plan->jobs[i]);

  signal(SIGCHLD, SIG_DFL); // Were it ignored, there would be no children to wait for.
  sigemptyset(&pool.signals);
  sigaddset(&pool.signals, SIGCHLD);
  sigaddset(&pool.signals, SIGINT);
  sigaddset(&pool.signals, SIGTERM);
  sigprocmask(SIG_BLOCK, &pool.signals, NULL);

  const struct timespec tick = {.tv_nsec = (long)(BAR_SECONDS * 1e9)};
  bool bar = bar_possible() && !batch->arguments->switches[SWITCH_VERBOSE];
  for (;;) {
    while (start_next(&pool))
      continue;
    if (pool.ended == pool.started)
      break;
    show_progress(&pool, bar);
    int number = sigtimedwait(&pool.signals, NULL, &tick);
    if (number == SIGINT || number == SIGTERM)
      pass_on(&pool, number);
    reap(&pool);
  }
  bar_erase();
  munmap(pool.slots, slot_bytes);
}
