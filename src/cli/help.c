#include "cli/help.h"

#include "cli/options.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

static const char *const HEADINGS[] = {[SIMRESUB_GROUP_COMMON] = "common options",
                                       [SIMRESUB_GROUP_FILES] = "input and output",
                                       [SIMRESUB_GROUP_REPORTS] = "reports",
                                       [SIMRESUB_GROUP_TABLES] = "look-up tables",
                                       [SIMRESUB_GROUP_CELLS] = "cells",
                                       [SIMRESUB_GROUP_MACHINE] = "use of the machine",
                                       [SIMRESUB_GROUP_PATTERNS] = "simulation patterns",
                                       [SIMRESUB_GROUP_TUNING] = "tuning"};

bool is_help(const char *word) {
  return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

void help_program(const Command *const *commands) {
  puts("usage: simresub COMMAND [ARGUMENTS]\n\n"
       "Shrinks logic netlists, as AND gates, look-up tables or standard cells.\n\n"
       "commands:");
  for (; *commands; commands++)
    printf("  %-10s%s\n", (*commands)->name, (*commands)->summary);
  puts("\n'simresub COMMAND --help' lists a command's options, and 'simresub help options' all.\n"
       "'simresub --version' prints the version.\n"
       "Netlists are AIGER, BLIF, BENCH or structural Verilog, plain or gzipped.\n"
       "PLA, EQN and truth tables are read too.\n"
       "The path - is standard input or output.\n\n"
       "exit status: 0 done or equivalent; 1 not equivalent, or a file of a batch failed;\n"
       "2 bad usage or input; 3 undecided; 4 out of memory or could not write");
}

// "paper 10, fast 8, ..." if the presets differ on this option, else NULL.
static char *preset_values(simresub_options *options, const char *name) {
  size_t index = 0;
  while (strcmp(simresub_option_name(index), "preset") != 0)
    index++;
  char *presets = format_text("%s", simresub_option_choices(index)), *rest = presets;
  char *usual = format_text("%s", simresub_options_get(options, name)), *list = NULL;
  bool differ = false;
  for (char *preset; (preset = strsep(&rest, "|"));) {
    simresub_options_set(options, "preset", preset, NULL);
    const char *value = simresub_options_get(options, name);
    differ |= strcmp(value, usual) != 0;
    char *longer = format_text("%s%s%s %s", list ? list : "", list ? ", " : "", preset, value);
    free(list);
    list = longer;
  }
  simresub_options_set(options, "preset", NULL, NULL);
  free(presets);
  free(usual);
  if (differ && strcmp(name, "preset") != 0)
    return list;
  free(list);
  return NULL;
}

// NULL if the option has none to show.
static char *default_text(const Command *command, size_t index) {
  if (index < SWITCH_COUNT)
    return NULL;
  Option option = option_at(index);
  simresub_options *options = allocated(simresub_options_new(command->operation));
  const char *value = simresub_options_get(options, option.name);
  char *usual = value && strcmp(value, "false") != 0 ? format_text("%s", value) : NULL;
  char *presets = usual ? preset_values(options, option.name) : NULL, *text = NULL;
  if (strcmp(option.name, "lut") != 0)
    simresub_options_set(options, "lut", "max", NULL);
  const char *mapped = simresub_options_get(options, option.name);
  if (presets)
    text = format_text("by preset: %s", presets);
  else if (usual && strcmp(usual, mapped) != 0)
    text = format_text("default: %s for AND gates, %s for tables and cells", usual, mapped);
  else if (usual)
    text = format_text("default: %s", option.value ? usual : "on");
  free(presets);
  free(usual);
  simresub_options_free(options);
  return text;
}

static Option option_of(const Command *command, size_t index) {
  Option option = option_at(index);
  return command->many_runs && per_file_option(option).name ? per_file_option(option) : option;
}

static void help_option(const Command *command, size_t index) {
  Option option = option_of(command, index);
  printf(option.letter ? "  -%c, " : "  ", option.letter);
  if (option.value)
    printf("--%s %s\n", option.name, option.value);
  else
    printf("--%s, --no-%s\n", option.name, option.name);
  bool repeats = index >= SWITCH_COUNT && simresub_option_repeats(index - SWITCH_COUNT);
  printf("        %s%s\n", option.help, repeats ? "; may be repeated" : "");
  char *usual = default_text(command, index);
  if (usual)
    printf("        %s\n", usual);
  free(usual);
}

// What the option is for the other commands, where that differs from what it is for the first.
static void help_sharing(const Command *const *commands, size_t index) {
  char *usual = default_text(*commands, index);
  for (const Command *const *other = commands + 1; *other; other++) {
    if (!command_takes(*other, index))
      continue;
    char *own = default_text(*other, index);
    if (own && usual && strcmp(own, usual) != 0)
      printf("        for %s, %s\n", (*other)->name, own);
    if (option_of(*other, index).help != option_of(*commands, index).help)
      printf("        for %s: %s\n", (*other)->name, option_of(*other, index).help);
    free(own);
  }
  free(usual);
  printf("        taken by: %s", (*commands)->name);
  while (*++commands)
    if (command_takes(*commands, index))
      printf(", %s", (*commands)->name);
  putchar('\n');
}

static void help_groups(const Command *const *commands) {
  for (size_t group = 0; group < sizeof HEADINGS / sizeof *HEADINGS; group++) {
    bool has_heading = false;
    for (size_t index = 0; option_at(index).name; index++) {
      const Command *const *first = commands;
      while (*first && !command_takes(*first, index))
        first++;
      if (!*first || option_at(index).group != group)
        continue;
      if (!has_heading)
        printf("\n%s:\n", HEADINGS[group]);
      has_heading = true;
      help_option(*first, index);
      if (commands[1])
        help_sharing(first, index);
    }
  }
}

void help_options(const Command *const *commands) {
  puts("The options of all commands.");
  help_groups(commands);
}

void help_command(const Command *command) {
  printf("usage: simresub %s %s [OPTIONS]\n\n%s.\n\nexample: simresub %s %s\n", command->name,
         command->synopsis, command->summary, command->name, command->example);
  help_groups((const Command *[]){command, NULL});
}
