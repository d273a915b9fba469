#include "region/crew.h"

// With one random word, the carried patterns fill the half of a signature that is not room.
enum { CARRIED_WORDS = 7 };

Crew *crew_new(Scope *scope, Run *run, uint32_t inputs, const Patterns *given, bool save) {
  uint64_t seed = (uint64_t)run->settings.seed;
  Crew *crew = NEW(scope, Crew);
  crew->scope = scope;
  crew->run = run;
  crew->carried = patterns_new(scope, inputs, 0, random_mix(seed));
  crew->sources = (PatternSources){
      .given = given && given->count ? given : patterns_new(scope, inputs, WORD_BITS, seed),
      .carried = crew->carried,
      .least_words = (uint32_t)(run->settings.signature_bits + WORD_BITS - 1) / WORD_BITS,
      .random_room = !given};
  crew->saved = save ? patterns_copy(scope, crew->sources.given) : NULL;
  crew->workers = workers_new(scope, (unsigned)run->settings.threads, run->control);
  return crew;
}

Workshop *crew_shop(Crew *crew, Scope *scope, unsigned worker, size_t job) {
  const Run *run = crew->run;
  if (!crew->shops[worker])
    crew->shops[worker] =
        workshop_new(scope, worker, run->settings.kernels, run->control, run->trace.scope != NULL);
  crew->shops[worker]->editor->random.state =
      random_at(random_at((uint64_t)run->settings.seed, crew->rounds), job);
  return crew->shops[worker];
}

RegionLoader *crew_loader(Crew *crew, unsigned worker) {
  if (!crew->loaders[worker]) {
    Scope *scope = crew->shops[worker]->scope;
    crew->loaders[worker] = NEW(scope, RegionLoader);
    *crew->loaders[worker] = region_loader_new(scope);
  }
  return crew->loaders[worker];
}

void crew_run(Crew *crew, const char *stage, size_t jobs, Job job, void *argument) {
  Run *run = crew->run;
  control_begin(run->control, stage, jobs);
  crew->sources.unlogged = !crew->carry && !crew->saved;
  workers_run(crew->workers, jobs, job, argument);
  crew->rounds++;
  run->threads = max_u32(run->threads, workers_used(crew->workers));
  for (unsigned worker = 0; worker < WORKERS_MAX; worker++) {
    Workshop *shop = crew->shops[worker];
    if (!shop)
      continue;
    stats_add(&run->stats, &shop->stats);
    shop->stats = (Stats){0};
    trace_take(&run->trace, &shop->trace);
  }
}

Lessons lessons_of(Scope *scope, const Signatures *signatures) {
  Lessons lessons = {vec_new(scope), signatures->opened};
  vec_append(&lessons.log, signatures->log.at, signatures->log.count);
  return lessons;
}

void crew_learn(Crew *crew, const Lessons *lessons) {
  const Vec *log = &lessons->log;
  uint64_t held = crew->sources.given->count + (uint64_t)lessons->opened * WORD_BITS;
  crew->run->patterns = held > crew->run->patterns ? held : crew->run->patterns;
  if (crew->saved)
    patterns_pack_log(crew->saved, log, patterns_words(crew->sources.given), lessons->opened);
  for (uint32_t at = 0; crew->carry && at < log->count; at += 2 + log->at[at + 1]) {
    uint32_t size = log->at[at + 1];
    const Lit *cube = &log->at[at + 2];
    uint32_t column = patterns_first_fit(crew->carried, cube, size, 0);
    if (column < CARRIED_WORDS * WORD_BITS)
      patterns_pack(crew->carried, cube, size, column);
  }
}
