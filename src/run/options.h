// The one table of options: it feeds parsing, validation, help and the report. A preset supplies
// the value of every option that has not been set.
#pragma once

#include "base/scope.h"
#include "simd/simd.h"

#include <stdint.h>

#define PRESET_NAMES "paper|fast|default|high"
typedef enum { PRESET_PAPER, PRESET_FAST, PRESET_DEFAULT, PRESET_HIGH, PRESET_COUNT } PresetId;

typedef enum { OBJECTIVE_AREA, OBJECTIVE_DELAY } Objective;

// The operations that heed an option. FOR_ALL are those that run the engine.
enum {
  FOR_OPTIMIZE = 1,
  FOR_PATTERNS = 2,
  FOR_VERIFY = 4,
  FOR_ALL = 7,
  FOR_READ = 8,
  FOR_STATS = 16
};

// A choice's value is its position in the option's words. Seconds are held as milliseconds, and
// decimals as millionths.
typedef enum { KIND_NUMBER, KIND_FLAG, KIND_CHOICE, KIND_SECONDS, KIND_DECIMAL } OptionKind;
enum { MILLISECONDS_PER_SECOND = 1000, MILLIONTHS = 1000000 };

// What an option is about, for help.
typedef enum {
  GROUP_COMMON,
  GROUP_FILES,
  GROUP_REPORTS,
  GROUP_TABLES,
  GROUP_CELLS,
  GROUP_MACHINE,
  GROUP_PATTERNS,
  GROUP_TUNING
} OptionGroup;

// clang-format off
// field, name, group, kind, words, operations, least, most,
// values for paper, fast, default, high, help
#define OPTIONS(X) \
  X(preset, "preset", GROUP_COMMON, KIND_CHOICE, PRESET_NAMES, FOR_OPTIMIZE, 0, PRESET_COUNT - 1, \
    2, 2, 2, 2, "how hard to try; it supplies the defaults of the tuning options") \
  X(lut, "lut", GROUP_COMMON, KIND_NUMBER, "", FOR_OPTIMIZE, 2, 8, \
    0, 0, 0, 0, "make the result look-up tables of at most this many inputs; 0 for no tables") \
  X(objective, "objective", GROUP_COMMON, KIND_CHOICE, "area|delay", FOR_OPTIMIZE, 0, 1, \
    0, 0, 0, 0, "the smallest result, or the fastest and then the smallest") \
  X(max_delay, "max-delay", GROUP_COMMON, KIND_DECIMAL, "", FOR_OPTIMIZE, 0, 1000000000000000, \
    0, 0, 0, 0, "the smallest result within this many levels, or library time units; 0 for no bound") \
  X(buffer, "buffer", GROUP_CELLS, KIND_FLAG, "", FOR_OPTIMIZE | FOR_STATS, 0, 1, \
    0, 0, 0, 0, "time cells under their real loads and slews; optimize sizes them and adds buffers") \
  X(output_load, "output-load", GROUP_CELLS, KIND_DECIMAL, "", FOR_OPTIMIZE | FOR_STATS, \
    0, 1000000000000, \
    0, 0, 0, 0, "the load on each output, in the library's unit; implies buffer") \
  X(max_fanout, "max-fanout", GROUP_CELLS, KIND_NUMBER, "", FOR_OPTIMIZE | FOR_STATS, \
    2, 1000000000, \
    0, 0, 0, 0, "most pins that one net may drive; 0 for the library's limits alone; implies buffer") \
  X(wire_delay, "wire-delay", GROUP_TABLES, KIND_DECIMAL, "", FOR_OPTIMIZE | FOR_STATS, \
    0, 1000000000000, \
    0, 0, 0, 0, "added to each connection between tables, in the unit of their delays") \
  X(box_wire_delay, "box-wire-delay", GROUP_TABLES, KIND_DECIMAL, "", FOR_OPTIMIZE | FOR_STATS, \
    0, 1000000000000, \
    0, 0, 0, 0, "added at each input of a white box but the last, which is its carry; needs boxes") \
  X(cut_size, "cut-size", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE, 2, 100000, \
    10, 6, 9, 12, "most inputs of the window: the logic around a gate that is searched") \
  X(new_gates, "new-gates", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE, 0, 48, \
    1, 4, 20, 20, "most gates that a replacement may add") \
  X(max_divisors, "max-divisors", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE, 2, 1000000, \
    150, 32, 100, 150, "most gates of the window that a replacement may be built from") \
  X(odc_levels, "odc-levels", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE, 0, 1000000, \
    0, 0, 3, 5, "fanout levels that give observability don't-cares; 0 for none") \
  X(passes, "passes", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE, 1, 1000000000, \
    1, 1, 30, 1000000000, "most passes over the netlist") \
  X(conflict_limit, "conflict-limit", GROUP_TUNING, KIND_NUMBER, "", FOR_ALL, 0, 2000000000, \
    1000, 0, 300, 1000, "most conflicts of one SAT call; 0 for no SAT solver") \
  X(preserve_depth, "preserve-depth", GROUP_COMMON, KIND_FLAG, "", FOR_OPTIMIZE, 0, 1, \
    0, 0, 0, 0, "never make the netlist deeper") \
  X(dont_cares, "dont-cares", GROUP_FILES, KIND_FLAG, "", FOR_OPTIMIZE | FOR_VERIFY, 0, 1, \
    0, 0, 0, 0, "let outputs differ where the input's .exdc network or PLA rows do not care") \
  X(time_limit, "time-limit", GROUP_COMMON, KIND_SECONDS, "", FOR_ALL, 0, 1000000000000, \
    0, 0, 0, 0, "seconds after which to stop with what there is; 0 for no limit") \
  X(signature_bits, "signature-bits", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE | FOR_VERIFY, \
    1024, 1048576, \
    1024, 1024, 1024, 1024, "input patterns that are simulated, rounded up to a multiple of 512") \
  X(region_size, "region-size", GROUP_TUNING, KIND_NUMBER, "", FOR_OPTIMIZE | FOR_PATTERNS, \
    1, 1000000000, \
    32768, 16384, 8192, 4096, "most gates that one thread works on at a time") \
  X(refine, "refine", GROUP_TUNING, KIND_FLAG, "", FOR_OPTIMIZE, 0, 1, \
    1, 1, 1, 1, "add counter-examples to the signatures, rather than only count them") \
  X(random, "random", GROUP_PATTERNS, KIND_NUMBER, "", FOR_PATTERNS, 0, 1048576, \
    256, 256, 256, 256, "patterns to start from: random ones, after any that are given") \
  X(stuck_at, "stuck-at", GROUP_PATTERNS, KIND_NUMBER, "", FOR_PATTERNS, 0, 1024, \
    1, 1, 1, 1, "distinct patterns for each value of each node") \
  X(observability, "observability", GROUP_PATTERNS, KIND_NUMBER, "", FOR_PATTERNS, 0, 2000000000, \
    5, 5, 5, 5, "fanout levels at which patterns must be observable; 0 for none") \
  X(keep, "keep", GROUP_PATTERNS, KIND_NUMBER, "", FOR_PATTERNS, 0, 1048576, \
    0, 0, 0, 0, "rank the patterns and keep this many, the best first; 0 for no ranking") \
  X(seed, "seed", GROUP_TUNING, KIND_NUMBER, "", FOR_ALL, 0, INT64_MAX, \
    1, 1, 1, 1, "seed of all random choices") \
  X(threads, "threads", GROUP_MACHINE, KIND_NUMBER, "", FOR_ALL, 0, 1024, \
    0, 0, 0, 0, "threads to use; 0 for one per available core") \
  X(simd, "simd", GROUP_MACHINE, KIND_CHOICE, SIMD_TIER_NAMES, FOR_ALL, 0, SIMD_TIER_COUNT - 1, \
    0, 0, 0, 0, "instruction set of the kernels")
