#include "base/topology.h"

#include "base/allowance.h"

#include <hwloc.h>
#include <sched.h>

#if HWLOC_API_VERSION < 0x00020000
#error "simresub needs hwloc 2.0 or later"
#endif

struct Topology {
  hwloc_topology_t machine; // cut down to the CPUs that affinity allows
  unsigned cpus, quota;
  unsigned origin; // where the loading thread was running
};

static void destroy_machine(void *machine) {
  hwloc_topology_destroy(machine);
}

static void free_bitmap(void *bitmap) {
  hwloc_bitmap_free(bitmap);
}

// The x86 back end would move the thread to each CPU in turn, only to learn what Linux tells
// anyway. I/O devices and instruction caches are left out by default.
static unsigned long discovery_flags(void) {
  unsigned long flags = 0;
#if HWLOC_API_VERSION >= 0x00020500
  flags |= HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING;
#endif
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
                         allowance_cpus(""), here ? here->logical_index : 0};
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

void topology_move_away(const Topology *topology, pthread_t thread) {
  hwloc_topology_t machine = topology->machine;
  hwloc_bitmap_t own = hwloc_bitmap_alloc(), others = hwloc_bitmap_alloc();
  int here = sched_getcpu();
  if (own && others && here >= 0 && !hwloc_get_cpubind(machine, own, HWLOC_CPUBIND_THREAD) &&
      !hwloc_bitmap_copy(others, own) && !hwloc_bitmap_clr(others, (unsigned)here) &&
      !hwloc_set_thread_cpubind(machine, thread, others, 0))
    (void)hwloc_set_thread_cpubind(machine, thread, own, 0);
  hwloc_bitmap_free(own);
  hwloc_bitmap_free(others);
}
