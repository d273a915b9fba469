#include "support/ticks.h"

#include "base/clock.h"

#include <stdatomic.h>

// Far ahead of the real clock, or a thread that waits until some time would not wait at all.
static _Atomic uint64_t counted = UINT64_C(1) << 60;
static _Atomic uint64_t tick; // 0 for the real clock

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
__typeof__(clock_gettime) __real_clock_gettime, __wrap_clock_gettime;

int __wrap_clock_gettime(clockid_t clock, struct timespec *time) {
  if (!tick)
    return __real_clock_gettime(clock, time);
  uint64_t now = atomic_fetch_add(&counted, tick);
  *time = (struct timespec){(time_t)(now / NANOSECONDS_PER_SECOND),
                            (long)(now % NANOSECONDS_PER_SECOND)};
  return 0;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void restore_clock(void *unused) {
  (void)unused;
  tick = 0;
}

void ticks_replace_clock(Scope *scope, uint64_t nanoseconds) {
  scope_defer(scope, restore_clock, NULL);
  tick = nanoseconds;
}
