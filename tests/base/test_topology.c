#include "base/allowance.h"
#include "base/topology.h"

#include <ftw.h>
#include <limits.h>
#include <sched.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <cmocka.h>

static int open_scope(void **state) {
  return (*state = scope_new()) == NULL;
}

static int close_scope(void **state) {
  scope_release(*state);
  return unsetenv("HWLOC_SYNTHETIC") | unsetenv("HWLOC_THISSYSTEM");
}

static Topology *pretend(Scope *scope, const char *machine) {
  assert_int_equal(setenv("HWLOC_SYNTHETIC", machine, 1), 0);
  return topology_load(scope);
}

static unsigned within_quota(int cpus) {
  return allowance_cpus("") < (unsigned)cpus ? allowance_cpus("") : (unsigned)cpus;
}

static cpu_set_t affinity(void) {
  cpu_set_t set;
  assert_int_equal(sched_getaffinity(0, sizeof set, &set), 0);
  return set;
}

static void cpus_follow_affinity(void **state) {
  cpu_set_t all = affinity(), one;
  assert_int_equal(topology_cpus(topology_load(*state)), within_quota(CPU_COUNT(&all)));
  CPU_ZERO(&one);
  CPU_SET((size_t)sched_getcpu(), &one);
  assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
  unsigned cpus = topology_cpus(topology_load(*state));
  assert_int_equal(sched_setaffinity(0, sizeof all, &all), 0);
  assert_int_equal(cpus, 1);
  assert_int_equal(topology_cpus(pretend(*state, "pack:2 core:16 pu:2")), within_quota(64));
}

static void only_split_caches_have_shares(void **state) {
  assert_int_equal(topology_split_cache_bytes(pretend(*state, "l3:4(size=32000000) core:8 pu:2")),
                   2000000);
  assert_int_equal(topology_split_cache_bytes(pretend(*state, "l3:1 l2:8 core:1 pu:2")), 0);
  assert_int_equal(topology_split_cache_bytes(pretend(*state, "pack:2 core:4 pu:1")), 0);
}

static void a_full_pool_loads_all_nodes_alike(void **state) {
  const Topology *topology = pretend(*state, "pack:2 numa:2 core:10 pu:2");
  unsigned load[4] = {0};
  for (unsigned worker = 0; worker < 160; worker++) {
    int node = topology_node_for(topology, worker, 160);
    assert_in_range(node, 0, 3);
    load[node]++;
    unsigned even = (worker + 1) / 4;
    for (node = 0; node < 4; node++) {
      assert_in_range(load[node] + 2, even, even + 4); // also if only the first few have work
      if ((worker + 1) % 80 == 0)
        assert_int_equal(load[node], even);
    }
  }
}

static void other_pools_are_left_to_the_scheduler(void **state) {
  assert_int_equal(topology_node_for(pretend(*state, "numa:4 core:8 pu:1"), 1, 31),
                   TOPOLOGY_ANY_NODE);
  assert_int_equal(topology_node_for(pretend(*state, "pack:2 core:8 pu:1"), 1, 16),
                   TOPOLOGY_ANY_NODE);
  assert_int_equal(topology_node_for(pretend(*state, "core:1 pu:1"), 1, 4), TOPOLOGY_ANY_NODE);
}

// Takes this machine's first two CPUs for two nodes.
static void binding_keeps_a_thread_on_its_node(void **state) {
  cpu_set_t all = affinity();
  if (!CPU_ISSET(0, &all) || !CPU_ISSET(1, &all))
    skip();
  assert_int_equal(setenv("HWLOC_THISSYSTEM", "1", 1), 0);
  assert_true(topology_bind(pretend(*state, "numa:2 core:1 pu:1"), pthread_self(), 1));
  cpu_set_t bound = affinity();
  assert_int_equal(sched_setaffinity(0, sizeof all, &all), 0);
  assert_true(CPU_COUNT(&bound) == 1 && CPU_ISSET(1, &bound));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  (void)status, (void)kind, (void)walk;
  return remove(path);
}

