// Calls every function that release 0.2.0 added, as its header says. Do not bring it up to date.
#include "check.h"

#include <simresub.h>

#include <math.h>
#include <unistd.h>

static const uint64_t ROWS[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0};
static const uint64_t MAJORITY = 0xe8e8e8e8e8e8e8e8;

static simresub_netlist *with_inputs(simresub_literal inputs[3]) {
  simresub_netlist *netlist = simresub_netlist_new();
  inputs[0] = simresub_add_input(netlist, "a");
  inputs[1] = simresub_add_input(netlist, "b");
  inputs[2] = simresub_add_latch(netlist, "state", SIMRESUB_RESET_ZERO);
  return netlist;
}

static uint64_t output_value(const simresub_netlist *netlist) {
  simresub_literal output = simresub_port_literal(netlist, SIMRESUB_OUTPUT, 0);
  uint64_t value = 0;
  CHECK(simresub_simulate(netlist, ROWS, 1, &output, 1, &value, NULL) == SIMRESUB_OK);
  return value;
}

static simresub_netlist *build_a_table(void) {
  simresub_literal inputs[3];
  simresub_netlist *netlist = with_inputs(inputs), *copy;
  simresub_literal vote = simresub_add_table(netlist, inputs, 3, &MAJORITY);
  simresub_set_next(netlist, inputs[2], vote);
  simresub_add_output(netlist, "vote", vote);
  CHECK(simresub_netlist_copy(netlist, &copy, NULL) == SIMRESUB_OK);
  simresub_netlist_free(netlist);

  simresub_gate gate;
  CHECK(simresub_mapped_node_count(copy) == 5 && simresub_mapped_gate(copy, vote / 2, &gate));
  CHECK(gate.input_count == 3 && gate.inputs[2] == inputs[2] && (gate.table[0] & 0xff) == 0xe8);
  CHECK(!gate.cell && !gate.pin && !gate.same_instance);
  CHECK(simresub_mapped_port(copy, SIMRESUB_OUTPUT, 0) == vote);
  CHECK(simresub_mapped_next(copy, 0) == vote && output_value(copy) == MAJORITY);
  return copy;
}

static void build_a_cell(void) {
  static const char cells[] = "GATE nand 2.5 y=!(a*b); PIN * INV 1 999 1 0 1 0\n";
  simresub_library *library;
  CHECK(simresub_library_parse("cells", cells, strlen(cells), &library, NULL) == SIMRESUB_OK);
  CHECK(same(simresub_cell_name(library, 0), "nand") && !simresub_cell_name(library, 1));
  CHECK(simresub_cell_area(library, "nand") == 2.5 && isnan(simresub_cell_area(library, "nor")));
  CHECK(same(simresub_cell_input(library, "nand", 1), "b"));
  CHECK(same(simresub_cell_output(library, "nand", 0), "y"));
  CHECK(same(simresub_library_time_unit(library), ""));

  simresub_literal inputs[3];
  simresub_netlist *netlist = with_inputs(inputs);
  simresub_literal signal = simresub_add_cell(netlist, library, "nand", inputs, 2);
  simresub_add_output(netlist, "y", signal);
  simresub_library_free(library);
  simresub_gate gate;
  CHECK(simresub_mapped_gate(netlist, signal / 2, &gate));
  CHECK(same(gate.cell, "nand") && same(gate.pin, "y"));
  CHECK(output_value(netlist) == ~(ROWS[0] & ROWS[1]));
  simresub_netlist_free(netlist);
}

static bool watch(void *calls, const char *stage, double done, double size, const char *unit) {
  *(int *)calls += *stage && done >= 0 && done <= 1 && size > 0 && same(unit, "gates");
  return true;
}

