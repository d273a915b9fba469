// Shrinks a failing case: drops options, then runs of outputs and of gates, ever shorter.
#include "differential/case.h"

#include <string.h>

typedef enum { DROP_SINKS, KEEP_FIRST_FANINS, KEEP_SECOND_FANINS, CUTS } Cut;

// The model with one kind of cut made in the items from `first` up to `end`, less what that frees.
static Model cut_down(Scope *scope, const Model *model, Cut cut, uint32_t first, uint32_t end) {
  Model smaller = model_new(scope, model->sources);
  for (uint32_t i = 0; i < model->sinks.count; i++)
    if (cut != DROP_SINKS || i < first || i >= end)
      vec_push(&smaller.sinks, model->sinks.at[i]);
  smaller.latches = min_u32(model->latches, smaller.sinks.count);
  uint32_t *map = NEW_ZEROED(scope, uint32_t, model_nodes(model)), gates = model->sources + 1;
  bool *needed = NEW_ZEROED(scope, bool, model_nodes(model));
  if (cut == DROP_SINKS)
    first = end = 0;
  for (uint32_t i = 0; i < smaller.sinks.count; i++)
    needed[smaller.sinks.at[i] / 2] = true;
  for (uint32_t i = model->fanins.count; i-- > 0;)
    if (i / 2 < first || i / 2 >= end || i % 2 == (cut == KEEP_SECOND_FANINS))
      needed[model->fanins.at[i] / 2] |= needed[gates + i / 2];
  for (uint32_t node = 0; node < gates; node++)
    map[node] = 2 * node;
  for (uint32_t i = 0; i < model_gates(model); i++) {
    const uint32_t *fanins = model_fanins(model, gates + i);
    if (i >= first && i < end)
      map[gates + i] = model_map(map, fanins[cut == KEEP_SECOND_FANINS]);
    else if (needed[gates + i])
      map[gates + i] = model_and(&smaller, model_map(map, fanins[0]), model_map(map, fanins[1]));
  }
  for (uint32_t i = 0; i < smaller.sinks.count; i++)
    smaller.sinks.at[i] = model_map(map, smaller.sinks.at[i]);
  return smaller;
}

static uint32_t items(const Model *model, Cut cut) {
  return cut == DROP_SINKS ? model->sinks.count : model_gates(model);
}

// Without these a case would take long, depend on the machine, or be timed wrongly.
static bool is_essential(const Setting *setting) {
  return !strcmp(setting->name, "passes") || !strcmp(setting->name, "threads") ||
         !strcmp(setting->name, "time-limit") || !strcmp(setting->name, "wire-delay");
}

void case_shrink(Scope *scope, Case *test, bool (*fails)(const Case *, void *), void *argument) {
  enum { MOST_TRIALS = 3000 };
  for (uint32_t i = test->setting_count; i-- > 0;) {
    Case trial = *test;
    trial.settings[i] = trial.settings[--trial.setting_count];
    if (!is_essential(&test->settings[i]) && fails(&trial, argument))
      *test = trial;
  }
  for (uint32_t trials = 0, before = UINT32_MAX; model_gates(&test->model) < before;) {
    before = model_gates(&test->model);
    for (uint32_t run = before / 2 + 1; run > 0; run /= 2)
      for (Cut cut = 0; cut < CUTS; cut++)
        for (uint32_t at = 0; at < items(&test->model, cut) && trials < MOST_TRIALS; trials++) {
          Scope *own = scope_child(scope);
          Case trial = *test;
          trial.model = cut_down(own, &test->model, cut, at, at + run);
          if (fails(&trial, argument)) {
            *test = trial;
          } else {
            scope_release(own);
            at += run;
          }
        }
  }
}
