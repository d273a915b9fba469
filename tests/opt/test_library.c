#include "opt/library.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include <cmocka.h>

enum { CLASSES = 222, TRUTHS = 1 << 16, NODES = LIBRARY_FIRST_GATE + LIBRARY_MAX_GATES };
enum { A = 0xaaaa, B = 0xcccc, C = 0xf0f0, D = 0xff00 };

static uint16_t value_of(const uint16_t *values, unsigned literal) {
  return (uint16_t)(values[literal / 2] ^ (literal % 2 ? UINT16_MAX : 0));
}

static void every_circuit_computes_its_function(void **state) {
  (void)state;
  static const uint16_t variables[] = {A, B, C, D};
  for (unsigned truth = 0; truth < TRUTHS; truth++) {
    LibraryMatch match = library_matches[truth];
    assert_in_range(match.class_index, 0, CLASSES - 1);
    LibraryClass class = library_classes[match.class_index];
    uint16_t values[NODES] = {0};
    unsigned sources = 0;
    for (unsigned k = 0; k < LIBRARY_VARIABLES; k++) {
      unsigned source = match.sources >> 2 * k & 3;
      sources |= 1U << source;
      values[1 + k] = value_of(variables, 2 * source + (match.negations >> k & 1));
    }
    assert_int_equal(sources, 15);
    for (unsigned i = 0; i < class.gate_count; i++) {
      LibraryGate gate = library_gates[class.first_gate + i];
      values[LIBRARY_FIRST_GATE + i] = value_of(values, gate.a) & value_of(values, gate.b);
    }
    for (unsigned i = 0; i < class.circuit_count; i++) {
      unsigned output = library_circuits[class.first_circuit + i].output;
      assert_int_equal(value_of(values, output ^ (match.negations >> 4 & 1)), truth);
    }
  }
}

static void check_cone(LibraryClass class, const LibraryCircuit *circuit, bool *used) {
  bool in_cone[NODES] = {false};
  in_cone[circuit->output / 2] = true;
  unsigned left = circuit->size;
  for (unsigned node = LIBRARY_FIRST_GATE + class.gate_count; node-- > LIBRARY_FIRST_GATE;) {
    if (!in_cone[node])
      continue;
    assert_in_range(left, 1, sizeof circuit->gates);
    assert_int_equal(circuit->gates[--left], node);
    LibraryGate gate = library_gates[class.first_gate + node - LIBRARY_FIRST_GATE];
    assert_in_range(gate.a / 2, 1, gate.b / 2 - 1);
    assert_true(gate.b / 2 < node);
    used[node] = in_cone[gate.a / 2] = in_cone[gate.b / 2] = true;
  }
  assert_int_equal(left, 0);
}

static void circuits_are_distinct_ordered_and_list_their_cones(void **state) {
  (void)state;
  for (unsigned index = 0; index < CLASSES; index++) {
    LibraryClass class = library_classes[index];
    const LibraryCircuit *circuits = library_circuits + class.first_circuit;
    const LibraryGate *gates = library_gates + class.first_gate;
    assert_in_range(class.gate_count, 0, LIBRARY_MAX_GATES);
    assert_true(class.circuit_count > 0);
    bool used[NODES] = {false};
    for (unsigned i = 0; i < class.circuit_count; i++) {
      check_cone(class, &circuits[i], used);
      for (unsigned j = 0; j < i; j++)
        assert_true(circuits[j].size <= circuits[i].size &&
                    circuits[j].output != circuits[i].output);
    }
    for (unsigned i = 0; i < class.gate_count; i++) {
      assert_true(used[LIBRARY_FIRST_GATE + i]);
      for (unsigned j = 0; j < i; j++)
        assert_true(gates[i].a != gates[j].a || gates[i].b != gates[j].b);
    }
  }
}

static void least_sizes_are_kept(void **state) {
  (void)state;
  static const unsigned want[14] = {2, 1, 2, 7, 9, 24, 30, 61, 44, 38, 3, 1};
  unsigned classes_of_size[14] = {0};
  for (unsigned index = 0; index < CLASSES; index++)
    classes_of_size[library_circuits[library_classes[index].first_circuit].size]++;
  assert_memory_equal(classes_of_size, want, sizeof want);
}

static unsigned circuits_of_size(unsigned truth, unsigned size) {
  LibraryClass class = library_classes[library_matches[truth].class_index];
  unsigned count = 0;
  for (unsigned i = 0; i < class.circuit_count; i++)
    count += library_circuits[class.first_circuit + i].size == size;
  return count;
}

static void symmetric_variants_are_all_there(void **state) {
  (void)state;
  assert_int_equal(circuits_of_size(A & B & C, 2), 3);
  assert_int_equal(circuits_of_size(A & B & C & D, 3), 15); // 12 chains and 3 balanced trees
  assert_int_equal(circuits_of_size(A ^ B, 3), 2);
  assert_int_equal(circuits_of_size((A & B) | (~A & C), 3), 2);
  assert_int_equal(circuits_of_size((A & B) | (A & C) | (B & C), 4), 6);
  assert_int_equal(circuits_of_size(A & (B | C), 3), 1); // distributed
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_circuit_computes_its_function),
      cmocka_unit_test(circuits_are_distinct_ordered_and_list_their_cones),
      cmocka_unit_test(least_sizes_are_kept),
      cmocka_unit_test(symmetric_variants_are_all_there),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
