// The library's version, and the machine that it runs on.
#include "api/call.h"
#include "base/allowance.h"
#include "base/topology.h"

const char *simresub_version(void) {
  return SIMRESUB_VERSION;
}

uint64_t simresub_memory(void) {
  return allowance_memory("");
}

static void count_cores(Call *call, void *cores) {
  *(unsigned *)cores = topology_cpus(topology_load(call->scope));
}

unsigned simresub_cores(void) {
  unsigned cores = 1;
  call_run(NULL, count_cores, &cores, NULL);
  return cores;
}
