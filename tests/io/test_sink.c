// Output files under every kind of path and fault. Each test works in a new, empty folder.
#include "support/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LARGE = 1 << 20, NOBODY = 65534 };

static bool proc_is_missing;

// Stands in for the C library's, so that a test can deny the writer its files without a name.
int access(const char *name, int type) {
  return proc_is_missing ? -1 : faccessat(AT_FDCWD, name, type, 0);
}

static int syncs, sync_failure;
static off_t synced_size, size_in_place; // at the last sync, of its file and of "out"

int fsync(int fd) {
  struct stat status;
  syncs++;
  synced_size = fstat(fd, &status) ? -1 : status.st_size;
  size_in_place = stat("out", &status) ? -1 : status.st_size;
  errno = sync_failure;
  return sync_failure ? -1 : 0;
}

static int count_entries(const char *folder, bool remove_them) {
  DIR *listing = opendir(folder);
  int count = 0;
  assert_non_null(listing);
  for (const struct dirent *entry; (entry = readdir(listing));) {
    if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
      continue;
    count++;
    if (remove_them && unlinkat(dirfd(listing), entry->d_name, 0) != 0)
      unlinkat(dirfd(listing), entry->d_name, AT_REMOVEDIR);
  }
  closedir(listing);
  return count;
}

static void remove_folder(void *path) {
  count_entries(path, true);
  rmdir(path);
}

