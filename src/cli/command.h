// The program's commands. Their descriptions feed parsing and help, and through the help the man
// page and the shell completion.
#pragma once

#include "api/simresub.h"

// The options that belong to the program rather than to the library.
typedef enum {
  SWITCH_OUTPUT,
  SWITCH_FORMAT,
  SWITCH_JOBS,
  SWITCH_CORES,
  SWITCH_MEMORY,
  SWITCH_SHARD,
  SWITCH_CSV,
  SWITCH_JSON,
  SWITCH_QUIET,
  SWITCH_VERBOSE,
  SWITCH_COUNT
} Switch;
#define TAKES(name) (1U << SWITCH_##name)

typedef struct Command Command;

typedef struct {
  const Command *command;
  const char **operands;
  size_t operand_count;
  const char *switches[SWITCH_COUNT]; // NULL if not given
  simresub_options *options;          // NULL if the command has no operation
} Arguments;

struct Command {
  const char *name, *synopsis, *summary;
  const char *example; // the words after the name
  size_t least_operands, most_operands;
  unsigned switches;            // a command that takes -o also requires it
  simresub_operation operation; // whose options it takes; 0 for none
  bool many_runs;               // then it takes no option that names a file of one run
  int (*run)(const Arguments *arguments);
};

extern const Command OPTIMIZE_COMMAND, PATTERNS_COMMAND, VERIFY_COMMAND, STATS_COMMAND,
    CONVERT_COMMAND, BATCH_COMMAND, MERGE_COMMAND;
