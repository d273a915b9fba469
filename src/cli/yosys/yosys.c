#include "cli/yosys/yosys.h"

#include "cli/help.h"
#include "cli/terminal.h"
#include "cli/yosys/messages.h"
#include "cli/yosys/serve.h"

#include <stdlib.h>
#include <string.h>

static const char NAME[] = "simresub-yosys", VARIABLE[] = "SIMRESUB_OPTIONS";

static const char USAGE[] =
    "'scratchpad -set abc9.exe simresub-yosys' for FPGAs, or 'abc -exe /path/to/simresub-yosys'";

bool yosys_is_caller(int count, char **words) {
  return count > 0 && (strcmp(basename(words[0]), NAME) == 0 ||
                       (count > 1 && strcmp(words[1], "-s") == 0)); // under a link of any name
}

static int run_script(const char *path, Messages *messages) {
  const char *text = getenv(VARIABLE);
  Words extra = words_split(&(const char *){text ? text : ""}, QUOTING_SHELL, VARIABLE);
  Request request = script_read(path);
  int status = request_serve(&request, &extra);
  if (status == EXIT_DONE)
    messages_pass_on(messages);
  for (int i = 0; status == EXIT_DONE && i < request.echoes.count; i++)
    say(stdout, "%s", request.echoes.at[i]);
  request_free(&request);
  words_free(&extra);
  return status;
}

// Some versions of Yosys keep ABC running, and send it a command for each script. They wait for
// what the script echoes, so any failure must end the process.
static int converse(void) {
  Messages *messages = messages_hold(true);
  int status = EXIT_DONE;
  char *line = NULL;
  for (size_t capacity = 0; status == EXIT_DONE && getline(&line, &capacity, stdin) > 0;) {
    line[strcspn(line, "\r\n")] = '\0';
    static const char source[] = "source ";
    if (strncmp(line, source, strlen(source)) == 0)
      status = finish(run_script(line + strlen(source), messages));
    else if (*line && strcmp(line, "empty") != 0)
      die(EXIT_USAGE, "%s takes 'empty' and 'source SCRIPT' from Yosys, not '%s'", NAME, line);
  }
  free(line);
  return status;
}

int yosys_main(int count, char **words) {
  const char *first = count > 1 ? words[1] : "";
  if (count == 4 && strcmp(first, "-s") == 0 && strcmp(words[2], "-f") == 0)
    return run_script(words[3], messages_hold(false));
  if (count == 2 && strcmp(first, "-s") == 0)
    return converse();
  // Yosys keeps the converted file for whatever program it calls next, so it must not get ours.
  if (count == 3 && strcmp(first, "-c") == 0 && strstr(words[2], "write_scl"))
    die(EXIT_USAGE, "the Liberty files need no conversion, so Yosys's warning is harmless: it now "
                    "hands them over as they are; 'abc -liberty_args -w' stops it asking");
  if (strcmp(first, "--version") == 0)
    say(stdout, "%s %s", NAME, simresub_version());
  else if (is_help(first))
    say(stdout, "usage, in Yosys: %s; see 'man %s'", USAGE, NAME);
  else
    die(EXIT_USAGE, "run this from Yosys, as: %s", USAGE);
  return EXIT_DONE;
}
