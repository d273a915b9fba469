// What Linux lets this process use, as in a container or a cluster job. hwloc reads a control
// group's CPU set, but none of this. `root` is put before every path, and is "" outside tests.
#pragma once

#include <stdint.h>

// The CPU quota of its control groups, rounded up, or UINT_MAX.
unsigned allowance_cpus(const char *root);
// The bytes that the machine has available, or that its control groups grant without killing or
// throttling it, whichever is less; UINT64_MAX if nothing is known.
uint64_t allowance_memory(const char *root);
