#include "base/allowance.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DECIMAL = 10, KILO = 1024 };

// What one group's folder allows, or 0 for no limit.
typedef uint64_t (*Limit)(const char *folder, bool version2);

// 0 counts as no limit.
static uint64_t lower(uint64_t a, uint64_t b) {
  return !a || (b && b < a) ? b : a;
}

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  return snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path ? fopen(path, "re")
                                                                               : NULL;
}

// The number at this position on the first line that starts with `label`. It is 0 for a file that
// is missing, for "max" and for -1.
static uint64_t read_number(const char *folder, const char *name, const char *label, int position) {
  FILE *file = open_in(folder, name);
  char line[LINE_MAX], *at = NULL;
  while (file && !at && fgets(line, sizeof line, file))
    at = strncmp(line, label, strlen(label)) == 0 ? line + strlen(label) : NULL;
  if (file)
    (void)fclose(file);
  long long number = 0;
  for (int i = 0; at && i <= position; i++)
    number = strtoll(at, &at, DECIMAL);
  return number > 0 ? (uint64_t)number : 0;
}

static uint64_t cpu_limit(const char *folder, bool version2) {
  uint64_t quota = read_number(folder, version2 ? "cpu.max" : "cpu.cfs_quota_us", "", 0);
  if (!quota)
    return 0;
  uint64_t period = version2 ? read_number(folder, "cpu.max", "", 1)
                             : read_number(folder, "cpu.cfs_period_us", "", 0);
  return period ? (quota - 1) / period + 1 : 0;
}

static uint64_t memory_limit(const char *folder, bool version2) {
  if (!version2)
    return read_number(folder, "memory.limit_in_bytes", "", 0);
  return lower(read_number(folder, "memory.max", "", 0), read_number(folder, "memory.high", "", 0));
}

static bool lists(char *controllers, const char *controller) {
  for (const char *name; (name = strsep(&controllers, ","));)
    if (!strcmp(name, controller))
      return true;
  return false;
}

// A line is "number:controllers:path", with no controllers in version 2. The limits of a group's
// ancestors hold too. Going up also finds the group of a container that has it mounted as the top.
static uint64_t group_limit(const char *root, char *line, const char *controller, Limit limit) {
  line[strcspn(line, "\n")] = '\0';
  (void)strsep(&line, ":");
  char *controllers = strsep(&line, ":");
  if (!line)
    return 0;
  bool version2 = !*controllers;
  if (!version2 && !lists(controllers, controller))
    return 0;
  uint64_t least = 0;
  for (char *end = line + strlen(line); end; end = strrchr(line, '/')) {
    *end = '\0';
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, version2 ? "" : controller,
                 line) < (int)sizeof folder)
      least = lower(least, limit(folder, version2));
  }
  return least;
}

static uint64_t least_limit(const char *root, const char *controller, Limit limit) {
  FILE *file = open_in(root, "proc/self/cgroup");
  if (!file)
    return 0;
  uint64_t least = 0;
  for (char line[PATH_MAX]; fgets(line, sizeof line, file);)
    least = lower(least, group_limit(root, line, controller, limit));
  (void)fclose(file);
  return least;
}

unsigned allowance_cpus(const char *root) {
  return (unsigned)lower(UINT_MAX, least_limit(root, "cpu", cpu_limit));
}

uint64_t allowance_memory(const char *root) {
  uint64_t available = read_number(root, "proc/meminfo", "MemAvailable:", 0) * KILO;
  return lower(lower(UINT64_MAX, available), least_limit(root, "memory", memory_limit));
}