// clang-format on

#define X(field, ...) OPTION_##field,
typedef enum { OPTIONS(X) OPTION_COUNT } OptionId;
#undef X

// What the user asked for.
typedef struct {
  int64_t values[OPTION_COUNT];
  bool given[OPTION_COUNT];
  bool has_library, has_lut_library, has_driving_cell;
} Options;

// What a run uses: every option's value, and the kernels of the chosen tier.
typedef struct {
#define X(field, ...) int64_t field;
  OPTIONS(X)
#undef X
  const Kernels *kernels;
} Settings;

// Whether AND gates are to be as shallow as can be, or within a bound.
static inline bool settings_time_gates(const Settings *settings) {
  return settings->objective == OBJECTIVE_DELAY || settings->max_delay;
}

// Whether a preset may add depth to save gates.
static inline bool settings_free_depth(const Settings *settings) {
  return !settings->preserve_depth && !settings_time_gates(settings);
}

// One row of the table.
typedef struct {
  const char *name, *words, *help;
  OptionGroup group;
  OptionKind kind;
  int operations;
  int64_t least, most, presets[PRESET_COUNT];
} OptionRow;

enum { OPTION_TEXT_SIZE = 32 };

const OptionRow *option_row(OptionId id);
// Fails if `text` is not a value of the option.
int64_t option_parse(Scope *scope, const OptionRow *row, const char *text);
// Writes a value as option_parse reads it.
void option_format(const OptionRow *row, int64_t value, char text[OPTION_TEXT_SIZE]);
// A number of any kind, in the unit in which users give it.
double option_real(const OptionRow *row, int64_t value);

// Whether the result is to be tables or cells.
bool options_ask_for_mapping(const Options *options);
// The value that was given, or else the default for this operation.
int64_t options_value(const Options *options, OptionId id, int operation);
// Fills in what `options` leaves open for one operation (FOR_...). Fails if the options
// contradict one another, or if the CPU lacks the tier.
Settings options_settle(Scope *scope, const Options *options, int operation);