static const char *enter_new_folder(Scope *scope) {
  Sink *path = sink_to_memory(scope);
  sink_printf(path, "%s/simresub-test-XXXXXX%c", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp", 0);
  assert_non_null(mkdtemp(path->start));
  scope_defer(scope, remove_folder, path->start);
  assert_int_equal(chdir(path->start), 0);
  return path->start;
}

static void put_file(Scope *scope, const char *path, const char *text) {
  Sink *sink = sink_open(scope, path);
  sink_text(sink, text);
  sink_commit(sink);
}

static void open_only(Scope *scope, void *path) {
  sink_open(scope, path);
}

static Sink *start_large(Scope *scope, const char *path) {
  Sink *sink = sink_open(scope, path);
  sink_printf(sink, "%0*d", LARGE, 0);
  return sink;
}

static void put_large(Scope *scope, void *path) {
  sink_commit(start_large(scope, path));
}

static void assert_only_old_file(Scope *scope, const char *path) {
  assert_string_equal(file_content(scope, path).at, "old");
  assert_int_equal(count_entries(".", false), 1);
}

static struct stat status_of(const char *path) {
  struct stat status;
  assert_int_equal(lstat(path, &status), 0);
  return status;
}

// Returns how a child process ended that ran `body`, or exited with its Status.
static int in_child(Scope *scope, void (*body)(Scope *, void *), void *argument) {
  pid_t child = fork();
  if (!child) {
    Error error;
    _exit((int)scope_try(scope, body, argument, &error));
  }
  int status;
  assert_int_equal(waitpid(child, &status, 0), child);
  return status;
}

static void a_file_changes_only_on_commit(Scope *scope) {
  const char *folder = enter_new_folder(scope);
  put_file(scope, "out", "old");
  int descriptors = count_entries("/proc/self/fd", false);
  Scope *abandoned = scope_child(scope);
  start_large(abandoned, "out");
  start_large(abandoned, "other");
  scope_release(abandoned);
  assert_only_old_file(scope, "out");
  assert_int_equal(count_entries("/proc/self/fd", false), descriptors);
  Sink *sink = start_large(scope, "out");
  assert_int_equal(chdir("/"), 0);
  sink_commit(sink);
  assert_int_equal(chdir(folder), 0);
  assert_int_equal(status_of("out").st_size, LARGE);
  assert_int_equal(count_entries(".", false), 1);
}

static void a_replacement_is_synced_before_it_takes_its_place(Scope *scope) {
  enter_new_folder(scope);
  syncs = 0;
  put_file(scope, "out", "old");
  assert_int_equal(syncs, 0);
  sync_failure = EIO;
  Error error;
  Scope *failed = scope_child(scope);
  assert_int_equal(scope_try(failed, put_large, "out", &error), STATUS_CANNOT_WRITE);
  scope_release(failed);
  sync_failure = 0;
  assert_only_old_file(scope, "out");
  put_large(scope, "out");
  assert_int_equal(syncs, 2);
  assert_int_equal(synced_size, LARGE);
  assert_int_equal(size_in_place, strlen("old"));
}

static void an_input_outlasts_its_file(Scope *scope) {
  enter_new_folder(scope);
  put_large(scope, "in");
  Source source = source_open(scope, "in");
  assert_int_equal(truncate("in", 0), 0);
  assert_int_equal(source.content.size, LARGE);
  assert_int_equal(source.content.at[LARGE - 1], '0');
}

static const char *shrinking;

// Cuts that file short just before it is read.
ssize_t read(int fd, void *buf, size_t nbytes) {
  if (shrinking && truncate(shrinking, 1) == 0)
    shrinking = NULL;
  return readv(fd, &(struct iovec){buf, nbytes}, 1);
}

static void read_shrinking(Scope *scope, void *path) {
  source_open(scope, shrinking = path);
}

static void an_input_that_changes_is_refused(Scope *scope) {
  enter_new_folder(scope);
  put_large(scope, "in");
  Error error;
  assert_int_equal(scope_try(scope, read_shrinking, "in", &error), STATUS_BAD_INPUT);
  assert_string_equal(error.message, "in: the file changed while it was being read");
}

static void temporary_names_serve_where_they_must(Scope *scope) {
  proc_is_missing = true;
  a_file_changes_only_on_commit(scope);
  start_large(scope, "out");
  proc_is_missing = false;
  assert_int_equal(count_entries(".", false), 2);
}

static void the_output_may_be_the_input(Scope *scope) {
  enter_new_folder(scope);
  put_file(scope, "both.gz", "INPUT(a)\n");
  Sink *sink = sink_open(scope, "both.gz");
  netlist_write(sink, netlist_read(scope, "both.gz", NULL, NULL), FORMAT_AIGER, NULL);
  sink_commit(sink);
  assert_memory_equal(file_content(scope, "both.gz").at, "\x1f\x8b", 2);
  Span content = source_open(scope, "both.gz").content;
  assert_int_equal(content.size, strlen("aig 1 1 0 0 0\ni0 a\n"));
  assert_memory_equal(content.at, "aig 1 1 0 0 0\ni0 a\n", content.size);
}

static void large_files_come_back_whole(Scope *scope) {
  enter_new_folder(scope);
  Sink *sinks[] = {sink_to_memory(scope), sink_open(scope, "plain"), sink_open(scope, "packed.gz")};
  for (size_t i = 0; i < COUNT_OF(sinks); i++) {
    for (uint32_t k = 0; k < 100000; k++)
      sink_number(sinks[i], k * 2654435761U >> k % 32);
    sink_commit(sinks[i]);
  }
  assert_memory_equal(sinks[0]->start, "01327217880253476056", 20);
  for (size_t i = 1; i < COUNT_OF(sinks); i++) {
    Span content = source_open(scope, sinks[i]->name).content;
    assert_int_equal(content.size, sink_content(sinks[0]).size);
    assert_memory_equal(content.at, sinks[0]->start, content.size);
  }
}

static void modes_are_kept_or_follow_the_umask(Scope *scope) {
  enter_new_folder(scope);
  mode_t mask = umask(027);
  put_file(scope, "out", "old");
  assert_int_equal(status_of("out").st_mode & 0777, 0640);
  assert_int_equal(chmod("out", 0764), 0);
  put_file(scope, "out", "new");
  umask(mask);
  assert_int_equal(status_of("out").st_mode & 0777, 0764);
}

static void links_are_written_through(Scope *scope) {
  enter_new_folder(scope);
  assert_int_equal(
      mkdir("inner", 0700) | symlink("inner/link", "out") | symlink("../real", "inner/link"), 0);
  put_file(scope, "out", "dangling");
  assert_string_equal(file_content(scope, "real").at, "dangling");
  put_file(scope, "out", "new");
  assert_string_equal(file_content(scope, "real").at, "new");
  assert_true(S_ISLNK(status_of("out").st_mode) && S_ISLNK(status_of("inner/link").st_mode));
  unlink("inner/link");
}

static void pipes_and_descriptors_are_written_in_place(Scope *scope) {
  enter_new_folder(scope);
  assert_int_equal(mkfifo("pipe", 0600), 0);
  put_file(scope, "held", "old");
  int readers[] = {open("pipe", O_RDONLY | O_NONBLOCK), open("held", O_RDONLY)};
  char path[32];
  snprintf(path, sizeof path, "/dev/fd/%d", readers[1]);
  put_file(scope, "pipe", "new");
  put_file(scope, path, "new");
  for (size_t i = 0; i < COUNT_OF(readers); i++) {
    char got[8] = "";
    assert_int_equal(read(readers[i], got, sizeof got - 1), 3);
    assert_string_equal(got, "new");
    close(readers[i]);
  }
  assert_true(S_ISFIFO(status_of("pipe").st_mode));
}

static void devices_stay_devices(Scope *scope) {
  put_large(scope, "/dev/null");
  assert_true(S_ISCHR(status_of("/dev/null").st_mode));
  assert_fails(scope, put_large, "/dev/full", STATUS_CANNOT_WRITE,
               "/dev/full: cannot write: No space left");
}

static void open_as_nobody(Scope *scope, void *path) {
  if (geteuid() != 0 || setuid(NOBODY) == 0)
    sink_open(scope, path);
}

static void a_bad_path_fails_at_once(Scope *scope) {
  enter_new_folder(scope);
  put_file(scope, "out", "old");
  assert_int_equal(symlink("loop", "loop"), 0);
  Refusal paths[] = {{"none/out", "none/out: cannot write: No such file"},
                     {"", "No such file"},
                     {"none/", "No such file"},
                     {".", "Is a directory"},
                     {"out/x", "Not a directory"},
                     {"loop", "symbolic links"}};
  for (size_t i = 0; i < COUNT_OF(paths); i++)
    assert_fails(scope, open_only, (char *)paths[i].text, STATUS_CANNOT_WRITE, paths[i].message);
  assert_int_equal(chmod(".", 0777) | chmod("out", 0444), 0);
  assert_int_equal(in_child(scope, open_as_nobody, "out"), W_EXITCODE(STATUS_CANNOT_WRITE, 0));
}

static void exceed_size_limit(Scope *scope, void *path) {
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){LARGE / 2, LARGE / 2});
  put_large(scope, path);
}

