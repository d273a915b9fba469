#include "cli/output.h"

#include "cli/arguments.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void release(int status, void *file) {
  (void)status;
  simresub_file_free(file);
}

simresub_file *output_open(const char *path) {
  if (!path)
    return NULL;
  simresub_messages messages = terminal_messages();
  simresub_file *file;
  insist(simresub_file_open(path, &file, &messages), &messages);
  // However the program exits, no temporary file stays behind.
  if (on_exit(release, file) != 0) {
    simresub_file_free(file);
    file = NULL;
  }
  return allocated(file);
}

void output_text(simresub_file *file, const char *text) {
  simresub_messages messages = terminal_messages();
  if (file)
    insist(simresub_file_commit(file, text, strlen(text), &messages), &messages);
}

void output_report(simresub_file *file, simresub_report *report) {
  if (file)
    output_text(file, allocated((void *)simresub_report_json(report)));
}

FILE *output_summary(const Arguments *arguments) {
  if (arguments->switches[SWITCH_QUIET])
    return NULL;
  return arguments_use_stdout(arguments) ? stderr : stdout;
}

void output_note_stop(const simresub_report *report, const char *what) {
  const char *stopped = simresub_report_text(report, "stopped");
  if (stopped)
    complain("%s; wrote %s",
             strcmp(stopped, "time_limit") == 0 ? "reached the time limit" : "interrupted", what);
}

bool is_standard_output(const char *path) {
  return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
         strcmp(path, "/dev/fd/1") == 0;
}

static bool same_inode(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// Returns the path's last part, or NULL if its folder does not exist.
static const char *stat_folder(const char *path, struct stat *status) {
  const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
  char *folder = format_text("%.*s.", (int)(name - path), path);
  int failed = stat(folder, status);
  free(folder);
  return failed ? NULL : name;
}

bool same_file(const char *a, const char *b) {
  if (is_standard_output(a) || is_standard_output(b))
    return is_standard_output(a) && is_standard_output(b);
  struct stat of_a, of_b;
  if (stat(a, &of_a) == 0 && stat(b, &of_b) == 0)
    return S_ISREG(of_a.st_mode) && same_inode(&of_a, &of_b);
  const char *name_a = stat_folder(a, &of_a), *name_b = stat_folder(b, &of_b);
  return name_a && name_b && strcmp(name_a, name_b) == 0 && same_inode(&of_a, &of_b);
}
