#include "cli/batch/patterns.h"

#include "cli/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_folder(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

void batch_patterns_check(const simresub_options *options) {
  const char *given = simresub_options_get(options, "patterns");
  const char *saved = simresub_options_get(options, "save-patterns");
  if (saved && strcmp(saved, "-") == 0)
    die(EXIT_USAGE, "batch saves patterns to a folder, not to standard output");
  if (saved) {
    char *inside = format_text("%s/", saved);
    make_parents(inside);
    if (access(inside, W_OK) != 0)
      die(EXIT_RESOURCES, "%s: cannot write: %s", saved, strerror(errno));
    free(inside);
  }
  if (given && access(given, R_OK) != 0)
    die(EXIT_USAGE, "%s: cannot read: %s", given, strerror(errno));
}

static void narrow(simresub_options *options, const char *name, const Job *job, bool to_write) {
  const char *folder = simresub_options_get(options, name);
  if (!folder || !is_folder(folder))
    return;
  char *path = format_text("%s/%s.srp", folder, job->name);
  if (to_write)
    make_parents(path);
  bool absent = !to_write && access(path, F_OK) != 0 && errno == ENOENT;
  if (absent)
    complain("warning: %s does not exist, so %s starts without patterns", path, job->input);
  simresub_messages messages = terminal_messages();
  insist(simresub_options_set(options, name, absent ? NULL : path, &messages), &messages);
  free(path);
}

void batch_patterns_choose(simresub_options *options, const Job *job) {
  narrow(options, "patterns", job, false);
  narrow(options, "save-patterns", job, true);
}

Stamp batch_patterns_stamp(Stamp stamp, const simresub_options *options, const char *name) {
  const char *path = simresub_options_get(options, name);
  return path ? stamp_file(stamp, path) : stamp;
}
