#include "io/verilog/includes.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"

#include <limits.h>
#include <sys/stat.h>

// NULL unless that is a regular file: a pipe or a device might never end.
static const char *find_in(Scope *scope, Span folder, Span name, struct stat *status) {
  char path[PATH_MAX];
  if (!folder.size && span_equals(name, "-"))
    folder = span_of("./");
  if (folder.size + name.size >= sizeof path)
    return NULL;
  *(char *)mempcpy(mempcpy(path, folder.at, folder.size), name.at, name.size) = '\0';
  if (stat(path, status) || !S_ISREG(status->st_mode))
    return NULL;
  return COPY_ARRAY(scope, path, strlen(path) + 1);
}

static const char *find(const Macros *macros, Span name, struct stat *status) {
  const Source *outer = macros->file;
  if (!outer->path)
    source_fail_at(outer, macros->at, "a netlist that is read from memory cannot include '%.*s'",
                   QUOTED(name));
  const char *slash = strrchr(outer->path, '/'), *path = NULL;
  if (slash && !span_starts(name, "/"))
    path = find_in(outer->scope, span_between(outer->path, slash + 1), name, status);
  if (!path && !(path = find_in(outer->scope, span_of(""), name, status)))
    source_fail_at(outer, macros->at,
                   "cannot include '%.*s': it is no regular file, neither beside this one nor in "
                   "the working directory",
                   QUOTED(name));
  return path;
}

const Source *includes_open(Includes *includes, Macros *macros, Span name) {
  Scope *scope = macros->file->scope;
  if (includes->count++ == INCLUDE_LIMIT)
    source_fail_at(macros->file, macros->at, "more includes than the limit of %d", INCLUDE_LIMIT);
  struct stat status;
  const char *path = find(macros, name, &status);
  char identity[2 * sizeof "ffffffffffffffff"];
  (void)snprintf(identity, sizeof identity, "%llx %llx", (unsigned long long)status.st_dev,
                 (unsigned long long)status.st_ino);
  uint32_t known = names_count(&includes->identities);
  uint32_t number = names_add(&includes->identities, span_of(identity));
  if (number == known) {
    Source read = source_open(scope, path);
    source_decode_text(&read);
    source_unify_spaces(&read, true);
    includes->contents = scope_reserve(scope, includes->contents, &includes->capacity,
                                       (size_t)known + 1, sizeof(Span));
    includes->contents[number] = read.content;
    macros->budget += (int64_t)read.content.size * EXPANSION_PER_BYTE;
  }
  Source *file = NEW(scope, Source);
  *file = (Source){scope, path, includes->contents[number], .path = path};
  return file;
}
