// The part of the machine that the calling thread may use, as hwloc sees it. It steers where and
// when work is done, never what the work gives. HWLOC_SYNTHETIC puts another machine in its place.
#pragma once

#include "base/scope.h"

#include <pthread.h>

typedef struct Topology Topology;

enum { TOPOLOGY_ANY_NODE = -1 };

Topology *topology_load(Scope *scope);
// The hardware threads that affinity allows, or the CPU quota if that is lower; at least 1.
unsigned topology_cpus(const Topology *topology);
// Each hardware thread's share of its last-level cache; 0 if they all have the same one, or none.
size_t topology_split_cache_bytes(const Topology *topology);
// The NUMA node for one of a pool's workers, or TOPOLOGY_ANY_NODE to leave it to the scheduler.
int topology_node_for(const Topology *topology, unsigned worker, unsigned threads);
// Keeps a thread on the CPUs of that node. Returns whether the system agreed.
bool topology_bind(const Topology *topology, pthread_t thread, int node);
// Moves a new thread off the caller's CPU, where Linux may let it wait for milliseconds. It is then
// as free as the caller again.
void topology_move_away(const Topology *topology, pthread_t thread);
