#include "io/blif/models.h"

#include "io/blif/lexer.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"

// Setting up an instance takes about as long as reading this much text.
enum { INSTANCE_BYTES = 256 };

typedef struct {
  const Source *source;
  BlifModels models;
  size_t capacity;
  Vec calls;       // where each ".subckt" names its model, as an offset in the source
  Vec first_calls; // per model, and one more
} Survey;

static uint32_t model_count(const Survey *survey) {
  return names_count(&survey->models.names);
}

static BlifModel *add_model(Survey *survey, Span name, const char *body) {
  uint32_t index = model_count(survey);
  if (names_add(&survey->models.names, source_checked_name(survey->source, name)) != index)
    source_fail_at(survey->source, name.at, "model '%.*s' is defined twice", QUOTED(name));
  survey->models.at = scope_reserve(survey->source->scope, survey->models.at, &survey->capacity,
                                    (size_t)index + 1, sizeof(BlifModel));
  survey->models.at[index] = (BlifModel){name, {body, 0}};
  vec_push(&survey->first_calls, survey->calls.count);
  return &survey->models.at[index];
}

static void find_bodies(Survey *survey, Warnings *warnings) {
  const Source *source = survey->source;
  BlifLexer lexer = {source->content.at, span_end(source->content)};
  BlifModel *open = NULL;
  bool in_exdc = false, warned = false;
  for (Span word; (word = blif_first_word(&lexer)).size;) {
    if (span_is(word, ".model")) {
      Span name = blif_word(&lexer);
      blif_skip_line(&lexer);
      open = add_model(survey, name, lexer.at);
      in_exdc = false;
      continue;
    }
    if (!model_count(survey))
      open = add_model(survey, (Span){word.at, 0}, word.at);
    if (span_is(word, ".end") || span_is(word, ".exdc")) {
      open = NULL;
      in_exdc = span_is(word, ".exdc");
    } else if (!open && !in_exdc) {
      source_fail_at(source, word.at, "'%.*s' comes after .end", QUOTED(word));
    } else if (open && span_is(word, ".subckt")) {
      vec_push(&survey->calls, (uint32_t)(blif_word(&lexer).at - source->content.at));
    }
    if (in_exdc && !warned)
      warnings_add(warnings, "%s:%zu: the don't-care network (.exdc) is left out", source->name,
                   source_line_at(source, word.at));
    warned |= in_exdc;
    blif_skip_line(&lexer);
    if (open)
      open->body = span_between(open->body.at, lexer.at);
  }
  vec_push(&survey->first_calls, survey->calls.count);
}

static Span called_name(const Survey *survey, uint32_t call) {
  Span text = survey->source->content;
  return blif_word(&(BlifLexer){text.at + survey->calls.at[call], span_end(text)});
}

static void choose_top(Survey *survey, Warnings *warnings) {
  BlifModels *models = &survey->models;
  bool *used = NEW_ZEROED(survey->source->scope, bool, model_count(survey));
  for (uint32_t call = 0; call < survey->calls.count; call++) {
    uint32_t model = names_find(&models->names, called_name(survey, call));
    if (model != NOT_FOUND)
      used[model] = true;
  }
  uint32_t unused = 0;
  for (uint32_t model = 0; model < model_count(survey); model++)
    if (!used[model] && !unused++)
      models->top = model;
  if (unused > 1)
    warnings_add(warnings, "%s: only model '%.*s' is read; those it does not use are left out",
                 survey->source->name, QUOTED(models->at[models->top].name));
}

typedef struct {
  uint64_t flat_size;
  uint32_t height, calls_done;
  bool on_path;
} Measure;

static uint32_t called_model(const Survey *survey, const Measure *measures, Span name) {
  uint32_t model = name.size ? names_find(&survey->models.names, name) : NOT_FOUND;
  if (model == NOT_FOUND)
    source_fail_at(survey->source, name.at,
                   ".subckt '%.*s' is no model of this file, and black boxes are not supported",
                   QUOTED(name));
  if (measures[model].on_path)
    source_fail_at(survey->source, name.at, "model '%.*s' contains itself", QUOTED(name));
  return model;
}

static void check_flattening(const Survey *survey) {
  const Source *source = survey->source;
  Measure *measures = NEW_ZEROED(source->scope, Measure, model_count(survey));
  Vec path = vec_new(source->scope);
  vec_push(&path, survey->models.top);
  while (path.count) {
    uint32_t model = vec_top(&path);
    Measure *outer = &measures[model];
    uint32_t call = survey->first_calls.at[model] + outer->calls_done;
    outer->on_path = call < survey->first_calls.at[model + 1];
    if (!outer->flat_size)
      outer->flat_size = survey->models.at[model].body.size + INSTANCE_BYTES;
    if (!outer->on_path) {
      vec_pop(&path);
      continue;
    }
    Span name = called_name(survey, call);
    uint32_t inner = called_model(survey, measures, name);
    if (!measures[inner].flat_size) {
      vec_push(&path, inner);
      continue;
    }
    outer->calls_done++;
    outer->flat_size += measures[inner].flat_size;
    outer->height = max_u32(outer->height, measures[inner].height + 1);
    if (outer->height > NESTING_LIMIT)
      source_fail_at(source, name.at, "models nest deeper than the limit of %d", NESTING_LIMIT);
    if (outer->flat_size > FILE_SIZE_LIMIT)
      source_fail_at(source, name.at, "the flattened design is larger than the limit of %d MiB",
                     FILE_SIZE_LIMIT >> 20);
  }
}

BlifModels blif_find_models(const Source *source, Warnings *warnings) {
  Survey survey = {.source = source,
                   .models.names = names_new(source->scope),
                   .calls = vec_new(source->scope),
                   .first_calls = vec_new(source->scope)};
  find_bodies(&survey, warnings);
  if (!survey.models.at)
    source_fail(source, 0, "holds no model");
  choose_top(&survey, warnings);
  check_flattening(&survey);
  return survey.models;
}
