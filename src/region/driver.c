#include "region/driver.h"

#include "opt/sweep/sweep.h"

// With one random word, the carried patterns fill the half of a signature that is not room.
enum { CARRIED_WORDS = 7 };

Driver *driver_new(Scope *scope, Run *run, uint32_t inputs, const Patterns *given, bool save) {
  uint64_t seed = (uint64_t)run->settings.seed;
  Driver *driver = NEW(scope, Driver);
  driver->scope = scope;
  driver->run = run;
  driver->carried = patterns_new(scope, inputs, 0, random_mix(seed));
  driver->sources = (PatternSources){
      .given = given && given->count ? given : patterns_new(scope, inputs, WORD_BITS, seed),
      .carried = driver->carried,
      .least_words = (uint32_t)(run->settings.signature_bits + WORD_BITS - 1) / WORD_BITS,
      .random_room = !given};
  driver->saved = save ? patterns_copy(scope, driver->sources.given) : NULL;
  driver->workers = workers_new(scope, (unsigned)run->settings.threads, run->control);
  return driver;
}

void driver_save_patterns(Driver *driver, Scope *scope, Patterns **saved) {
  if (saved)
    scope_move((*saved = driver->saved)->scope, scope);
}

DriverThread *driver_thread(Driver *driver, Scope *scope, unsigned worker, size_t job) {
  const Run *run = driver->run;
  if (!driver->threads[worker]) {
    DriverThread thread = {
        optimizer_new(scope, worker, run->settings.kernels, run->control, run->trace.scope != NULL),
        region_loader_new(scope), NULL};
    *(driver->threads[worker] = NEW(scope, DriverThread)) = thread;
  }
  driver->threads[worker]->optimizer->editor->random.state =
      random_at(random_at((uint64_t)run->settings.seed, driver->rounds), job);
  return driver->threads[worker];
}

void driver_run(Driver *driver, const char *stage, size_t jobs, Job job, void *argument) {
  Run *run = driver->run;
  control_begin(run->control, stage, jobs);
  workers_run(driver->workers, jobs, job, argument);
  driver->rounds++;
  run->threads = max_u32(run->threads, workers_used(driver->workers));
  for (unsigned worker = 0; worker < WORKERS_MAX; worker++) {
    if (!driver->threads[worker])
      continue;
    Optimizer *optimizer = driver->threads[worker]->optimizer;
    stats_add(&run->stats, &optimizer->stats);
    optimizer->stats = (Stats){0};
    trace_take(&run->trace, &optimizer->trace);
  }
}

SweepSetup driver_sweep_setup(Driver *driver) {
  Run *run = driver->run;
  return (SweepSetup){.sources = &driver->sources,
                      .seed = (uint64_t)run->settings.seed,
                      .kernels = run->settings.kernels,
                      .control = run->control,
                      .workers = driver->workers,
                      .stats = &run->stats,
                      .trace = &run->trace};
}

void driver_keep_counterexamples(Driver *driver, const Vec *log, uint32_t opened, bool carry) {
  uint64_t held = driver->sources.given->count + (uint64_t)opened * WORD_BITS;
  driver->run->patterns = held > driver->run->patterns ? held : driver->run->patterns;
  if (driver->saved)
    patterns_pack_log(driver->saved, log, patterns_words(driver->sources.given), opened);
  for (uint32_t at = 0; carry && at < log->count; at += 2 + log->at[at + 1]) {
    uint32_t size = log->at[at + 1];
    const Lit *cube = &log->at[at + 2];
    uint32_t column = patterns_first_fit(driver->carried, cube, size, 0);
    if (column < CARRIED_WORDS * WORD_BITS)
      patterns_pack(driver->carried, cube, size, column);
  }
}
