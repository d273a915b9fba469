#include "base/topology.h"

#include <hwloc.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Topology {
  hwloc_topology_t machine; // cut down to the CPUs that affinity allows
  unsigned cpus, quota;
  unsigned origin; // where the loading thread was running
};

// Leaves 0 for a file that is missing, and for "max".
static void read_numbers(const char *folder, const char *name, long long numbers[2]) {
  char path[PATH_MAX], text[64] = "";
  FILE *file = NULL;
  if (snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path)
    file = fopen(path, "re");
  if (file) {
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    (void)fclose(file);
  }
  char *rest;
  numbers[0] = strtoll(text, &rest, 10);
  numbers[1] = strtoll(rest, NULL, 10);
}

static unsigned lower_to_quota(unsigned cpus, const char *folder, bool version2) {
  long long quota[2], period[2];
  read_numbers(folder, version2 ? "cpu.max" : "cpu.cfs_quota_us", quota);
  if (quota[0] <= 0)
    return cpus;
  if (version2)
    period[0] = quota[1];
  else
    read_numbers(folder, "cpu.cfs_period_us", period);
  if (period[0] <= 0)
    return cpus;
  long long allowed = (quota[0] - 1) / period[0] + 1;
  return allowed < cpus ? (unsigned)allowed : cpus;
}

static bool lists_cpu(char *controllers) {
  for (const char *name; (name = strsep(&controllers, ","));)
    if (!strcmp(name, "cpu"))
      return true;
  return false;
}

// A line is "number:controllers:path", with no controllers in version 2. The limits of a group's
// ancestors hold too. Going up also finds the group of a container that has it mounted as the top.
static unsigned lower_to_group(unsigned cpus, const char *root, char *line) {
  line[strcspn(line, "\n")] = '\0';
  (void)strsep(&line, ":");
  char *controllers = strsep(&line, ":");
  if (!line)
    return cpus;
  bool version2 = !*controllers;
  if (!version2 && !lists_cpu(controllers))
    return cpus;
  for (;;) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, version2 ? "" : "/cpu",
                 line) < (int)sizeof folder)
      cpus = lower_to_quota(cpus, folder, version2);
    char *slash = strrchr(line, '/');
    if (!slash)
      return cpus;
    *slash = '\0';
  }
}

// hwloc reads a group's CPU set but not its quota.
unsigned topology_quota(const char *root) {
  char line[PATH_MAX];
  (void)snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
  unsigned cpus = UINT_MAX;
  FILE *file = fopen(line, "re");
  if (!file)
    return cpus;
  while (fgets(line, sizeof line, file))
    cpus = lower_to_group(cpus, root, line);
  (void)fclose(file);
  return cpus;
}

static void destroy_machine(void *machine) {
  hwloc_topology_destroy(machine);
}

static void free_bitmap(void *bitmap) {
  hwloc_bitmap_free(bitmap);
}

// The x86 back end would move the thread to each CPU in turn, only to learn what Linux tells
// anyway. I/O devices and instruction caches are left out by default.
static unsigned long discovery_flags(void) {
  unsigned long flags = HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING;
#if HWLOC_API_VERSION >= 0x00020800
  flags |= HWLOC_TOPOLOGY_FLAG_NO_DISTANCES | HWLOC_TOPOLOGY_FLAG_NO_MEMATTRS |
           HWLOC_TOPOLOGY_FLAG_NO_CPUKINDS;
#endif
  return flags;
}

Topology *topology_load(Scope *scope) {
  Topology *topology = NEW(scope, Topology);
  hwloc_topology_t machine;
  if (hwloc_topology_init(&machine))
    scope_fail(scope, STATUS_NO_MEMORY, "out of memory");
  scope_defer(scope, destroy_machine, machine);
  hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
  scope_defer(scope, free_bitmap, allowed);
  (void)hwloc_topology_set_flags(machine, discovery_flags()); // Only speed depends on them.
  if (!allowed || hwloc_topology_load(machine) ||
      (!hwloc_get_cpubind(machine, allowed, HWLOC_CPUBIND_THREAD) &&
       hwloc_bitmap_intersects(allowed, hwloc_topology_get_topology_cpuset(machine)) &&
       hwloc_topology_restrict(machine, allowed, HWLOC_RESTRICT_FLAG_REMOVE_CPULESS)))
    scope_fail(scope, STATUS_NO_MEMORY, "cannot read the machine's topology");
  hwloc_obj_t here = hwloc_get_pu_obj_by_os_index(machine, (unsigned)sched_getcpu());
  *topology = (Topology){machine, (unsigned)hwloc_get_nbobjs_by_type(machine, HWLOC_OBJ_PU),
                         topology_quota(""), here ? here->logical_index : 0};
  return topology;
}

unsigned topology_cpus(const Topology *topology) {
  return topology->quota < topology->cpus ? topology->quota : topology->cpus;
}

size_t topology_split_cache_bytes(const Topology *topology) {
  hwloc_obj_t last = NULL, cpu = hwloc_get_obj_by_type(topology->machine, HWLOC_OBJ_PU, 0);
  for (hwloc_obj_t above = cpu; above; above = above->parent)
    if (hwloc_obj_type_is_dcache(above->type))
      last = above;
  unsigned sharers = last ? (unsigned)hwloc_bitmap_weight(last->cpuset) : topology->cpus;
  return last && sharers < topology->cpus ? (size_t)last->attr->cache.size / sharers : 0;
}

static bool coprime(unsigned a, unsigned b) {
  while (b) {
    unsigned rest = a % b;
    a = b;
    b = rest;
  }
  return a == 1;
}

// Workers are kept on a node, never on a core, so that the memory that they touch first, which
// Linux takes from that node, stays near them. Only a pool that fills the machine does this: it
// loads every node alike, and so do any number of such processes. Steps of the golden section from
// the caller's CPU visit each CPU once, and spread the first few workers evenly too.
int topology_node_for(const Topology *topology, unsigned worker, unsigned threads) {
  unsigned cpus = topology->cpus;
  if (threads < cpus)
    return TOPOLOGY_ANY_NODE;
  unsigned step = cpus * 618 / 1000;
  while (!coprime(step, cpus))
    step++;
  hwloc_obj_t cpu = hwloc_get_obj_by_type(topology->machine, HWLOC_OBJ_PU,
                                          (topology->origin + worker * step) % cpus);
  hwloc_obj_t node = NULL;
  while ((node = hwloc_get_next_obj_by_type(topology->machine, HWLOC_OBJ_NUMANODE, node)))
    if (hwloc_bitmap_isset(node->cpuset, cpu->os_index) &&
        (unsigned)hwloc_bitmap_weight(node->cpuset) < cpus)
      return (int)node->logical_index;
  return TOPOLOGY_ANY_NODE;
}

bool topology_bind(const Topology *topology, pthread_t thread, int node) {
  hwloc_obj_t home = hwloc_get_obj_by_type(topology->machine, HWLOC_OBJ_NUMANODE, (unsigned)node);
  return home && !hwloc_set_thread_cpubind(topology->machine, thread, home->cpuset, 0);
}
