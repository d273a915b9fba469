#include "cli/batch/memory.h"

#include "cli/terminal.h"

#include <ctype.h>
#include <endian.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The default preset is held to 600 bytes a gate. A gate seldom takes under 3 bytes of binary
// AIGER, or under 15 of any text format.
enum { PER_BINARY_BYTE = 200, PER_TEXT_BYTE = 40, PER_THREAD = 16 << 20 };
// The rest is left to the system and to errors in the estimates.
enum { BUDGET_PERCENT = 80, KILO = 1024 };

uint64_t memory_budget(const char *text) {
  if (!text)
    return simresub_memory() / 100 * BUDGET_PERCENT;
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
      is_binary = !format || strstr(format, "aig");
      bytes = le32toh(plain) > bytes ? le32toh(plain) : bytes;
    }
  }
  if (file >= 0)
    close(file);
  return bytes * (is_binary ? PER_BINARY_BYTE : PER_TEXT_BYTE) + (uint64_t)threads * PER_THREAD;
}
