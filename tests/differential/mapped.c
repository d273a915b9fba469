#include "differential/loads.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GENLIB_SIZE = 1 << 15, DECIMAL = 10 };

static void add_cell(TestLibrary *library, Random *random, uint32_t inputs, uint64_t table) {
  TestCell *cell = &library->cells[library->count++];
  *cell = (TestCell){inputs, one_in(random, 8) ? 0 : random_between(random, 1, 2 * inputs),
                     .table = table};
  for (uint32_t i = 0; i < inputs; i++)
    cell->delays[i] = random_below(random, 2 + inputs);
}

static void print_cell(FILE *file, const TestCell *cell, uint32_t index) {
  fprintf(file, "GATE c%u %u y=", index, cell->area);
  const char *plus = "";
  for (uint32_t minterm = 0; minterm < 1U << cell->inputs; minterm++) {
    for (uint32_t i = 0; i < cell->inputs && cell->table >> minterm & 1; i++) {
      fprintf(file, "%s%s%c", i ? "*" : plus, minterm >> i & 1 ? "" : "!", 'a' + i);
      plus = "+";
    }
  }
  fputs(";\n", file);
  for (uint32_t i = 0; i < cell->inputs; i++)
    fprintf(file, "PIN %c UNKNOWN 1 999 %u 0 %u 0\n", 'a' + i, cell->delays[i], cell->delays[i]);
}

TestLibrary library_make(Scope *scope, uint64_t seed) {
  // AND, NOR, XOR, a multiplexer, majority, NAND3, AOI21, AOI22, AOI221 and AOI222.
  static const TestCell usual[] = {
      {2, .table = 0x8},   {2, .table = 0x1},           {2, .table = 0x6},  {3, .table = 0xca},
      {3, .table = 0xe8},  {3, .table = 0x7f},          {3, .table = 0x07}, {4, .table = 0x0777},
      {5, .table = 0x777}, {6, .table = 0x077707770777}};
  enum { USUAL = sizeof usual / sizeof *usual, MAJORITY = 0xe8, NAND = 0x7, NOR3 = 0x1 };
  Random random = {seed};
  TestLibrary library = {0};
  uint32_t base = random_below(&random, 4);
  add_cell(&library, &random, base % 2 ? 3 : 2, base == 1 ? MAJORITY : base == 3 ? NOR3 : NAND);
  if (base < 2)
    add_cell(&library, &random, 1, 1);
  for (uint32_t left = random_below(&random, MOST_PLAIN_CELLS - 2); left; left--) {
    TestCell cell = usual[random_below(&random, USUAL)];
    if (one_in(&random, 3) && cell.inputs <= 4)
      cell.table = random_next(&random) | 1U << random_below(&random, 1U << cell.inputs);
    add_cell(&library, &random, cell.inputs, cell.table);
  }
  if ((library.has_loads = library_has_loads(seed))) {
    loads_add(scope, &library, &random);
    return library;
  }
  char *text = NEW_ZEROED(scope, char, GENLIB_SIZE);
  FILE *file = fmemopen(text, GENLIB_SIZE - 1, "w");
  for (uint32_t i = 0; file && i < library.count; i++)
    print_cell(file, &library.cells[i], i);
  if (file)
    fclose(file);
  library.text = text;
  return library;
}

const TestCell *library_cell(const TestLibrary *library, const simresub_gate *gate) {
  return &library->cells[strtoul(gate->cell + 1, NULL, DECIMAL)];
}

// A tree of multiplexers, the first input at its leaves.
static uint32_t add_function(Model *model, const uint64_t *table, const uint32_t *inputs,
                             uint32_t count) {
  uint32_t values[1 << 8];
  for (uint32_t minterm = 0; minterm < 1U << count; minterm++)
    values[minterm] = table[minterm / 64] >> minterm % 64 & 1;
  for (uint32_t i = 0; i < count; i++)
    for (size_t m = 0; m < 1U << (count - 1 - i); m++) {
      uint32_t low = values[2 * m], high = values[2 * m + 1];
      if (low != high) {
        uint32_t when_set = model_and(model, inputs[i], high);
        low = model_and(model, when_set ^ 1, model_and(model, inputs[i] ^ 1, low) ^ 1) ^ 1;
      }
      values[m] = low;
    }
  return values[0];
}

// The library's own order of a cell's pins is that of their first use, which is by name here.
Mapped mapped_of_netlist(Scope *scope, const simresub_netlist *netlist, const TestLibrary *library,
                         TimeSeeds seeds) {
  TestTables tables = tables_make(seeds.tables);
  uint32_t inputs = simresub_port_count(netlist, SIMRESUB_INPUT);
  uint32_t latches = simresub_port_count(netlist, SIMRESUB_LATCH);
  uint32_t nodes = simresub_mapped_node_count(netlist);
  uint32_t *map = NEW_ZEROED(scope, uint32_t, nodes), *times = NEW_ZEROED(scope, uint32_t, nodes);
  Mapped mapped = {.model = model_new(scope, inputs + latches)};
  mapped.model.latches = latches;
  for (uint32_t i = 0; i < inputs + latches; i++) {
    uint32_t signal = i < inputs ? simresub_mapped_port(netlist, SIMRESUB_INPUT, i)
                                 : simresub_mapped_port(netlist, SIMRESUB_LATCH, i - inputs);
    map[signal / 2] = 2 * (1 + i);
    times[signal / 2] = port_arrival(seeds.ports, i);
  }
  simresub_gate gate;
  for (uint32_t node = 0; node < nodes; node++) {
    if (!simresub_mapped_gate(netlist, node, &gate))
      continue;
    const TestCell *cell = library ? library_cell(library, &gate) : NULL;
    uint32_t fanins[8] = {0};
    for (uint32_t i = 0; i < gate.input_count; i++) {
      fanins[i] = model_map(map, gate.inputs[i]);
      uint32_t delay = cell ? cell->delays[i] : tables.wire + tables.delays[gate.input_count][i];
      times[node] = max_u32(times[node], times[gate.inputs[i] / 2] + delay);
    }
    const uint64_t *table = !cell              ? gate.table
                            : *gate.pin == 'z' ? &cell->second_table
                                               : &cell->table;
    map[node] = add_function(&mapped.model, table, fanins, gate.input_count);
    mapped.area += !cell ? tables.areas[gate.input_count] : gate.same_instance ? 0 : cell->area;
    mapped.has_adder |= gate.same_instance;
    mapped.widest = max_u32(mapped.widest, gate.input_count);
  }
  Vec sinks = vec_new(scope);
  for (uint32_t i = 0; i < latches + simresub_port_count(netlist, SIMRESUB_OUTPUT); i++) {
    uint32_t signal = i < latches ? simresub_mapped_next(netlist, i)
                                  : simresub_mapped_port(netlist, SIMRESUB_OUTPUT, i - latches);
    vec_push(&sinks, signal);
    vec_push(&mapped.model.sinks, model_map(map, signal));
    mapped.delay = max_u32((uint32_t)mapped.delay, times[signal / 2]);
    mapped.lateness += port_lateness(seeds.ports, i, times[signal / 2]);
  }
  if (library && library->has_loads)
    loads_time(scope, netlist, library, &sinks, &mapped);
  return mapped;
}
