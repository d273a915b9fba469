#include "cli/yosys/messages.h"

#include "cli/terminal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

struct Messages {
  int original; // standard error as it was
  bool stderr_is_free;
  off_t passed; // bytes
};

// Returns how far it got.
static off_t copy_to(int descriptor, off_t from) {
  char block[BUFSIZ];
  for (ssize_t size; (size = pread(STDERR_FILENO, block, sizeof block, from)) > 0 &&
                     (size = write(descriptor, block, (size_t)size)) > 0;)
    from += size;
  return from;
}

void messages_pass_on(Messages *messages) {
  if (!messages)
    return;
  (void)fflush(stdout);
  messages->passed =
      copy_to(messages->stderr_is_free ? STDOUT_FILENO : messages->original, messages->passed);
}

// That is how Yosys starts the program for a single script.
static bool share_one_pipe(int first, int second) {
  struct stat a, b;
  return !fstat(first, &a) && !fstat(second, &b) && S_ISFIFO(a.st_mode) && a.st_ino == b.st_ino;
}

static void at_exit(int status, void *argument) {
  Messages *messages = argument;
  if (status != EXIT_DONE && messages->stderr_is_free) {
    copy_to(messages->original, messages->passed);
  } else if (status != EXIT_DONE && share_one_pipe(STDOUT_FILENO, messages->original)) {
    int terminal = open("/dev/tty", O_WRONLY | O_NOCTTY | O_CLOEXEC);
    copy_to(terminal, messages->passed);
    (void)close(terminal);
  }
  messages_pass_on(messages);
  (void)dup2(messages->original, STDERR_FILENO);
  free(messages);
}

Messages *messages_hold(bool stderr_is_free) {
  int held = memfd_create("messages", MFD_CLOEXEC), original = dup(STDERR_FILENO);
  Messages *messages = allocated(malloc(sizeof *messages));
  *messages = (Messages){original, stderr_is_free, 0};
  if (held < 0 || original < 0 || on_exit(at_exit, messages)) {
    free(messages);
    messages = NULL;
    (void)close(original);
  } else {
    (void)dup2(held, STDERR_FILENO);
  }
  (void)close(held);
  return messages;
}
