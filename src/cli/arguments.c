#include "cli/arguments.h"

#include "cli/help.h"
#include "cli/output.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

static const Option SWITCHES[SWITCH_COUNT] = {
    [SWITCH_OUTPUT] = {"output", "PATH", "where to write the result", 'o', true},
    [SWITCH_FORMAT] = {"format", "aig|aag|blif|bench|verilog",
                       .help = "format to write; by default the extension's, or else the input's"},
    [SWITCH_JOBS] = {"jobs", "N", "most files at a time; by default one per available core",
                     .letter = 'j'},
    [SWITCH_MEMORY] =
        {"memory", "SIZE",
         .help = "memory budget, such as 500M or 8G; by default 80% of what is available"},
    [SWITCH_SHARD] = {"shard", "I/N", .help = "do only part I of N equal parts, counted from 1"},
    [SWITCH_CSV] = {"csv", "FILE", "write the summary as CSV", .written = true},
    [SWITCH_JSON] = {"json", "FILE", "write the report as JSON", .written = true},
    [SWITCH_QUIET] = {"quiet", NULL, "print only warnings and errors", .letter = 'q'},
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
                   simresub_option_help(index), .written = kind == SIMRESUB_OPTION_OUTPUT};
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
                    .help = "start from the patterns in this file, or in this folder's NAME.srp"};
  if (strcmp(option.name, "save-patterns") == 0)
    return (Option){
        option.name, "PATH",
        .help = "write each file's patterns and counter-examples to this folder's NAME.srp"};
  return (Option){0};
}

bool command_takes(const Command *command, size_t index) {
  if (index < SWITCH_COUNT)
    return command->switches >> index & 1;
  Option option = option_at(index);
  return simresub_option_applies(index - SWITCH_COUNT, command->operation) &&
         !(command->many_runs && option.written && !per_file_option(option).name);
}

typedef struct {
  size_t index;
  const char *value; // NULL if the word does not hold it
} Match;

static bool names(const char *text, size_t length, const char *name) {
  return strlen(name) == length && strncmp(text, name, length) == 0;
}

// Abbreviations are not accepted, since a new option could change what one means.
static Match match_option(const Command *command, const char *word) {
  static const char negation[] = "--no-";
  size_t length = strcspn(word, "="), prefix = sizeof negation - 1;
  for (size_t index = 0; option_at(index).name; index++) {
    Option option = option_at(index);
    if (word[1] == option.letter)
      return (Match){index, word[2] ? word + 2 : NULL};
    if (word[1] == '-' && names(word + 2, length - 2, option.name))
      return (Match){index, word[length] ? word + length + 1 : NULL};
    if (!option.value && strncmp(word, negation, prefix) == 0 &&
        strcmp(word + prefix, option.name) == 0)
      return (Match){index, "false"};
  }
  die(EXIT_USAGE, "there is no option '%s'; see 'simresub %s --help'", word, command->name);
}

static void set_option(Arguments *arguments, size_t index, const char *value) {
  Option option = option_at(index);
  if (option.value && !value[0])
    die(EXIT_USAGE, "--%s needs a value: %s", option.name, option.value);
  if (index >= SWITCH_COUNT) {
    simresub_messages messages = terminal_messages();
    insist(simresub_options_add(arguments->options, option.name, value, &messages), &messages);
  } else if (option.value || strcmp(value, "true") == 0) {
    arguments->switches[index] = value;
  } else if (strcmp(value, "false") == 0) {
    arguments->switches[index] = NULL;
  } else {
    die(EXIT_USAGE, "--%s takes no value", option.name);
  }
}

// The file that this option asks the command to write, or NULL.
static const char *written_path(const Arguments *arguments, size_t index) {
  if (!option_at(index).written)
    return NULL;
  return index < SWITCH_COUNT ? arguments->switches[index]
                              : simresub_options_get(arguments->options, option_at(index).name);
}

