#include "api/certificate.h"

#include "netlist/expand.h"
#include "verify/equivalence.h"
#include "verify/miter.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

struct Certificate {
  Task *task;
  Sink *sink;    // or NULL
  int copy;      // a descriptor, or -1
  int failure;   // the errno for which there is no copy
  uint64_t room; // in the copy, beyond which a write would raise SIGXFSZ
};

static void drop_copy(void *argument) {
  Certificate *certificate = argument;
  certificate->failure = errno;
  if (certificate->copy >= 0)
    (void)close(certificate->copy);
  certificate->copy = -1;
}

static void open_copy(Certificate *certificate) {
  const char *folder = getenv("TMPDIR");
  char path[PATH_MAX];
  struct rlimit limit;
  certificate->room = getrlimit(RLIMIT_FSIZE, &limit) ? UINT64_MAX : limit.rlim_cur;
  (void)snprintf(path, sizeof path, "%s/simresub-XXXXXX", folder && *folder ? folder : "/tmp");
  certificate->copy = mkostemp(path, O_CLOEXEC);
  if (certificate->copy < 0 || unlink(path))
    drop_copy(certificate);
  scope_defer(certificate->task->call->scope, drop_copy, certificate);
}

Certificate *certificate_open(Task *task) {
  const char *path = options_extra(task->options, EXTRA_CERTIFICATE);
  bool verifies = options_extra(task->options, EXTRA_VERIFY);
  if (!path && !verifies)
    return NULL;
  Certificate *certificate = NEW(task->call->scope, Certificate);
  *certificate = (Certificate){task, path ? sink_open(task->call->scope, path) : NULL, .copy = -1};
  if (path)
    sink_refuse_terminal(certificate->sink, "give the certificate a file");
  if (verifies)
    open_copy(certificate);
  return certificate;
}

static void write_bytes(void *target, const void *bytes, size_t size) {
  Certificate *certificate = target;
  if (certificate->sink)
    sink_write(certificate->sink, bytes, size);
  for (size_t done = 0; certificate->copy >= 0 && done < size;) {
    errno = EFBIG;
    ssize_t step = size - done > certificate->room
                       ? -1
                       : write(certificate->copy, (const char *)bytes + done, size - done);
    if (step > 0) {
      done += (size_t)step;
      certificate->room -= (size_t)step;
    } else if (errno != EINTR) {
      drop_copy(certificate);
    }
  }
}

void certificate_begin(Certificate *certificate, const Circuit *logic) {
  Task *task = certificate->task;
  task->run.certificate = certificate_writer_new(task->call->scope, write_bytes, certificate,
                                                 prove_equivalence, &task->run.settings, logic);
}

void certificate_end(Certificate *certificate, const Netlist *input, Network reached,
                     const Netlist *output) {
  Task *task = certificate->task;
  const Run *run = &task->run;
  if (!output) {
    certificate_finish(run->certificate);
    return;
  }
  Scope *work = scope_child(task->call->scope);
  const Netlist *a = netlist_expand(work, input), *b = netlist_expand(work, output);
  Miter miter = miter_new(work, netlist_as_written(work, a, b), b, &(Difference){.in = NULL}, NULL);
  if (!certificate_finish_miter(run->certificate, task_next_control(task, task->watch.to),
                                input->logic, reached, miter.circuit)) {
    task->call->verdict = SIMRESUB_UNDECIDED;
    (void)snprintf(task->call->messages->error, SIMRESUB_ERROR_SIZE,
                   "the search for the rest of its certificate was interrupted");
  }
  scope_release(work);
}

void certificate_commit(Certificate *certificate) {
  if (certificate->sink)
    sink_commit(certificate->sink);
}

static size_t read_bytes(Scope *scope, void *file, void *bytes, size_t size) {
  size_t got = gzfread(bytes, 1, size, file);
  int error;
  (void)gzerror(file, &error);
  if (error == Z_MEM_ERROR)
    scope_fail(scope, STATUS_NO_MEMORY, "out of memory");
  if (error)
    scope_fail(scope, STATUS_BAD_INPUT, "the file cannot be read: %s",
               error == Z_ERRNO ? strerror(errno) : "its compression is damaged");
  return got;
}

static void close_file(void *file) {
  (void)gzclose(file);
}

// Takes the descriptor over.
static Stream *stream_of(Scope *scope, int descriptor) {
  gzFile file = gzdopen(descriptor, "r");
  if (!file) {
    (void)close(descriptor);
    scope_fail(scope, STATUS_NO_MEMORY, "out of memory");
  }
  scope_defer(scope, close_file, file);
  Stream *stream = NEW(scope, Stream);
  *stream = (Stream){read_bytes, .source = file};
  struct stat status;
  if (!fstat(descriptor, &status) && S_ISREG(status.st_mode) && gzdirect(file))
    stream->size = (uint64_t)status.st_size;
  return stream;
}

Stream *certificate_read_copy(Certificate *certificate) {
  Call *call = certificate->task->call;
  if (certificate->copy >= 0 && lseek(certificate->copy, 0, SEEK_SET))
    drop_copy(certificate);
  int descriptor = certificate->copy;
  certificate->copy = -1;
  if (descriptor >= 0)
    return stream_of(call->scope, descriptor);
  warnings_add(&call->warnings,
               "cannot keep the proof in a temporary file (%s), so the check may take long; set "
               "TMPDIR to a folder with room",
               strerror(certificate->failure));
  return NULL;
}

Stream *certificate_read(Scope *scope, const char *path) {
  int descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                          : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (descriptor < 0)
    scope_fail(scope, STATUS_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
  return stream_of(scope, descriptor);
}
