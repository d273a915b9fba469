// Runs many small commands in one process, since starting the program would take longer than they
// do. Each line of standard input is "optimize|convert|verify FILE FILE [OPTION=VALUE...]", and
// gets a line with its status and all its messages.
#include "api/simresub.h"

#include <stdio.h>
#include <string.h>

static void print_warning(void *user, const char *text) {
  (void)user;
  printf("%s; ", text);
}

static simresub_status convert(const char *from, const char *to, const simresub_options *options,
                               simresub_messages *messages) {
  simresub_netlist *netlist;
  simresub_status status = simresub_read_with(from, options, &netlist, messages);
  if (status == SIMRESUB_OK)
    status = simresub_write(netlist, to, NULL, messages);
  simresub_netlist_free(netlist);
  return status;
}

static simresub_status run(char *line, simresub_messages *messages) {
  char *rest;
  const char *command = strtok_r(line, " \n", &rest);
  const char *a = strtok_r(NULL, " \n", &rest), *b = strtok_r(NULL, " \n", &rest);
  if (!b)
    return SIMRESUB_BAD_USAGE;
  simresub_operation operation = strcmp(command, "optimize") == 0 ? SIMRESUB_OPTIMIZE
                                 : strcmp(command, "verify") == 0 ? SIMRESUB_VERIFY
                                                                  : SIMRESUB_READ;
  simresub_options *options = simresub_options_new(operation);
  simresub_status status = SIMRESUB_OK;
  for (const char *name; status == SIMRESUB_OK && (name = strtok_r(NULL, "=\n", &rest));)
    status = simresub_options_set(options, name, strtok_r(NULL, " \n", &rest), messages);
  if (status == SIMRESUB_OK)
    status = operation == SIMRESUB_OPTIMIZE
                 ? simresub_optimize_file(a, b, NULL, options, NULL, messages)
             : operation == SIMRESUB_VERIFY ? simresub_verify_files(a, b, options, NULL, messages)
                                            : convert(a, b, options, messages);
  simresub_options_free(options);
  return status;
}

int main(void) {
  for (char line[BUFSIZ]; fgets(line, sizeof line, stdin);) {
    simresub_messages messages = {.on_warning = print_warning};
    simresub_status status = run(line, &messages);
    printf("%s\t%s\n", messages.error, simresub_status_name(status));
    (void)fflush(stdout); // After a crash, the number of lines tells the job.
  }
  return 0;
}
