#include "cli/heap.h"

#include <fcntl.h>
#include <limits.h>
#include <malloc.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__

// Addresses take no memory until they are used. A run that needs more grows the heap as usual.
enum { RESERVED_BYTES = 1 << 30, HUGE_PAGE = 2 << 20 };
enum { USUAL_PAD = 1 << 17, USUAL_MAPPED_BLOCKS = 1 << 16 }; // glibc's defaults
// More threads would wait for each other in one heap, and may lie on several memory nodes.
enum { MOST_CPUS_FOR_ONE_HEAP = 8 };

static bool is_limited(void) {
  struct rlimit addresses, data;
  return getrlimit(RLIMIT_AS, &addresses) || getrlimit(RLIMIT_DATA, &data) ||
         addresses.rlim_cur != RLIM_INFINITY || data.rlim_cur != RLIM_INFINITY;
}

// Under strict overcommit, addresses count as memory, and do so again in each process of a batch.
static bool are_addresses_free(void) {
  char mode = '2';
  int file = open("/proc/sys/vm/overcommit_memory", O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  bool is_lenient = read(file, &mode, 1) == 1 && mode != '2';
  close(file);
  return is_lenient && !is_limited();
}

static bool has_few_cpus(void) {
  cpu_set_t cpus;
  return !sched_getaffinity(0, sizeof cpus, &cpus) && CPU_COUNT(&cpus) <= MOST_CPUS_FOR_ONE_HEAP;
}

// Page faults otherwise take a fifth of a quick run. In one heap that keeps its size, each page is
// faulted in once, and what one stage or thread frees serves the next.
void heap_prepare(void) {
  if (!are_addresses_free())
    return;
  char *start = sbrk(0);
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  mallopt(M_TOP_PAD, RESERVED_BYTES);
  void *volatile block = malloc(2 * (size_t)USUAL_PAD); // It grows the heap.
  free(block);
  mallopt(M_TOP_PAD, USUAL_PAD);
  char *end = sbrk(0);
  if (end - start < RESERVED_BYTES) { // The system has refused, or another allocator is in use.
    mallopt(M_MMAP_MAX, USUAL_MAPPED_BLOCKS);
    mallopt(M_TRIM_THRESHOLD, USUAL_PAD);
    return;
  }
  // The pages that have been touched stay small. The rest of their huge page is left unused.
  char *touched = start + 3 * (size_t)USUAL_PAD;
  char *first = touched + HUGE_PAGE - (uintptr_t)touched % HUGE_PAGE;
  (void)madvise(first, (size_t)(end - first), MADV_HUGEPAGE); // Small pages work too.
  static void *volatile filler;
  if (!filler)
    filler = malloc((size_t)(first - start) + USUAL_PAD);
  if (has_few_cpus())
    mallopt(M_ARENA_MAX, 1);
}

#else

void heap_prepare(void) {}

#endif
