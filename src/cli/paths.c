#include "cli/paths.h"

#include "cli/options.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool is_standard_output(const char *path) {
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

static bool reads_file(const Command *command, size_t index) {
  return index >= SWITCH_COUNT &&
         (simresub_option_kind_of(index - SWITCH_COUNT) == SIMRESUB_OPTION_INPUT ||
          (command->operation == SIMRESUB_VERIFY &&
           strcmp(option_at(index).name, "certificate") == 0));
}

// The file that this option asks the command to write, or NULL.
static const char *written_path(const Arguments *arguments, size_t index) {
  if (!option_at(index).written || reads_file(arguments->command, index))
    return NULL;
  return index < SWITCH_COUNT ? arguments->switches[index]
                              : simresub_options_get(arguments->options, option_at(index).name);
}

bool paths_use_stdout(const Arguments *arguments) {
  for (size_t index = 0; option_at(index).name; index++) {
    const char *path = written_path(arguments, index);
    if (path && is_standard_output(path))
      return true;
  }
  return false;
}

// Only -o may replace an input, and no two outputs may share a file.
static void check_outputs(const Arguments *arguments) {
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

// Only other patterns may replace the given ones, and nothing may replace a library.
static void protect_input(const Arguments *arguments, const char *option, const char *given) {
  for (size_t index = 0; option_at(index).name; index++) {
    const char *path = written_path(arguments, index), *name = option_at(index).name;
    bool holds_patterns = index == SWITCH_OUTPUT
                              ? arguments->command->operation == SIMRESUB_PATTERNS
                              : strcmp(name, "save-patterns") == 0;
    if (path && !(holds_patterns && strcmp(option, "patterns") == 0) && same_file(path, given))
      die(EXIT_USAGE, "--%s would overwrite the %s '%s'", name, option, given);
  }
}

static void check_further_inputs(const Arguments *arguments) {
  bool stdin_taken = arguments->command->many_runs;
  for (size_t i = 0; i < arguments->operand_count; i++)
    stdin_taken |= strcmp(arguments->operands[i], "-") == 0;
  for (size_t index = 0; option_at(index).name; index++) {
    const char *name = option_at(index).name, *path;
    for (size_t i = 0; reads_file(arguments->command, index) &&
                       (path = simresub_options_get_at(arguments->options, name, i));
         i++) {
      if (strcmp(path, "-") != 0)
        protect_input(arguments, name, path);
      else if (stdin_taken)
        die(EXIT_USAGE, "standard input can be read only once; give --%s a file", name);
      else
        stdin_taken = true;
    }
  }
}

static void warn_of_extensions(const Arguments *arguments) {
  for (size_t index = 0; option_at(index).name; index++) {
    const char *path = written_path(arguments, index);
    bool holds_netlist =
        index == SWITCH_OUTPUT && arguments->command->operation != SIMRESUB_PATTERNS;
    if (!holds_netlist && simresub_format_of(path))
      complain("warning: %s: the extension is a netlist's, but --%s writes no netlist here", path,
               option_at(index).name);
  }
}

void paths_check(const Arguments *arguments) {
  check_outputs(arguments);
  check_further_inputs(arguments);
  warn_of_extensions(arguments);
}
