#include "run/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { DECIMAL = 10 };

// A flag's words alternate between off and on.
static const char FLAG_WORDS[] = "false|true|0|1|no|yes|off|on";

const OptionRow *option_row(OptionId id) {
#define X(field, name, group, kind, words, operations, least, most, paper, fast, usual, high,      \
          help)                                                                                    \
  {name, words, help, group, kind, operations, least, most, {paper, fast, usual, high}},
  static const OptionRow rows[] = {OPTIONS(X)};
#undef X
  return &rows[id];
}

// The position of `text` among words that bars separate, or -1.
static int64_t word_position(const char *words, const char *text) {
  for (int64_t position = 0; *words; position++) {
    size_t length = strcspn(words, "|");
    if (length == strlen(text) && strncmp(words, text, length) == 0)
      return position;
    words += length + (words[length] == '|');
  }
  return -1;
}

static int64_t scale_of(const OptionRow *row) {
  return row->kind == KIND_SECONDS   ? MILLISECONDS_PER_SECOND
         : row->kind == KIND_DECIMAL ? MILLIONTHS
                                     : 1;
}

double option_real(const OptionRow *row, int64_t value) {
  return (double)value / (double)scale_of(row);
}

static void format_decimal(int64_t value, int64_t scale, char text[OPTION_TEXT_SIZE]) {
  int end =
      snprintf(text, OPTION_TEXT_SIZE, "%" PRId64 "%s", value / scale, value % scale ? "." : "");
  for (value %= scale; value; value %= scale) {
    scale /= DECIMAL;
    text[end++] = (char)('0' + value / scale);
  }
  text[end] = '\0';
}

void option_format(const OptionRow *row, int64_t value, char text[OPTION_TEXT_SIZE]) {
  if (row->kind != KIND_FLAG && row->kind != KIND_CHOICE) {
    format_decimal(value, scale_of(row), text);
  } else {
    const char *word = row->kind == KIND_FLAG ? FLAG_WORDS : row->words;
    for (; value > 0; value--)
      word += strcspn(word, "|") + 1;
    (void)snprintf(text, OPTION_TEXT_SIZE, "%.*s", (int)strcspn(word, "|"), word);
  }
}

// Reads a decimal in units of 1/scale, or gives -1. It rounds up, so that a tiny time limit does
// not become 0, which means none. strtod would depend on the locale of the calling program.
static int64_t parse_decimal(const char *text, int64_t scale) {
  static const char digits[] = "0123456789";
  size_t whole = strspn(text, digits);
  const char *fraction = text + whole + (scale > 1 && text[whole] == '.');
  size_t places = strspn(fraction, digits);
  if (whole + places == 0 || fraction[places])
    return -1;
  int64_t value = 0;
  for (size_t i = 0; i < whole; i++)
    if (__builtin_mul_overflow(value, DECIMAL, &value) ||
        __builtin_add_overflow(value, (text[i] - '0') * scale, &value))
      return -1;
  int64_t rest = 0;
  for (; *fraction && scale > 1; fraction++) {
    scale /= DECIMAL;
    rest += (*fraction - '0') * scale;
  }
  rest += fraction[strspn(fraction, "0")] != '\0';
  return __builtin_add_overflow(value, rest, &value) ? -1 : value;
}

static int64_t parse_value(const OptionRow *row, const char *text) {
  if (row->kind == KIND_FLAG)
    return word_position(FLAG_WORDS, text) % 2;
  if (row->kind == KIND_CHOICE)
    return word_position(row->words, text);
  if (strcmp(text, "max") == 0)
    return row->most;
  return parse_decimal(text, scale_of(row));
}

int64_t option_parse(Scope *scope, const OptionRow *row, const char *text) {
  int64_t value = parse_value(row, text);
  // A default outside the range stands for "none".
  if ((value >= row->least && value <= row->most) || value == row->presets[PRESET_DEFAULT])
    return value;
  if (row->kind == KIND_CHOICE || row->kind == KIND_FLAG)
    scope_fail(scope, STATUS_BAD_USAGE, "%s takes %s, not '%s'", row->name,
               row->kind == KIND_FLAG ? "true|false" : row->words, text);
  static const char *const nouns[] = {
      [KIND_NUMBER] = "a whole number", [KIND_SECONDS] = "seconds", [KIND_DECIMAL] = "a number"};
  char least[OPTION_TEXT_SIZE], most[OPTION_TEXT_SIZE];
  option_format(row, row->least, least);
  option_format(row, row->most, most);
  scope_fail(scope, STATUS_BAD_USAGE, "%s takes %s from %s to %s, or max, not '%s'", row->name,
             nouns[row->kind], least, most, text);
}

bool options_ask_for_mapping(const Options *options) {
  return options->has_library || options->has_lut_library ||
         (options->given[OPTION_lut] && options->values[OPTION_lut]);
}

static bool describes_loads(const Options *options) {
  return options->has_driving_cell || options->given[OPTION_output_load] ||
         options->given[OPTION_max_fanout];
}

int64_t options_value(const Options *options, OptionId id, int operation) {
  if (options->given[id])
    return options->values[id];
  // An optimiser can pass over a hard candidate; a checker is asked for an answer.
  if (operation == FOR_VERIFY && id == OPTION_conflict_limit)
    return option_row(id)->most;
  if (id == OPTION_objective && options_ask_for_mapping(options))
    return OBJECTIVE_DELAY;
  if (id == OPTION_buffer)
    return describes_loads(options);
  bool chosen = options->given[OPTION_preset];
  return option_row(id)->presets[chosen ? options->values[OPTION_preset] : PRESET_DEFAULT];
}

// NULL if there is none.
static const char *contradiction(const Options *options, const Settings *settings) {
  if (settings->lut && options->has_library)
    return "lut and library exclude each other, since a result is either tables or cells";
  if (!settings->buffer && describes_loads(options))
    return "driving-cell, output-load and max-fanout imply buffer, which has been turned off";
  if (options->has_lut_library && options->has_library)
    return "lut-library and library exclude each other, since a result is either tables or cells";
  if (options_ask_for_mapping(options) && settings->preset == PRESET_PAPER)
    return "preset paper cannot make tables or cells, since the paper's algorithm is for AND "
           "gates; choose fast, default or high";
  if (settings_time_gates(settings) && settings->preset == PRESET_PAPER)
    return "preset paper cannot cut the depth, since the paper's algorithm only saves gates; "
           "choose fast, default or high";
  return NULL;
}

Settings options_settle(Scope *scope, const Options *options, int operation) {
  Settings settings;
#define X(field, ...) settings.field = options_value(options, OPTION_##field, operation);
  OPTIONS(X)
#undef X
  const char *reason = contradiction(options, &settings);
  if (reason)
    scope_fail(scope, STATUS_BAD_USAGE, "%s", reason);
  settings.kernels = simd_kernels((SimdTier)settings.simd);
  if (!settings.kernels) {
    char tier[OPTION_TEXT_SIZE];
    option_format(option_row(OPTION_simd), settings.simd, tier);
    scope_fail(scope, STATUS_BAD_USAGE, "simd: %s is not available on this machine", tier);
  }
  return settings;
}
