#include "io/stream/output_file.h"

#include "base/clock.h"
#include "base/random.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <linux/magic.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum {
  LINK_LIMIT = 40, // as in the kernel
  SHORT_NAME_SIZE = 40,
  NEW_FILE_MODE = 0666,
};

struct OutputFile {
  Scope *scope;
  const char *name;
  int descriptor;
  int folder;                      // -1 when writing in place
  char target[NAME_MAX + 1];       // in `folder`
  char temporary[SHORT_NAME_SIZE]; // in `folder`; empty unless such a file exists
  char handle[SHORT_NAME_SIZE];    // the path under /proc of a file without a name, or empty
};

static _Noreturn void fail_with(const OutputFile *file, int cause) {
  if (cause == ENOMEM)
    scope_fail(file->scope, STATUS_NO_MEMORY, "out of memory");
  scope_fail(file->scope, STATUS_CANNOT_WRITE, "%s: cannot write: %s", file->name, strerror(cause));
}

static int checked(const OutputFile *file, int result) {
  if (result < 0)
    fail_with(file, errno);
  return result;
}

static int close_once(int *descriptor) {
  int open = *descriptor;
  *descriptor = -1;
  return open < 0 ? 0 : close(open);
}

static void discard(void *resource) {
  OutputFile *file = resource;
  (void)close_once(&file->descriptor);
  if (file->temporary[0])
    (void)unlinkat(file->folder, file->temporary, 0);
  (void)close_once(&file->folder);
}

// Sets `folder` and `target` from a path, which is relative to the present `folder` if there is
// one. Holding the folder open keeps the commit right if the process changes directory meanwhile.
static void locate(OutputFile *file, char *path) {
  char *slash = strrchr(path, '/');
  const char *last = slash ? slash + 1 : path;
  size_t size = strlen(last);
  if (!size || size > NAME_MAX)
    fail_with(file, size ? ENAMETOOLONG : ENOENT);
  memcpy(file->target, last, size + 1);
  if (slash)
    slash[1] = '\0';
  int folder = checked(file, openat(file->folder < 0 ? AT_FDCWD : file->folder, slash ? path : ".",
                                    O_PATH | O_DIRECTORY | O_CLOEXEC));
  (void)close_once(&file->folder);
  file->folder = folder;
}

// Finds the file at the end of any symbolic links, which need not exist. Returns false for a link
// under /proc, such as /dev/stdout leads to: it stands for an open file, not for that file's name.
static bool follow_links(OutputFile *file) {
  char path[PATH_MAX];
  if (snprintf(path, sizeof path, "%s", file->name) >= (int)sizeof path)
    fail_with(file, ENAMETOOLONG);
  for (int links = 0; links <= LINK_LIMIT; links++) {
    locate(file, path);
    ssize_t size = readlinkat(file->folder, file->target, path, sizeof path - 1);
    if (size < 0)
      return true;
    path[size] = '\0';
    struct statfs system;
    if (fstatfs(file->folder, &system) == 0 && system.f_type == PROC_SUPER_MAGIC)
      return false;
  }
  fail_with(file, ELOOP);
}

static int link_as(const OutputFile *file, const char *name) {
  return linkat(AT_FDCWD, file->handle, file->folder, name, AT_SYMLINK_FOLLOW);
}

