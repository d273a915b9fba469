#include "support/model.h"

#include <stdio.h>
#include <string.h>

enum { WORD_SOURCES = 6, BATCH = 16 };
typedef uint64_t Batch[BATCH];

Model model_new(Scope *scope, uint32_t sources) {
  return (Model){sources, 0, vec_new(scope), vec_new(scope)};
}

uint32_t model_and(Model *model, uint32_t a, uint32_t b) {
  vec_push(&model->fanins, a);
  vec_push(&model->fanins, b);
  return 2 * (model_nodes(model) - 1);
}

uint64_t source_word(uint32_t source, uint64_t word) {
  if (source >= WORD_SOURCES)
    return word >> (source - WORD_SOURCES) & 1 ? UINT64_MAX : 0;
  return ~(UINT64_MAX / ((UINT64_C(1) << (1U << source)) + 1));
}

uint32_t model_depth(Scope *scope, const Model *model) {
  uint32_t *levels = NEW_ZEROED(scope, uint32_t, model_nodes(model)), depth = 0;
  for (uint32_t gate = model->sources + 1; gate < model_nodes(model); gate++) {
    const uint32_t *fanins = model_fanins(model, gate);
    levels[gate] = 1 + max_u32(levels[fanins[0] / 2], levels[fanins[1] / 2]);
  }
  for (uint32_t i = 0; i < model->sinks.count; i++)
    depth = max_u32(depth, levels[model->sinks.at[i] / 2]);
  scope_free(levels);
  return depth;
}

static uint64_t word_of(Batch *values, uint32_t literal, size_t word) {
  return values[literal / 2][word] ^ -(uint64_t)(literal % 2);
}

static void simulate(const Model *model, uint64_t first_word, Batch *values) {
  for (uint32_t source = 0; source < model->sources; source++)
    for (size_t i = 0; i < BATCH; i++)
      values[1 + source][i] = source_word(source, first_word + i);
  for (uint32_t gate = model->sources + 1; gate < model_nodes(model); gate++) {
    uint32_t a = model_fanins(model, gate)[0], b = model_fanins(model, gate)[1];
    Batch result;
    for (size_t i = 0; i < BATCH; i++)
      result[i] = word_of(values, a, i) & word_of(values, b, i);
    memcpy(values[gate], result, sizeof result);
  }
}

bool models_agree(Scope *scope, const Model *a, const Model *b) {
  if (a->sources != b->sources || a->sinks.count != b->sinks.count)
    return false;
  Batch *in_a = NEW_ZEROED(scope, Batch, model_nodes(a));
  Batch *in_b = NEW_ZEROED(scope, Batch, model_nodes(b));
  uint64_t differences = 0;
  for (uint64_t word = 0; word << WORD_SOURCES < UINT64_C(1) << a->sources; word += BATCH) {
    simulate(a, word, in_a);
    simulate(b, word, in_b);
    for (uint32_t sink = 0; sink < a->sinks.count; sink++)
      for (size_t i = 0; i < BATCH; i++)
        differences |= word_of(in_a, a->sinks.at[sink], i) ^ word_of(in_b, b->sinks.at[sink], i);
  }
  scope_free(in_a);
  scope_free(in_b);
  return !differences;
}

static bool same_numbers(const Vec *a, const Vec *b) {
  return a->count == b->count && (!a->count || !memcmp(a->at, b->at, a->count * sizeof *a->at));
}

bool models_identical(const Model *a, const Model *b) {
  return a->sources == b->sources && same_numbers(&a->fanins, &b->fanins) &&
         same_numbers(&a->sinks, &b->sinks);
}

static char *put_delta(char *at, uint32_t delta) {
  for (; delta > 0x7f; delta >>= 7)
    *at++ = (char)(delta | 0x80);
  *at++ = (char)delta;
  return at;
}

const char *model_aiger(Scope *scope, const Model *model, size_t *size) {
  enum { HEADER_BYTES = 64, NUMBER_BYTES = 12 };
  char *start =
      NEW_ARRAY(scope, char,
                HEADER_BYTES + ((size_t)model->sinks.count + model->fanins.count) * NUMBER_BYTES);
  char *at = start + sprintf(start, "aig %u %u %u %u %u\n", model_nodes(model) - 1,
                             model->sources - model->latches, model->latches,
                             model->sinks.count - model->latches, model_gates(model));
  for (uint32_t i = 0; i < model->sinks.count; i++)
    at += sprintf(at, "%u\n", model->sinks.at[i]);
  for (uint32_t gate = model->sources + 1; gate < model_nodes(model); gate++) {
    const uint32_t *fanins = model_fanins(model, gate);
    uint32_t high = max_u32(fanins[0], fanins[1]);
    at = put_delta(put_delta(at, 2 * gate - high), high - min_u32(fanins[0], fanins[1]));
  }
  *size = (size_t)(at - start);
  return start;
}
