#include "cli/batch/journal.h"

#include "cli/batch/plan.h"
#include "cli/terminal.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A line is a record's words in decimal, and then a stamp of that text.
enum { WORDS = sizeof(Record) / sizeof(uint64_t), LINE_SIZE = 512, DECIMAL = 10 };
enum { CHUNK = 1 << 16 };

// FNV-1a's step. It guards against accidents, not against forgery.
static Stamp stamp_bytes(Stamp stamp, const char *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    stamp = (stamp ^ (unsigned char)bytes[i]) * 0x100000001b3;
  return stamp;
}

Stamp stamp_text(Stamp stamp, const char *text) {
  return stamp ? stamp_bytes(stamp, text, strlen(text) + 1) : 0;
}

Stamp stamp_file(Stamp stamp, const char *path) {
  // Reading a pipe here would use it up.
  struct stat status;
  bool regular = stat(path, &status) == 0 && S_ISREG(status.st_mode);
  int file = regular ? open(path, O_RDONLY | O_CLOEXEC) : -1;
  if (file < 0)
    return 0;
  char chunk[CHUNK];
  ssize_t size;
  while (stamp && (size = read(file, chunk, sizeof chunk)) != 0)
    stamp = size > 0 ? stamp_bytes(stamp, chunk, (size_t)size) : 0;
  close(file);
  return stamp;
}

static size_t format_record(const Record *record, char line[LINE_SIZE]) {
  uint64_t words[WORDS];
  memcpy(words, record, sizeof words);
  size_t size = 0;
  for (size_t i = 0; i < WORDS; i++)
    size += (size_t)snprintf(line + size, LINE_SIZE - size, "%" PRIu64 " ", words[i]);
  return size +
         (size_t)snprintf(line + size, LINE_SIZE - size, "%" PRIu64 "\n", stamp_text(1, line));
}

static bool parse_record(char *line, Record *record) {
  uint64_t words[WORDS];
  char *at = line, expected[LINE_SIZE];
  for (size_t i = 0; i < WORDS; i++)
    words[i] = strtoull(at, &at, DECIMAL);
  memcpy(record, words, sizeof words);
  format_record(record, expected);
  return strcmp(line, expected) == 0;
}

static void load(Journal *journal, const char *folder, const char *name) {
  char *path = format_text("%s%s", folder, name), line[LINE_SIZE];
  FILE *file = fopen(path, "re");
  for (Record record; file && fgets(line, sizeof line, file);) {
    if (!parse_record(line, &record))
      continue;
    if (journal->count == journal->capacity) {
      journal->capacity = 2 * journal->capacity + 1;
      journal->records =
          allocated(reallocarray(journal->records, journal->capacity, sizeof record));
    }
    journal->records[journal->count++] = record;
  }
  if (file)
    fclose(file);
  free(path);
}

static int by_stamp(const void *left, const void *right) {
  Stamp a = ((const Record *)left)->stamp, b = ((const Record *)right)->stamp;
  return a < b ? -1 : a > b;
}

Journal journal_open(const char *folder, const char *suffix) {
  char *home = format_text("%s/.simresub/", folder);
  Journal journal = {.path = format_text("%sjournal%s", home, suffix)};
  make_parents(home);
  journal.file = open(journal.path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, DEFFILEMODE);
  // The newline ends a line that an earlier run may have left unfinished.
  DIR *entries = journal.file >= 0 && write(journal.file, "\n", 1) == 1 ? opendir(home) : NULL;
  if (!entries)
    die(EXIT_RESOURCES, "%s: cannot write: %s", folder, strerror(errno));
  for (const struct dirent *entry; (entry = readdir(entries));)
    if (entry->d_name[0] != '.')
      load(&journal, home, entry->d_name);
  closedir(entries);
  free(home);
  if (journal.count)
    qsort(journal.records, journal.count, sizeof(Record), by_stamp);
  return journal;
}

const Record *journal_find(const Journal *journal, Stamp stamp) {
  if (!stamp || !journal->count)
    return NULL;
  return bsearch(&(Record){.stamp = stamp}, journal->records, journal->count, sizeof(Record),
                 by_stamp);
}

bool journal_add(const Journal *journal, const Record *record) {
  char line[LINE_SIZE];
  size_t size = format_record(record, line);
  errno = ENOSPC; // what a short write means
  return write(journal->file, line, size) == (ssize_t)size;
}

void journal_close(Journal *journal) {
  close(journal->file);
  free(journal->records);
  free(journal->path);
}