// `files` holds a path under /sys/fs/cgroup and its text in turn, and ends with NULL.
static uint64_t allowance_with(bool memory, const char *groups, const char *const *files) {
  char root[] = "cgroup-XXXXXX", path[PATH_MAX];
  assert_non_null(mkdtemp(root));
  (void)snprintf(path, sizeof path, "%s/proc/self/cgroup", root);
  for (const char *text = groups;; text = files[1], files += 2) {
    for (char *slash = path; (slash = strchr(slash, '/')); *slash++ = '/') {
      *slash = '\0';
      (void)mkdir(path, S_IRWXU);
    }
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && !fclose(file));
    if (!files[0])
      break;
    (void)snprintf(path, sizeof path, "%s/sys/fs/cgroup/%s", root, files[0]);
  }
  uint64_t allowed = memory ? allowance_memory(root) : allowance_cpus(root);
  assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
  return allowed;
}

#define QUOTA(groups, ...) allowance_with(false, groups, (const char *const[]){__VA_ARGS__, NULL})
#define MEMORY(groups, ...) allowance_with(true, groups, (const char *const[]){__VA_ARGS__, NULL})

static void quotas_of_both_versions_are_read(void **state) {
  (void)state;
  assert_int_equal(QUOTA("0::/\n", "cpu.max", "250000 100000\n"), 3);
  assert_int_equal(QUOTA("0::/\n", "cpu.max", "1000 100000\n"), 1);
  assert_int_equal(QUOTA("0::/\n", "cpu.max", "max 100000\n"), UINT_MAX);
  assert_int_equal(QUOTA("0::/\n", "cpu.max", "5 0\n"), UINT_MAX);
  assert_int_equal(QUOTA("0::/a/b:c\n", "a/b:c/cpu.max", "700 100\n", "a/cpu.max", "900 100\n"), 7);
  assert_int_equal(QUOTA("0::/a/b\n", "a/b/cpu.max", "max 100\n", "a/cpu.max", "400 100\n"), 4);
  assert_int_equal(QUOTA("4:cpuacct,cpu:/docker/id\n0::/\n", "cpu/cpu.cfs_quota_us", "200000\n",
                         "cpu/cpu.cfs_period_us", "100000\n"),
                   2);
  assert_int_equal(QUOTA("3:cpuset:/a\n1:cpu:/\nnonsense\n", "cpu/cpu.cfs_quota_us", "-1\n",
                         "cpu/cpu.cfs_period_us", "100\n", "cpu/a/cpu.cfs_quota_us", "100\n",
                         "cpu/a/cpu.cfs_period_us", "100\n"),
                   UINT_MAX);
  assert_int_equal(allowance_cpus("no such folder"), UINT_MAX);
}

static void the_least_memory_limit_holds(void **state) {
  (void)state;
  assert_int_equal(MEMORY("0::/\n", "memory.max", "max\n", "memory.high", "max\n"), UINT64_MAX);
  assert_int_equal(MEMORY("0::/\n", "memory.max", "900\n", "memory.high", "max\n"), 900);
  assert_int_equal(MEMORY("0::/a/b\n", "a/b/memory.max", "900\n", "a/memory.high", "700\n"), 700);
  assert_int_equal(MEMORY("5:pids,memory:/a\n", "memory/a/memory.limit_in_bytes", "500\n"), 500);
  assert_int_equal(MEMORY("0::/\n", "memory.max", "9000\n", "../../../proc/meminfo",
                          "MemFree: 1 kB\nMemAvailable:   2 kB\n"),
                   2048);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, open_scope, close_scope)
  const struct CMUnitTest tests[] = {
      TEST(cpus_follow_affinity),
      TEST(only_split_caches_have_shares),
      TEST(a_full_pool_loads_all_nodes_alike),
      TEST(other_pools_are_left_to_the_scheduler),
      TEST(binding_keeps_a_thread_on_its_node),
      TEST(quotas_of_both_versions_are_read),
      TEST(the_least_memory_limit_holds),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
