#include "differential/times.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TEXT_SIZE = 512, WORD = sizeof(uint32_t), NOT_DUE = 1000000000 };

TestTables tables_make(uint64_t seed) {
  Random random = {seed};
  TestTables tables = {.wire = seed ? random_below(&random, 3) : 0};
  bool is_odd = one_in(&random, 3);
  for (uint32_t size = 1; size <= MOST_TABLE_INPUTS; size++) {
    uint32_t below = tables.areas[size - 1], *delays = tables.delays[size];
    tables.areas[size] = !seed    ? 1
                         : is_odd ? random_below(&random, 4)
                                  : max_u32(below << one_in(&random, 3), 1);
    for (uint32_t pin = 0; pin < size; pin++) {
      uint32_t least =
          max_u32(pin ? delays[pin - 1] : 0, is_odd ? 0 : tables.delays[size - 1][pin]);
      delays[pin] = seed ? least + one_in(&random, pin ? 4 : 2) : 1;
    }
  }
  return tables;
}

const char *tables_text(Scope *scope, uint64_t seed) {
  TestTables tables = tables_make(seed);
  char *text = NEW_ARRAY(scope, char, TEXT_SIZE), *at = text;
  for (uint32_t size = 1; size <= MOST_TABLE_INPUTS; size++) {
    at += sprintf(at, "%u %u", size, tables.areas[size]);
    for (uint32_t pin = 0; pin < size; pin++)
      at += sprintf(at, " %u%s", tables.delays[size][pin], pin + 1 < size ? "" : "\n");
  }
  return text;
}

static void remove_file(void *path) {
  remove(path);
}

const char *tables_file(Scope *scope, uint64_t seed) {
  static const char pattern[] = "/tmp/differential-XXXXXX";
  char *path = memcpy(NEW_ARRAY(scope, char, sizeof pattern), pattern, sizeof pattern);
  int file = mkstemp(path);
  if (file < 0 || dprintf(file, "%s", tables_text(scope, seed)) < 0 || close(file))
    abort();
  scope_defer(scope, remove_file, path);
  return path;
}

uint32_t port_arrival(uint64_t seed, uint32_t input) {
  Random random = {random_at(seed, 2 * (uint64_t)input)};
  return seed && one_in(&random, 3) ? random_below(&random, 12) : 0;
}

// The seed also says how tight the times are, so that all of them can be met in some cases.
static uint32_t port_required(uint64_t seed, uint32_t output) {
  Random random = {random_at(seed, 2 * (uint64_t)output + 1)};
  return seed && one_in(&random, 3) ? (uint32_t)(seed % 24) + random_below(&random, 8) : NOT_DUE;
}

uint32_t port_lateness(uint64_t seed, uint32_t output, uint32_t time) {
  return time - min_u32(time, port_required(seed, output));
}

static char *put_word(char *at, uint32_t word) {
  for (int i = WORD; i--;)
    *at++ = (char)(word >> 8 * i);
  return at;
}

static char *put_times(char *at, char letter, uint32_t count, uint64_t seed,
                       uint32_t (*time_of)(uint64_t, uint32_t)) {
  *at = letter;
  at = put_word(at + 1, count * WORD);
  for (uint32_t i = 0; i < count; i++, at += WORD)
    memcpy(at, &(float){(float)time_of(seed, i)}, WORD);
  return at;
}

const char *model_timed_aiger(Scope *scope, const Model *model, uint64_t seed, size_t *size) {
  const char *plain = model_aiger(scope, model, size);
  if (!seed)
    return plain;
  uint32_t inputs = model->sources, outputs = model->sinks.count;
  char *start = NEW_ARRAY(scope, char, *size + TEXT_SIZE + ((size_t)inputs + outputs) * WORD);
  char *at = stpcpy(mempcpy(start, plain, *size), "ch");
  const uint32_t hierarchy[] = {6 * WORD, 1, inputs, outputs, inputs, outputs, 0};
  for (size_t i = 0; i < sizeof hierarchy / WORD; i++)
    at = put_word(at, hierarchy[i]);
  at = put_times(put_times(at, 'i', inputs, seed, port_arrival), 'o', outputs, seed, port_required);
  *size = (size_t)(at - start);
  return start;
}

TimedDepth model_timed_depth(Scope *scope, const Model *model, uint64_t seed) {
  uint32_t *levels = NEW_ZEROED(scope, uint32_t, model_nodes(model));
  for (uint32_t node = 1; node < model_nodes(model); node++)
    levels[node] = node <= model->sources ? port_arrival(seed, node - 1)
                                          : 1 + max_u32(levels[model_fanins(model, node)[0] / 2],
                                                        levels[model_fanins(model, node)[1] / 2]);
  TimedDepth timed = {0, 0};
  for (uint32_t i = 0; i < model->sinks.count; i++) {
    timed.depth = max_u32(timed.depth, levels[model->sinks.at[i] / 2]);
    timed.lateness += port_lateness(seed, i, levels[model->sinks.at[i] / 2]);
  }
  return timed;
}