static void a_size_limit_leaves_the_old_file(Scope *scope) {
  enter_new_folder(scope);
  put_file(scope, "out", "old");
  assert_int_equal(in_child(scope, exceed_size_limit, "out"), W_EXITCODE(STATUS_CANNOT_WRITE, 0));
  assert_string_equal(file_content(scope, "out").at, "old");
}

static void write_to_closed_pipe(Scope *scope, void *path) {
  int ends[2];
  signal(SIGPIPE, SIG_DFL);
  if (pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], STDOUT_FILENO) >= 0)
    put_large(scope, path);
}

static void a_closed_pipe_is_an_error_not_a_signal(Scope *scope) {
  assert_int_equal(in_child(scope, write_to_closed_pipe, "-"), W_EXITCODE(STATUS_CANNOT_WRITE, 0));
}

static void die_midway(Scope *scope, void *path) {
  start_large(scope, path);
  raise(SIGKILL);
}

static void a_kill_leaves_the_old_file(Scope *scope) {
  enter_new_folder(scope);
  put_file(scope, "out", "old");
  assert_int_equal(in_child(scope, die_midway, "out"), W_EXITCODE(0, SIGKILL));
  assert_string_equal(file_content(scope, "out").at, "old");
  int nameless = open(".", O_TMPFILE | O_WRONLY, 0600);
  assert_int_equal(count_entries(".", false), nameless < 0 ? 2 : 1);
  if (nameless >= 0)
    close(nameless);
}

static void read_only(Scope *scope, void *path) {
  source_open(scope, path);
}

static void unreadable_input_is_named(Scope *scope) {
  enter_new_folder(scope);
  assert_fails(scope, read_only, "none", STATUS_BAD_INPUT, "none: cannot read: No such file");
  assert_fails(scope, read_only, ".", STATUS_BAD_INPUT, "Is a directory");
  put_file(scope, "sparse", "");
  assert_int_equal(truncate("sparse", INT32_MAX), 0);
  assert_fails(scope, read_only, "sparse", STATUS_BAD_INPUT, "larger than the limit");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_file_changes_only_on_commit),
      SCOPED_TEST(temporary_names_serve_where_they_must),
      SCOPED_TEST(a_replacement_is_synced_before_it_takes_its_place),
      SCOPED_TEST(an_input_outlasts_its_file),
      SCOPED_TEST(an_input_that_changes_is_refused),
      SCOPED_TEST(the_output_may_be_the_input),
      SCOPED_TEST(large_files_come_back_whole),
      SCOPED_TEST(modes_are_kept_or_follow_the_umask),
      SCOPED_TEST(links_are_written_through),
      SCOPED_TEST(pipes_and_descriptors_are_written_in_place),
      SCOPED_TEST(devices_stay_devices),
      SCOPED_TEST(a_bad_path_fails_at_once),
      SCOPED_TEST(a_size_limit_leaves_the_old_file),
      SCOPED_TEST(a_closed_pipe_is_an_error_not_a_signal),
      SCOPED_TEST(a_kill_leaves_the_old_file),
      SCOPED_TEST(unreadable_input_is_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
