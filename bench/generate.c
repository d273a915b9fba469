// Writes large circuits as binary AIGER, to see how time and memory grow with size.
//
// Usage: bench_generate multiplier WIDTH OUT      one array multiplier, of about 8 WIDTH^2 gates
//        bench_generate copies COUNT NETLIST OUT  the logic between a netlist's ports and latches,
//                                                 each copy on inputs of its own
#include "bench/program.h"
#include "io/formats.h"

#include <stdlib.h>
#include <string.h>

// A partial product and a full adder.
enum { GATES_PER_CELL = 8 };

typedef struct {
  Lit sum, carry;
} Digits;

static Digits half_add(Circuit *logic, Lit a, Lit b) {
  Lit both = circuit_and(logic, a, b);
  return (Digits){circuit_and(logic, circuit_or(logic, a, b), lit_not(both)), both};
}

static Digits full_add(Circuit *logic, Lit a, Lit b, Lit c) {
  Digits first = half_add(logic, a, b), second = half_add(logic, first.sum, c);
  return (Digits){second.sum, circuit_or(logic, first.carry, second.carry)};
}

// The inputs are the two factors and the outputs their product, each from its lowest bit up.
static void add_multiplier(Scope *scope, Netlist *netlist, size_t width) {
  Circuit *logic = netlist->logic;
  circuit_reserve(logic, GATES_PER_CELL * width * width);
  circuit_reserve_table(logic, GATES_PER_CELL * width * width);
  Lit *factors = NEW_ARRAY(scope, Lit, 2 * width), *product = NEW_ZEROED(scope, Lit, 2 * width);
  for (size_t i = 0; i < 2 * width; i++)
    factors[i] = netlist_add_input(netlist);
  for (size_t row = 0; row < width; row++) {
    Digits digits = {LIT_FALSE, LIT_FALSE};
    for (size_t i = 0; i < width; i++) {
      Lit partial = circuit_and(logic, factors[i], factors[width + row]);
      digits = full_add(logic, product[row + i], partial, digits.carry);
      product[row + i] = digits.sum;
    }
    product[row + width] = digits.carry;
  }
  for (size_t i = 0; i < 2 * width; i++)
    netlist_add_sink(netlist, PORT_OUTPUT, product[i]);
}

static void add_copies(Scope *scope, Netlist *netlist, const Circuit *one, size_t count) {
  circuit_reserve(netlist->logic, count * one->count);
  Lit *lits = NEW_ZEROED(scope, Lit, one->count);
  while (count--) {
    for (Node node = 1; node < one->count; node++)
      lits[node] = circuit_is_gate(one, node)
                       ? circuit_append(netlist->logic, lit_map(lits, circuit_fanin(one, node, 0)),
                                        lit_map(lits, circuit_fanin(one, node, 1)))
                       : netlist_add_input(netlist);
    for (uint32_t i = 0; i < one->outputs.count; i++)
      netlist_add_sink(netlist, PORT_OUTPUT, lit_map(lits, one->outputs.at[i]));
  }
}

static size_t parse_count(Scope *scope, const char *text) {
  char *end = NULL;
  long count = strtol(text, &end, 10);
  if (*end || count < 1 || count > PORT_LIMIT)
    scope_fail(scope, STATUS_BAD_USAGE, "'%s' is not a number from 1 to %d", text, PORT_LIMIT);
  return (size_t)count;
}

static void generate(Scope *scope, void *argument) {
  char **words = argument;
  size_t count = 0;
  while (words[count])
    count++;
  Netlist *netlist = netlist_new(scope);
  if (count == 4 && !strcmp(words[1], "multiplier"))
    add_multiplier(scope, netlist, parse_count(scope, words[2]));
  else if (count == 5 && !strcmp(words[1], "copies"))
    add_copies(scope, netlist, netlist_read(scope, words[3], NULL, NULL)->logic,
               parse_count(scope, words[2]));
  else
    scope_fail(scope, STATUS_BAD_USAGE,
               "give 'multiplier WIDTH OUT' or 'copies COUNT NETLIST OUT'");
  Sink *sink = sink_open(scope, words[count - 1]);
  netlist_write(sink, netlist, FORMAT_AIGER, NULL);
  sink_commit(sink);
}

int main(int argc, char **argv) {
  (void)argc;
  return program_run("bench_generate", generate, argv);
}