static void map_to_cells(simresub_netlist *netlist) {
  simresub_library *library;
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  CHECK(simresub_library_read((const char *[]){"cells.genlib"}, 1, &library, NULL) == SIMRESUB_OK);
  CHECK(simresub_options_use_library(options, library, NULL) == SIMRESUB_OK);
  simresub_library_free(library);
  CHECK(simresub_options_add(options, "dont-use", "xor*", NULL) == SIMRESUB_OK);
  CHECK(simresub_options_add(options, "dont-use", "add*", NULL) == SIMRESUB_OK);
  CHECK(same(simresub_options_get_at(options, "dont-use", 1), "add*"));
  CHECK(simresub_format_check("verilog", options, NULL) == SIMRESUB_OK);
  CHECK(simresub_format_check("pla", options, NULL) == SIMRESUB_BAD_USAGE);
  int calls = 0;
  simresub_options_watch(options, watch, &calls);
  CHECK(simresub_optimize(netlist, options, NULL, NULL) == SIMRESUB_OK && calls > 0);

  char *text;
  size_t size;
  simresub_netlist *again;
  CHECK(simresub_write_memory(netlist, "blif", &text, &size, NULL) == SIMRESUB_OK);
  CHECK(strlen(text) == size && strstr(text, "nand2"));
  CHECK(simresub_parse_with("text", text, size, options, &again, NULL) == SIMRESUB_OK);
  CHECK(simresub_mapped_node_count(again) > 0 && output_value(again) == MAJORITY);
  free(text);
  simresub_netlist_free(again);
  simresub_netlist_free(netlist);
  simresub_options_free(options);
}

static void read_instances(void) {
  simresub_options *options = simresub_options_new(SIMRESUB_READ);
  CHECK(simresub_options_set(options, "library", "cells.genlib", NULL) == SIMRESUB_OK);
  CHECK(simresub_options_set(options, "top", "boxed", NULL) == SIMRESUB_OK);
  CHECK(simresub_options_load_library(options, NULL) == SIMRESUB_OK);
  simresub_netlist *netlist;
  CHECK(simresub_read_with("boxed.blif", options, &netlist, NULL) == SIMRESUB_OK);
  simresub_options_free(options);

  simresub_instance instance;
  CHECK(simresub_instance_at(netlist, 0, &instance) && instance.pin_count == 2);
  CHECK(same(instance.type, "ram") && same(instance.name, "store"));
  simresub_pin pin;
  CHECK(simresub_instance_pin(netlist, 0, 0, &pin) && same(pin.name, "address"));
  CHECK(pin.in_bus && pin.bit == 3 && !pin.is_open);
  CHECK(pin.kind == SIMRESUB_TO_INSTANCE && pin.index == 0);
  CHECK(simresub_instance_pin(netlist, 0, 1, &pin) && pin.kind == SIMRESUB_FROM_INSTANCE);
  const char *value;
  CHECK(same(simresub_instance_parameter(netlist, 0, 0, &value), "INIT") && same(value, "0110"));
  CHECK(!simresub_instance_at(netlist, 1, &instance));
  simresub_netlist_free(netlist);
}

static size_t option_named(const char *name) {
  size_t index = 0;
  while (simresub_option_name(index) && !same(simresub_option_name(index), name))
    index++;
  CHECK(simresub_option_name(index));
  return index;
}

static void ask_about_the_library(void) {
  CHECK(simresub_option_repeats(option_named("library")));
  CHECK(simresub_option_kind_of(option_named("max-delay")) == SIMRESUB_OPTION_DECIMAL);
  CHECK(simresub_option_kind_of(option_named("top")) == SIMRESUB_OPTION_NAME);
  CHECK(simresub_option_applies(option_named("top"), SIMRESUB_READ));
  CHECK(same(simresub_status_name(SIMRESUB_NOT_EQUIVALENT), "not_equivalent"));
  char spelt[8];
  CHECK(simresub_spell("a\xe9", spelt, sizeof spelt) == 5 && same(spelt, "a\\xe9"));
  CHECK(simresub_memory() > 0);
}

// Takes the folder of the release's files.
int main(int count, char **words) {
  CHECK(count == 2 && chdir(words[1]) == 0);
  map_to_cells(build_a_table());
  build_a_cell();
  read_instances();
  ask_about_the_library();
  return 0;
}
