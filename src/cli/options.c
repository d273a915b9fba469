#include "cli/options.h"

#include <string.h>

static const Option SWITCHES[SWITCH_COUNT] = {
    [SWITCH_OUTPUT] = {"output", "PATH", "where to write the result", SIMRESUB_GROUP_COMMON, 'o',
                       true},
    [SWITCH_FORMAT] = {"format", "aig|aag|blif|bench|verilog|xaig",
                       "format to write; by default the extension's, or else the input's",
                       .group = SIMRESUB_GROUP_FILES},
    [SWITCH_JOBS] = {"jobs", "N", "most files at a time; by default one per core",
                     SIMRESUB_GROUP_MACHINE, .letter = 'j'},
    [SWITCH_CORES] = {"cores", "N",
                      "most threads of all files together; by default one per available core",
                      .group = SIMRESUB_GROUP_MACHINE},
    [SWITCH_MEMORY] = {"memory", "SIZE",
                       "memory budget, such as 500M or 8G; by default 80% of what is available",
                       .group = SIMRESUB_GROUP_MACHINE},
    [SWITCH_SHARD] = {"shard", "I/N", "do only part I of N equal parts, counted from 1",
                      .group = SIMRESUB_GROUP_MACHINE},
    [SWITCH_CSV] = {"csv", "FILE", "write the summary as CSV", SIMRESUB_GROUP_REPORTS,
                    .written = true},
    [SWITCH_JSON] = {"json", "FILE", "write the report as JSON", SIMRESUB_GROUP_REPORTS,
                     .written = true},
    [SWITCH_QUIET] = {"quiet", NULL, "print no summary and no progress bar", SIMRESUB_GROUP_REPORTS,
                      .letter = 'q'},
    [SWITCH_VERBOSE] = {"verbose", NULL,
                        "print a line for each stage on standard error, in place of the bar",
                        SIMRESUB_GROUP_REPORTS, .letter = 'v'},
};

Option option_at(size_t index) {
  static const char *const values[] = {
      [SIMRESUB_OPTION_NUMBER] = "N",    [SIMRESUB_OPTION_SECONDS] = "SECONDS",
      [SIMRESUB_OPTION_OUTPUT] = "FILE", [SIMRESUB_OPTION_INPUT] = "FILE",
      [SIMRESUB_OPTION_DECIMAL] = "X",   [SIMRESUB_OPTION_NAME] = "NAME"};
  if (index < SWITCH_COUNT)
    return SWITCHES[index];
  index -= SWITCH_COUNT;
  simresub_option_kind kind = simresub_option_kind_of(index);
  Option option = {simresub_option_name(index),
                   kind == SIMRESUB_OPTION_CHOICE ? simresub_option_choices(index) : values[kind],
                   simresub_option_help(index), simresub_option_group_of(index),
                   .written = kind == SIMRESUB_OPTION_OUTPUT};
  // The paper's names for these two.
  if (option.name && strcmp(option.name, "cut-size") == 0)
    option.letter = 'K';
  if (option.name && strcmp(option.name, "new-gates") == 0)
    option.letter = 'N';
  return option;
}

Option per_file_option(Option option) {
  if (strcmp(option.name, "patterns") == 0)
    return (Option){option.name, "PATH",
                    "start from the patterns in this file, or in this folder's NAME.srp",
                    .group = option.group};
  if (strcmp(option.name, "save-patterns") == 0)
    return (Option){option.name, "PATH",
                    "write each file's patterns and counter-examples to this folder's NAME.srp",
                    .group = option.group};
  return (Option){0};
}

bool command_takes(const Command *command, size_t index) {
  if (index < SWITCH_COUNT)
    return command->switches >> index & 1;
  Option option = option_at(index);
  return simresub_option_applies(index - SWITCH_COUNT, command->operation) &&
         !(command->many_runs && option.written && !per_file_option(option).name);
}
