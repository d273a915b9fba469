// Getting the bytes of a Source. They are copied, since a mapped file that is cut short would end
// the process with SIGBUS.
#include "io/stream/gzip.h"
#include "io/stream/limits.h"
#include "io/stream/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_CAPACITY = 1 << 16 };

static void close_descriptor(void *descriptor) {
  (void)close(*(int *)descriptor);
}

static _Noreturn void fail_to_read(const Source *source) {
  if (errno == ENOMEM)
    scope_fail(source->scope, STATUS_NO_MEMORY, "out of memory");
  source_fail(source, 0, "cannot read: %s", strerror(errno));
}

static void check_size(const Source *source, uint64_t size) {
  if (size > FILE_SIZE_LIMIT)
    source_fail(source, 0, "larger than the limit of %d MiB", FILE_SIZE_LIMIT >> 20);
}

static void read_to_end(Source *source, int descriptor, size_t expected) {
  char *bytes = NULL;
  size_t size = 0, capacity = 0;
  for (ssize_t got = -1; got;) {
    check_size(source, size);
    bytes =
        scope_reserve(source->scope, bytes, &capacity, (size > expected ? size : expected) + 1, 1);
    got = read(descriptor, bytes + size, capacity - size);
    if (got < 0 && errno != EINTR)
      fail_to_read(source);
    size += got > 0 ? (size_t)got : 0;
  }
  source->content = (Span){bytes, size};
}

static void load_file(Source *source, const char *path) {
  Scope *opened = scope_child(source->scope);
  int *descriptor = NEW(opened, int);
  *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (*descriptor < 0)
    fail_to_read(source);
  scope_defer(opened, close_descriptor, descriptor);
  struct stat before, after;
  if (fstat(*descriptor, &before))
    fail_to_read(source);
  uint64_t size = S_ISREG(before.st_mode) ? (uint64_t)before.st_size : PIPE_CAPACITY;
  check_size(source, size);
  read_to_end(source, *descriptor, (size_t)size);
  if (fstat(*descriptor, &after))
    fail_to_read(source);
  // The start of a netlist can be a netlist too.
  if (S_ISREG(before.st_mode) &&
      (after.st_size != before.st_size || after.st_mtim.tv_sec != before.st_mtim.tv_sec ||
       after.st_mtim.tv_nsec != before.st_mtim.tv_nsec))
    source_fail(source, 0, "the file changed while it was being read");
  scope_release(opened);
}

Source source_open(Scope *scope, const char *path) {
  Source source = {.scope = scope, .name = path, .path = path};
  if (strcmp(path, "-") == 0) {
    source.name = "standard input";
    read_to_end(&source, STDIN_FILENO, PIPE_CAPACITY);
  } else {
    load_file(&source, path);
  }
  gzip_expand(&source);
  return source;
}

Source source_from_memory(Scope *scope, const char *name, Span content) {
  Source source = {scope, name, .content = content.size ? content : span_of("")};
  check_size(&source, content.size);
  gzip_expand(&source);
  return source;
}
