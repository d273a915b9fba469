#include "cli/arguments.h"
#include "cli/heap.h"
#include "cli/help.h"
#include "cli/suggest.h"
#include "cli/terminal.h"
#include "cli/yosys/yosys.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

static const Command *const COMMANDS[] = {
    &OPTIMIZE_COMMAND, &PATTERNS_COMMAND, &VERIFY_COMMAND, &STATS_COMMAND,
    &CONVERT_COMMAND,  &BATCH_COMMAND,    &MERGE_COMMAND,  NULL};

static const Command *find_command(const char *name) {
  const char *word = name + strspn(name, "-");
  Suggestion suggestion = {word, .length = strlen(word)};
  for (const Command *const *command = COMMANDS; *command; command++) {
    if (strcmp((*command)->name, name) == 0)
      return *command;
    suggestion_offer(&suggestion, (*command)->name);
  }
  const char *command = suggestion.best;
  suggestion_offer(&suggestion, "help");
  suggestion_offer(&suggestion, "version");
  if (suggestion.best)
    die(EXIT_USAGE, "there is no command '%s'; did you mean '%s%s'?", name,
        suggestion.best == command ? "" : "--", suggestion.best);
  die(EXIT_USAGE, "there is no command '%s'; see 'simresub --help'", name);
}

int main(int count, char **words) {
  // A closed pipe and a file-size limit are failures to write, with an exit status of their own.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  // hwloc's plugins find devices, not cores, and loading them takes longer than a small run.
  (void)setenv("HWLOC_PLUGINS_PATH", "", 0);
  // The library cannot hide this one from a shared CaDiCaL.
  (void)unsetenv("CADICAL_API_TRACE");
  heap_prepare();
  if (yosys_is_caller(count, words))
    return finish(yosys_main(count, words));
  if (count < 2)
    die(EXIT_USAGE, "a command is missing, as in 'simresub optimize IN -o OUT'; see 'simresub "
                    "--help'");

  int status = EXIT_DONE;
  if (strcmp(words[1], "--version") == 0) {
    printf("simresub %s\n", simresub_version());
  } else if (is_help(words[1]) || strcmp(words[1], "help") == 0) {
    if (count > 2 && strcmp(words[2], "options") == 0)
      help_options(COMMANDS);
    else if (count > 2)
      help_command(find_command(words[2]));
    else
      help_program(COMMANDS);
  } else {
    Arguments arguments = arguments_parse(find_command(words[1]), count - 2, words + 2);
    status = arguments.command->run(&arguments);
    arguments_free(&arguments);
  }
  return finish(status);
}
