#include "cli/arguments.h"

#include "cli/help.h"
#include "cli/options.h"
#include "cli/paths.h"
#include "cli/suggest.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  size_t index;
  const char *value; // NULL if the word does not hold it
} Match;

static bool names(const char *text, size_t length, const char *name) {
  return strlen(name) == length && strncmp(text, name, length) == 0;
}

static const char NEGATION[] = "--no-";

static _Noreturn void refuse_option(const Command *command, const char *word) {
  bool negated = strncmp(word, NEGATION, strlen(NEGATION)) == 0;
  const char *name = word + (negated ? strlen(NEGATION) : strspn(word, "-"));
  Suggestion suggestion = {name, .length = strcspn(name, "=")};
  for (size_t index = 0; option_at(index).name; index++)
    if (command_takes(command, index) && !(negated && option_at(index).value))
      suggestion_offer(&suggestion, option_at(index).name);
  if (!negated)
    suggestion_offer(&suggestion, "help");
  if (suggestion.best)
    die(EXIT_USAGE, "there is no option '%s'; did you mean '%s%s'?", word,
        negated ? NEGATION : "--", suggestion.best);
  die(EXIT_USAGE, "there is no option '%s'; see 'simresub %s --help'", word, command->name);
}

// Abbreviations are not accepted, since a new option could change what one means.
static Match match_option(const Command *command, const char *word) {
  size_t length = strcspn(word, "="), prefix = strlen(NEGATION);
  // -output is a dash short, not -o with the value "utput".
  for (size_t index = 0; option_at(index).name; index++)
    if (names(word + 1, length - 1, option_at(index).name))
      refuse_option(command, word);
  for (size_t index = 0; option_at(index).name; index++) {
    Option option = option_at(index);
    if (word[1] == option.letter)
      return (Match){index, word[2] ? word + 2 : NULL};
    if (word[1] == '-' && names(word + 2, length - 2, option.name))
      return (Match){index, word[length] ? word + length + 1 : NULL};
    if (!option.value && strncmp(word, NEGATION, prefix) == 0 &&
        strcmp(word + prefix, option.name) == 0)
      return (Match){index, "false"};
  }
  refuse_option(command, word);
}

// Other words that start with a dash, such as -1 or -odd.aig, may be values.
static bool looks_like_option(const char *word) {
  if (word[0] != '-' || !word[1])
    return false;
  bool found = word[1] == '-' || is_help(word);
  for (size_t index = 0; option_at(index).name; index++)
    found |= strcmp(word + 1, option_at(index).name) == 0 ||
             (word[1] == option_at(index).letter && !word[2 + strspn(word + 2, "0123456789")]);
  return found;
}

// `next` is the word after the option, or NULL.
static const char *value_after(Option option, const char *next) {
  if (next && looks_like_option(next))
    die(EXIT_USAGE,
        "--%s needs a value, but '%s' looks like an option; if it is the value, write --%s=%s",
        option.name, next, option.name, next);
  return next ? next : "";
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

static void check_arguments(const Arguments *arguments) {
  const Command *command = arguments->command;
  if (arguments->operand_count > command->most_operands)
    die(EXIT_USAGE, "'%s' is one file too many; usage: simresub %s %s",
        arguments->operands[command->most_operands], command->name, command->synopsis);
  if (arguments->operand_count < command->least_operands)
    die(EXIT_USAGE, "an input is missing; usage: simresub %s %s", command->name, command->synopsis);
  if (command_takes(command, SWITCH_OUTPUT) && !arguments->switches[SWITCH_OUTPUT])
    die(EXIT_USAGE, "-o is missing; usage: simresub %s %s", command->name, command->synopsis);
  paths_check(arguments);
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
        match.value = option.value ? value_after(option, ++i < count ? words[i] : NULL) : "true";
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