// Gives the open file a temporary name, or creates a file under one.
static void take_temporary_name(OutputFile *file, mode_t mode) {
  Random random = {clock_nanoseconds() ^ random_mix((uint64_t)getpid())};
  char name[SHORT_NAME_SIZE];
  int result;
  do {
    (void)snprintf(name, sizeof name, ".simresub-%016" PRIx64 ".tmp", random_next(&random));
    if (file->handle[0])
      result = link_as(file, name);
    else
      result = file->descriptor =
          openat(file->folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  } while (result < 0 && errno == EEXIST);
  checked(file, result);
  memcpy(file->temporary, name, sizeof name);
}

// A file without a name vanishes even after kill -9, but needs /proc and a willing file system.
static void create_replacement(OutputFile *file, mode_t mode) {
  file->descriptor = openat(file->folder, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  if (file->descriptor >= 0) {
    (void)snprintf(file->handle, sizeof file->handle, "/proc/self/fd/%d", file->descriptor);
    if (access(file->handle, F_OK) == 0)
      return;
    file->handle[0] = '\0';
    (void)close_once(&file->descriptor);
  }
  take_temporary_name(file, mode);
}

// As far as this user and the file system allow. Rights meant for a group go to no other group.
static void copy_ownership(const OutputFile *file, const struct stat *old) {
  bool same_group = fchown(file->descriptor, old->st_uid, old->st_gid) == 0 ||
                    fchown(file->descriptor, (uid_t)-1, old->st_gid) == 0;
  mode_t mode = old->st_mode & ACCESSPERMS;
  if (!same_group)
    mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
  (void)fchmod(file->descriptor, mode);
}

static void open_path(OutputFile *file) {
  struct stat old;
  bool exists = stat(file->name, &old) == 0;
  if (!exists && errno != ENOENT)
    fail_with(file, errno);
  if ((exists && !S_ISREG(old.st_mode)) || !follow_links(file)) {
    (void)close_once(&file->folder);
    file->descriptor = checked(file, open(file->name, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC));
  } else if (exists) {
    checked(file, faccessat(file->folder, file->target, W_OK, AT_EACCESS));
    create_replacement(file, S_IRUSR | S_IWUSR);
    copy_ownership(file, &old);
  } else {
    create_replacement(file, NEW_FILE_MODE);
  }
}

OutputFile *output_file_open(Scope *scope, const char *path) {
  OutputFile *file = NEW(scope, OutputFile);
  *file = (OutputFile){.scope = scope, .name = "standard output", .descriptor = -1, .folder = -1};
  scope_defer(scope, discard, file);
  if (strcmp(path, "-") == 0) {
    file->descriptor = checked(file, fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  } else {
    size_t size = strlen(path) + 1;
    file->name = memcpy(NEW_ARRAY(scope, char, size), path, size);
    open_path(file);
  }
  return file;
}

const char *output_file_name(const OutputFile *file) {
  return file->name;
}

// Returns 0 or the cause of failure.
static int write_all(int descriptor, const char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t written = write(descriptor, bytes + done, size - done);
    if (written >= 0)
      done += (size_t)written;
    else if (errno == EAGAIN) // Whoever shares the descriptor has made it non-blocking.
      (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

// A closed pipe and a file-size limit raise signals that would end the host program. They go to the
// writing thread, which can hold them back and take them without touching any handler.
void output_file_write(OutputFile *file, const char *bytes, size_t size) {
  sigset_t fatal, before;
  sigemptyset(&fatal);
  sigaddset(&fatal, SIGPIPE);
  sigaddset(&fatal, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &fatal, &before);
  int cause = write_all(file->descriptor, bytes, size);
  if (cause == EPIPE || cause == EFBIG)
    (void)sigtimedwait(&fatal, NULL, &(struct timespec){0});
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (cause)
    fail_with(file, cause);
}

bool output_file_is_terminal(const OutputFile *file) {
  return isatty(file->descriptor);
}

// Otherwise the new name can reach the disk before the content, and a power cut would take the old
// file too. Where there is no old file, nothing is at stake that a second run would not restore.
static void sync_if_replacing(const OutputFile *file) {
  if (file->folder >= 0 && faccessat(file->folder, file->target, F_OK, 0) == 0 &&
      fsync(file->descriptor) != 0 && errno != EINVAL && errno != EOPNOTSUPP)
    fail_with(file, errno);
}

void output_file_commit(OutputFile *file) {
  sync_if_replacing(file);
  // A link cannot replace a file, so only a new one gets its name in a single step.
  if (file->handle[0] && link_as(file, file->target) != 0)
    take_temporary_name(file, 0);
  // Network file systems report a full disk as late as this.
  checked(file, close_once(&file->descriptor));
  if (file->temporary[0])
    checked(file, renameat(file->folder, file->temporary, file->folder, file->target));
  file->temporary[0] = '\0';
  (void)close_once(&file->folder);
}
