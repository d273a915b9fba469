#include "cli/help.h"

#include "cli/options.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

bool is_help(const char *word) {
  return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

void help_program(const Command *const *commands) {
  puts("usage: simresub COMMAND [ARGUMENTS]\n\n"
       "Shrinks logic netlists, as AND gates, look-up tables or standard cells.\n\n"
       "commands:");
  for (; *commands; commands++)
    printf("  %-10s%s\n", (*commands)->name, (*commands)->summary);
  puts("\n'simresub COMMAND --help' lists a command's options, and --version prints the version.\n"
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

static void help_default(simresub_options *options, Option option) {
  const char *usual = simresub_options_get(options, option.name);
  char *values = usual ? preset_values(options, option.name) : NULL;
  if (values)
    printf("        by preset: %s\n", values);
  else if (usual && strcmp(usual, "false") != 0)
    printf("        default: %s\n", option.value ? usual : "on");
  free(values);
}

void help_command(const Command *command) {
  printf("usage: simresub %s %s [OPTIONS]\n\n%s.\n\noptions:\n", command->name, command->synopsis,
         command->summary);
  simresub_options *options =
      command->operation ? allocated(simresub_options_new(command->operation)) : NULL;
  for (size_t index = 0; option_at(index).name; index++) {
    Option option = option_at(index);
    if (!command_takes(command, index))
      continue;
    if (command->many_runs && per_file_option(option).name)
      option = per_file_option(option);
    printf(option.letter ? "  -%c, " : "  ", option.letter);
    if (option.value)
      printf("--%s %s\n", option.name, option.value);
    else
      printf("--%s, --no-%s\n", option.name, option.name);
    printf("        %s%s\n", option.help,
           index >= SWITCH_COUNT && simresub_option_repeats(index - SWITCH_COUNT)
               ? "; may be repeated"
               : "");
    help_default(options, option);
  }
  simresub_options_free(options);
}
