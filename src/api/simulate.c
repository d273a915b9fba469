// Simulating a caller's patterns.
#include "api/netlist.h"

#include "simd/simd.h"

#include <string.h>

typedef struct {
  const simresub_netlist *handle;
  const Word *inputs;
  size_t words;
  const Lit *literals;
  size_t count;
  Word *values;
} Request;

static void check_request(Call *call, const Request *request, const Circuit *logic) {
  if (request->words && logic->inputs.count)
    call_require(call, request->inputs, "inputs");
  if (request->count)
    call_require(call, request->literals, "literals");
  if (request->words && request->count)
    call_require(call, request->values, "values");
  for (size_t i = 0; i < request->count; i++)
    if (lit_node(request->literals[i]) >= logic->count)
      scope_fail(call->scope, STATUS_BAD_USAGE, "literal %u is not in the netlist",
                 request->literals[i]);
}

// Inputs may lie between the gates.
static void simulate_gates(const Kernels *kernels, Matrix matrix, const Circuit *logic) {
  Node first = 1;
  for (uint32_t i = 0; i <= logic->inputs.count; i++) {
    Node end = i < logic->inputs.count ? logic->inputs.at[i] : logic->count;
    if (first < end)
      kernels->simulate(matrix, logic->fanins, first, end);
    first = end + 1;
  }
}

// A block of words at a time, so that memory does not grow with the patterns.
static void simulate_body(Call *call, void *argument) {
  const Request *request = argument;
  const Netlist *netlist = netlist_of(call, request->handle, "netlist");
  const Circuit *logic = netlist->logic;
  check_request(call, request, logic);
  const Kernels *kernels = simd_kernels(SIMD_AUTO);
  Matrix matrix = {NEW_ZEROED(call->scope, Word, (size_t)logic->count * SIMD_BLOCK_WORDS),
                   SIMD_BLOCK_WORDS};
  for (size_t start = 0; start < request->words; start += SIMD_BLOCK_WORDS) {
    size_t words = request->words - start < SIMD_BLOCK_WORDS ? request->words - start
                                                             : SIMD_BLOCK_WORDS,
           row = 0;
    for (PortKind kind = 0; kind < ALL_PORT_KINDS; kind++)
      for (uint32_t i = 0; port_is_source(kind) && i < netlist_count(netlist, kind); i++)
        memcpy(matrix_row(matrix, lit_node(netlist_lit(netlist, (Port){kind, i}))),
               request->inputs + row++ * request->words + start, words * sizeof(Word));
    simulate_gates(kernels, matrix, logic);
    for (size_t i = 0; i < request->count; i++) {
      Lit lit = request->literals[i];
      for (size_t word = 0; word < words; word++)
        request->values[i * request->words + start + word] =
            matrix_row(matrix, lit_node(lit))[word] ^ -(Word)lit_negated(lit);
    }
  }
}

simresub_status simresub_simulate(const simresub_netlist *netlist, const uint64_t *inputs,
                                  size_t words, const simresub_literal *literals, size_t count,
                                  uint64_t *values, simresub_messages *messages) {
  return call_run(NULL, simulate_body, &(Request){netlist, inputs, words, literals, count, values},
                  messages);
}
