#include "io/nets/hierarchy.h"

#include "io/nets/calls.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"

// Setting up an instance takes about as long as reading this much text.
enum { INSTANCE_BYTES = 256 };

Hierarchy hierarchy_new(const Source *source, const char *word) {
  Scope *scope = source->scope;
  return (Hierarchy){source, word, .names = names_new(scope), vec_new(scope), vec_new(scope)};
}

static uint32_t model_count(const Hierarchy *hierarchy) {
  return names_count(&hierarchy->names);
}

static uint32_t call_count(const Hierarchy *hierarchy) {
  return hierarchy->calls.count / 2;
}

Model *hierarchy_add_model(Hierarchy *hierarchy, Span name, const char *body) {
  const Source *source = hierarchy->source;
  uint32_t index = model_count(hierarchy);
  if (names_add(&hierarchy->names, source_checked_name(source, name)) != index)
    source_fail_at(source, name.at, "%s '%.*s' is defined twice", hierarchy->word, QUOTED(name));
  hierarchy->at = scope_reserve(source->scope, hierarchy->at, &hierarchy->capacity,
                                (size_t)index + 1, sizeof(Model));
  hierarchy->at[index] = (Model){name, {body, 0}, .rank = RANK_PLAUSIBLE};
  vec_push(&hierarchy->first_calls, call_count(hierarchy));
  return &hierarchy->at[index];
}

void hierarchy_add_call(Hierarchy *hierarchy, Span type) {
  vec_push(&hierarchy->calls, (uint32_t)(type.at - hierarchy->source->content.at));
  vec_push(&hierarchy->calls, (uint32_t)type.size);
}

static Span called_name(const Hierarchy *hierarchy, size_t call) {
  return (Span){hierarchy->source->content.at + hierarchy->calls.at[2 * call],
                hierarchy->calls.at[2 * call + 1]};
}

uint32_t hierarchy_callee(const Hierarchy *hierarchy, uint32_t call) {
  return names_find(&hierarchy->names, called_name(hierarchy, call));
}

static uint32_t evident_top(const Hierarchy *hierarchy) {
  bool *used = NEW_ZEROED(hierarchy->source->scope, bool, model_count(hierarchy));
  for (uint32_t call = 0; call < call_count(hierarchy); call++) {
    uint32_t model = hierarchy_callee(hierarchy, call);
    if (model != NOT_FOUND)
      used[model] = true;
  }
  const Model *best = NULL, *rival = NULL;
  for (const Model *model = hierarchy->at; model < hierarchy->at + model_count(hierarchy);
       model++) {
    if (used[model - hierarchy->at])
      continue;
    if (!best || model->rank > best->rank) {
      best = model;
      rival = NULL;
    } else if (model->rank == best->rank && !rival) {
      rival = model;
    }
  }
  if (rival)
    source_fail_at(hierarchy->source, rival->name.at,
                   "no other %s uses '%.*s' or '%.*s', so either could be the design: choose with "
                   "--top",
                   hierarchy->word, QUOTED(best->name), QUOTED(rival->name));
  return best ? (uint32_t)(best - hierarchy->at) : 0;
}

typedef struct {
  uint64_t flat_size;
  uint32_t height, calls_done;
  bool on_path;
} Measure;

static void add_measure(const Hierarchy *hierarchy, Measure *outer, const Measure *inner,
                        Span name) {
  outer->flat_size += inner->flat_size;
  outer->height = max_u32(outer->height, inner->height + 1);
  if (outer->height > NESTING_LIMIT)
    source_fail_at(hierarchy->source, name.at, "%ss nest deeper than the limit of %d",
                   hierarchy->word, NESTING_LIMIT);
  if (outer->flat_size > FILE_SIZE_LIMIT)
    source_fail_at(hierarchy->source, name.at,
                   "the flattened design is larger than the limit of %d MiB",
                   FILE_SIZE_LIMIT >> 20);
}

uint64_t hierarchy_check_flattening(const Hierarchy *hierarchy) {
  const Source *source = hierarchy->source;
  Measure *measures = NEW_ZEROED(source->scope, Measure, model_count(hierarchy));
  Vec path = vec_new(source->scope);
  vec_push(&path, hierarchy->top);
  while (path.count) {
    uint32_t model = vec_top(&path);
    Measure *outer = &measures[model];
    uint32_t call = hierarchy->first_calls.at[model] + outer->calls_done;
    outer->on_path = call < hierarchy->first_calls.at[model + 1];
    if (!outer->flat_size)
      outer->flat_size = hierarchy->at[model].body.size + INSTANCE_BYTES;
    if (!outer->on_path) {
      vec_pop(&path);
      continue;
    }
    Span name = called_name(hierarchy, call);
    uint32_t inner = names_find(&hierarchy->names, name);
    bool is_flattened = inner != NOT_FOUND && !hierarchy->at[inner].is_box;
    if (is_flattened && measures[inner].on_path)
      source_fail_at(source, name.at, "%s '%.*s' contains itself", hierarchy->word, QUOTED(name));
    if (is_flattened && !measures[inner].flat_size) {
      vec_push(&path, inner);
      continue;
    }
    outer->calls_done++;
    if (is_flattened)
      add_measure(hierarchy, outer, &measures[inner], name);
  }
  return measures[hierarchy->top].flat_size;
}

void hierarchy_settle(Hierarchy *hierarchy, const ReadOptions *options) {
  if (!hierarchy->at)
    source_fail(hierarchy->source, 0, "holds no %s", hierarchy->word);
  vec_push(&hierarchy->first_calls, call_count(hierarchy));
  for (Model *model = hierarchy->at; model < hierarchy->at + model_count(hierarchy); model++) {
    model->shadows_cell = !model->is_box && calls_know(options->library, model->name);
    model->is_box |= model->shadows_cell;
    model->rank = model->is_box ? RANK_UNLIKELY : model->rank;
  }
  hierarchy->top =
      options->top ? names_find(&hierarchy->names, span_of(options->top)) : evident_top(hierarchy);
  if (hierarchy->top == NOT_FOUND)
    source_fail(hierarchy->source, 0, "there is no %s '%.*s' for --top", hierarchy->word,
                QUOTE_LIMIT, options->top);
  hierarchy->at[hierarchy->top].shadows_cell = false; // Its instances of that name are the cell's.
  hierarchy_check_flattening(hierarchy);
}
