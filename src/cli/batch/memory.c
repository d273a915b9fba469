#include "cli/batch/memory.h"

#include "cli/terminal.h"

#include <ctype.h>
#include <endian.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The default preset is held to 600 bytes a gate. A gate seldom takes under 3 bytes of binary
// AIGER, or under 15 of any text format.
enum { PER_BINARY_BYTE = 200, PER_TEXT_BYTE = 40, PER_THREAD = 16 << 20 };
// The rest is left to the system and to errors in the estimates.
enum { BUDGET_PERCENT = 80, KILO = 1024, DECIMAL = 10 };

// Copies what follows `prefix` on the first line that has it.
static bool read_field(const char *path, const char *prefix, char field[PATH_MAX]) {
  FILE *file = fopen(path, "re");
  char line[PATH_MAX];
  const char *found = NULL;
  while (file && !found && fgets(line, sizeof line, file))
    found = strstr(line, prefix);
  if (file)
    fclose(file);
  if (found) {
    found += strlen(prefix);
    snprintf(field, PATH_MAX, "%.*s", (int)strcspn(found, "\n"), found);
  }
  return found != NULL;
}

static uint64_t lowered(uint64_t limit, const char *path, const char *prefix, uint64_t unit) {
  char field[PATH_MAX];
  uint64_t value = read_field(path, prefix, field) ? strtoull(field, NULL, DECIMAL) * unit : 0;
  return value && value < limit ? value : limit;
}

// A container or a cluster job is limited by its control group, or by any group above that.
static uint64_t lowered_by_groups(uint64_t limit, const char *controller, const char *mount,
                                  const char *file) {
  char group[PATH_MAX];
  if (!read_field("/proc/self/cgroup", controller, group))
    return limit;
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    *end = '\0';
    char *path = format_text("%s%s/%s", mount, group, file);
    limit = lowered(limit, path, "", 1);
    free(path);
  }
  return limit;
}

uint64_t memory_budget(const char *text) {
  if (!text) {
    uint64_t bytes = lowered(UINT64_MAX, "/proc/meminfo", "MemAvailable:", KILO);
    bytes = lowered_by_groups(bytes, "0::", "/sys/fs/cgroup", "memory.max");
    bytes = lowered_by_groups(bytes, ":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes");
    return bytes / 100 * BUDGET_PERCENT;
  }
  static const char units[] = "KMGT";
  char *end;
  double bytes = strtod(text, &end);
  const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
  for (const char *at = units; unit && at <= unit; at++)
    bytes *= KILO;
  if (!unit || (end[1] && strcmp(end + 1, "B") != 0) || !(bytes >= 1 && bytes < 0x1p63))
    die(EXIT_USAGE, "memory takes a size with a unit, such as 500M or 8G, not '%s'", text);
  return (uint64_t)bytes;
}

uint64_t memory_estimate(const Job *job, unsigned threads) {
  static const char gzip[] = "\x1f\x8b", binary[] = "aig ";
  char head[sizeof binary] = "";
  uint64_t bytes = job->bytes;
  bool is_binary = false;
  int file = bytes ? open(job->input, O_RDONLY | O_CLOEXEC) : -1;
  if (file >= 0 && read(file, head, sizeof head - 1) > 0) {
    is_binary = strcmp(head, binary) == 0;
    uint32_t plain; // gzip ends with the size of its content
    if (strncmp(head, gzip, sizeof gzip - 1) == 0 &&
        pread(file, &plain, sizeof plain, (off_t)(bytes - sizeof plain)) == sizeof plain) {
      const char *format = simresub_format_of(job->input);
      is_binary = !format || strcmp(format, "aig") == 0;
      bytes = le32toh(plain) > bytes ? le32toh(plain) : bytes;
    }
  }
  if (file >= 0)
    close(file);
  return bytes * (is_binary ? PER_BINARY_BYTE : PER_TEXT_BYTE) + (uint64_t)threads * PER_THREAD;
}