bool arguments_use_stdout(const Arguments *arguments) {
  for (size_t index = 0; option_at(index).name; index++) {
    const char *path = written_path(arguments, index);
    if (path && is_standard_output(path))
      return true;
  }
  return false;
}

// Only -o may replace an input, and no two outputs may share a file.
static void check_paths(const Arguments *arguments) {
  for (size_t index = 0; option_at(index).name; index++) {
    const char *path = written_path(arguments, index), *name = option_at(index).name;
    for (size_t before = 0; path && before < index; before++) {
      const char *other = written_path(arguments, before);
      if (other && same_file(path, other))
        die(EXIT_USAGE, "--%s and --%s both write to '%s'", option_at(before).name, name, path);
    }
    for (size_t i = 0; path && index != SWITCH_OUTPUT && i < arguments->operand_count; i++)
      if (strcmp(path, "-") != 0 && same_file(path, arguments->operands[i]))
        die(EXIT_USAGE, "--%s would overwrite the input '%s'", name, arguments->operands[i]);
  }
}

// Only other patterns may replace the given ones.
static void check_patterns(const Arguments *arguments) {
  const char *given = simresub_options_get(arguments->options, "patterns");
  if (given && strcmp(given, "-") == 0) {
    bool taken = arguments->command->many_runs;
    for (size_t i = 0; i < arguments->operand_count; i++)
      taken |= strcmp(arguments->operands[i], "-") == 0;
    if (taken)
      die(EXIT_USAGE, "standard input can be read only once; give --patterns a file");
    return;
  }
  for (size_t index = 0; given && option_at(index).name; index++) {
    const char *path = written_path(arguments, index), *name = option_at(index).name;
    bool holds_patterns = index == SWITCH_OUTPUT ? arguments->command == &PATTERNS_COMMAND
                                                 : strcmp(name, "save-patterns") == 0;
    if (path && !holds_patterns && same_file(path, given))
      die(EXIT_USAGE, "--%s would overwrite the patterns '%s'", name, given);
  }
}

static void check_arguments(const Arguments *arguments) {
  const Command *command = arguments->command;
  if (arguments->operand_count > command->most_operands)
    die(EXIT_USAGE, "'%s' is one file too many; usage: simresub %s %s",
        arguments->operands[command->most_operands], command->name, command->synopsis);
  if (arguments->operand_count < command->least_operands)
    die(EXIT_USAGE, "an input is missing; usage: simresub %s %s", command->name, command->synopsis);
  if (command_takes(command, SWITCH_OUTPUT) && !arguments->switches[SWITCH_OUTPUT])
    die(EXIT_USAGE, "-o is missing; usage: simresub %s %s", command->name, command->synopsis);
  check_paths(arguments);
  check_patterns(arguments);
}

Arguments arguments_parse(const Command *command, int count, char **words) {
  Arguments arguments = {command, .operands = allocated(calloc((size_t)count + 1, sizeof(char *)))};
  if (command->operation)
    arguments.options = allocated(simresub_options_new(command->operation));
  bool only_operands = false;
  for (int i = 0; i < count; i++) {
    const char *word = words[i];
    if (only_operands || word[0] != '-' || !word[1]) {
      arguments.operands[arguments.operand_count++] = word;
    } else if (strcmp(word, "--") == 0) {
      only_operands = true;
    } else if (is_help(word)) {
      help_command(command);
      exit(finish(EXIT_DONE));
    } else {
      Match match = match_option(command, word);
      Option option = option_at(match.index);
      if (!command_takes(command, match.index))
        die(EXIT_USAGE, "--%s does not apply to %s", option.name, command->name);
      if (!match.value)
        match.value = !option.value ? "true" : i + 1 < count ? words[++i] : "";
      set_option(&arguments, match.index, match.value);
    }
  }
  check_arguments(&arguments);
  return arguments;
}

void arguments_free(Arguments *arguments) {
  simresub_options_free(arguments->options);
  free(arguments->operands);
}
