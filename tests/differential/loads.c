#include "differential/loads.h"

#include <stdio.h>

enum { LIBERTY_SIZE = 1 << 17, LARGE_LOAD = 64 };

static void add_special_cells(TestLibrary *library, Random *random) {
  static const TestCell special[] = {{1, 2, .table = 0x2},
                                     {1, 1, .table = 0x1},
                                     {0, 1, .table = 0x0},
                                     {0, 1, .table = 0x1},
                                     {3, 4, .table = 0x96, .second_table = 0xe8},
                                     {3, 3, .table = 0x17, .second_table = 0x69},
                                     {2, 2, .table = 0x6, .second_table = 0x8}};
  for (size_t i = 0; i < sizeof special / sizeof *special; i++) {
    if (one_in(random, i ? 2 : 4))
      continue;
    TestCell *cell = &library->cells[library->count++];
    *cell = special[i];
    for (uint32_t input = 0; input < cell->inputs; input++)
      cell->delays[input] = random_between(random, 1, 3);
  }
}

static void print_output(FILE *file, const TestCell *cell, char name, uint64_t table) {
  fprintf(file, "pin (%c) { direction : output; ", name);
  if (cell->max_load)
    fprintf(file, "max_capacitance : %u; ", cell->max_load);
  fputs("function : \"0", file);
  for (uint32_t minterm = 0; minterm < 1U << cell->inputs; minterm++) {
    fputs(table >> minterm & 1 ? "+1" : "+0", file);
    for (uint32_t i = 0; i < cell->inputs && table >> minterm & 1; i++)
      fprintf(file, "*%s%c", minterm >> i & 1 ? "" : "!", 'a' + i);
  }
  fputs("\";\n", file);
  for (uint32_t i = 0; i < cell->inputs; i++) {
    fprintf(file, "timing () { related_pin : %c; timing_sense : non_unate;", 'a' + i);
    for (int falls = 0; falls < 2; falls++)
      fprintf(file, " cell_%s (line) { values (\"%u, %u\"); }", falls ? "fall" : "rise",
              cell->delays[i], cell->delays[i] + cell->slope * LARGE_LOAD);
    fputs(" }\n", file);
  }
  fputs("}\n", file);
}

static void print_library(FILE *file, const TestLibrary *library) {
  fprintf(file,
          "library (random) { lu_table_template (line) {\n"
          "variable_1 : total_output_net_capacitance; index_1 (\"0, %d\"); }\n",
          LARGE_LOAD);
  for (const TestCell *cell = library->cells; cell < library->cells + library->count; cell++) {
    fprintf(file, "cell (c%td) { area : %u;\n", cell - library->cells, cell->area);
    for (uint32_t i = 0; i < cell->inputs; i++)
      fprintf(file, "pin (%c) { direction : input; capacitance : %u; }\n", 'a' + i, cell->load);
    print_output(file, cell, 'y', cell->table);
    if (cell->second_table)
      print_output(file, cell, 'z', cell->second_table);
    fputs("}\n", file);
  }
  fputs("}\n", file);
}

void loads_add(Scope *scope, TestLibrary *library, Random *random) {
  add_special_cells(library, random);
  for (uint32_t i = 0, count = library->count; i < count; i++) {
    TestCell *cell = &library->cells[i];
    cell->load = 1;
    cell->slope = random_between(random, 1, 2);
    cell->max_load = one_in(random, 4) ? random_between(random, 4, 20) : 0;
    if (one_in(random, 2))
      continue;
    TestCell *larger = &library->cells[library->count++];
    *larger = *cell;
    larger->area += random_between(random, 1, 3);
    larger->load++;
    larger->slope--;
    larger->max_load *= 2;
  }
  library->output_load = random_below(random, 3);
  library->max_fanout = one_in(random, 2) ? random_between(random, 2, 8) : 0;
  library->has_driver = one_in(random, 2);
  char *text = NEW_ZEROED(scope, char, LIBERTY_SIZE);
  FILE *file = fmemopen(text, LIBERTY_SIZE - 1, "w");
  if (file) {
    print_library(file, library);
    fclose(file);
  }
  library->text = text;
}

void loads_time(Scope *scope, const simresub_netlist *netlist, const TestLibrary *library,
                const Vec *sinks, Mapped *mapped) {
  enum { CONSTANT = -1 };
  uint32_t nodes = simresub_mapped_node_count(netlist);
  uint32_t *loads = NEW_ZEROED(scope, uint32_t, nodes), *pins = NEW_ZEROED(scope, uint32_t, nodes);
  simresub_gate gate;
  for (uint32_t node = 0; node < nodes; node++)
    if (simresub_mapped_gate(netlist, node, &gate) && !gate.same_instance)
      for (uint32_t i = 0; i < gate.input_count; i++) {
        loads[gate.inputs[i] / 2] += library_cell(library, &gate)->load;
        pins[gate.inputs[i] / 2]++;
      }
  for (uint32_t i = 0; i < sinks->count; i++) {
    loads[sinks->at[i] / 2] += library->output_load;
    pins[sinks->at[i] / 2]++;
  }
  int64_t *times = NEW_ARRAY(scope, int64_t, nodes);
  times[0] = CONSTANT;
  for (uint32_t node = 1; node < nodes; node++) {
    bool is_gate = simresub_mapped_gate(netlist, node, &gate);
    const TestCell *cell = is_gate               ? library_cell(library, &gate)
                           : library->has_driver ? library->cells
                                                 : NULL;
    times[node] = is_gate ? CONSTANT : 0;
    for (uint32_t i = 0; is_gate && i < gate.input_count; i++)
      if (times[gate.inputs[i] / 2] != CONSTANT)
        times[node] = max_i64(times[node], times[gate.inputs[i] / 2] + cell->delays[i]);
    if (cell && times[node] != CONSTANT)
      times[node] += (int64_t)cell->slope * loads[node];
    mapped->violations += (library->max_fanout && pins[node] > library->max_fanout) ||
                          (cell && cell->max_load && loads[node] > cell->max_load);
  }
  int64_t delay = 0;
  for (uint32_t i = 0; i < sinks->count; i++)
    delay = max_i64(delay, times[sinks->at[i] / 2]);
  mapped->delay = (double)delay;
}
