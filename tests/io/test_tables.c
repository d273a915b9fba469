#include "base/random.h"
#include "netlist/mapping_logic.h"
#include "support/files.h"

enum { INPUTS = 6, TABLES = 40 };

static const Word INPUT_VALUES[INPUTS] = {IN_A, IN_B, IN_C, IN_D, IN_E, IN_F};

static Word value_of_table(const Word *table, const Lit *fanins, uint32_t count,
                           const Word *values) {
  Word value = 0;
  for (uint32_t pattern = 0; pattern < 64; pattern++) {
    uint32_t minterm = 0;
    for (uint32_t i = 0; i < count; i++)
      minterm |= (uint32_t)(simulated(values, fanins[i]) >> pattern & 1) << i;
    value |= (table[minterm / 64] >> minterm % 64 & 1) << pattern;
  }
  return value;
}

static void random_table(Random *random, uint32_t inputs, Word *table) {
  uint32_t density = random_below(random, 9);
  for (uint32_t minterm = 0; minterm < 64 * table_words(inputs); minterm++) {
    uint32_t first = minterm % (1U << inputs);
    Word bit = first < minterm ? table[0] >> first & 1 : random_below(random, 8) < density;
    table[minterm / 64] |= bit << minterm % 64;
  }
}

// Every signal is an output twice over. `values` receives a word per node.
static Netlist *random_tables(Scope *scope, Random *random, Word *values) {
  Netlist *netlist = netlist_new(scope);
  Mapping *mapping = netlist->mapping = mapping_new(scope, NULL, INPUTS);
  for (uint32_t i = 0; i < INPUTS; i++)
    values[lit_node(netlist_add_input(netlist))] = INPUT_VALUES[i];
  for (uint32_t i = 0; i < TABLES; i++) {
    uint32_t count = random_below(random, TABLE_MOST_INPUTS + 1);
    Lit fanins[TABLE_MOST_INPUTS];
    Word table[TABLE_MOST_WORDS] = {0};
    for (uint32_t k = 0; k < count; k++)
      fanins[k] = lit_of(random_below(random, mapping->count));
    random_table(random, count, table);
    values[mapping->count] = value_of_table(table, fanins, count, values);
    mapping_add_table(mapping, fanins, count, table);
  }
  for (Lit lit = 0; lit < lit_of(mapping->count); lit++) {
    netlist_add_sink(netlist, PORT_OUTPUT, LIT_FALSE);
    vec_push(&mapping->outputs, lit == LIT_TRUE ? lit : lit_regular(lit));
  }
  return netlist;
}

static Netlist *with_tables(Scope *scope, const char *text) {
  return netlist_parse_with(scope, "in", span_of(text), &(ReadOptions){.keep_tables = true}, NULL,
                            NULL);
}

static void written_tables_keep_their_function(Scope *scope) {
  Random random = {1};
  for (int round = 0; round < 50; round++) {
    Scope *local = scope_child(scope);
    Word values[1 + INPUTS + TABLES] = {0};
    const Netlist *netlist = random_tables(local, &random, values);
    Netlist *copy = with_tables(
        local, written(local, netlist, round % 2 ? FORMAT_BLIF : FORMAT_VERILOG, NULL).at);
    assert_true(copy->mapping->count <= netlist->mapping->count);
    for (int turn = 0; turn < 2; turn++, copy->logic = mapping_logic(local, copy->mapping)) {
      const Word *found = simulate_ports(local, copy);
      for (uint32_t i = 0; i < copy->logic->outputs.count; i++)
        assert_int_equal(simulated(found, copy->logic->outputs.at[i]),
                         simulated(values, netlist->mapping->outputs.at[i]));
    }
    scope_release(local);
  }
}

static void a_table_takes_its_outputs_name_and_the_shorter_cover(Scope *scope) {
  Netlist *netlist = parsed(scope, ".inputs a b c\n.outputs y z\n.conn a y\n.conn a z\n", NULL);
  netlist->mapping = mapping_new(scope, NULL, 3);
  Lit table = mapping_add_table(netlist->mapping, (Lit[]){2, 4, 6}, 3, &(Word){IN_A | IN_B | IN_C});
  vec_fill(&netlist->mapping->outputs, 2, table);
  assert_contains(written(scope, netlist, FORMAT_BLIF, NULL).at,
                  "z\n.names a b c y\n000 0\n.names y z\n1 1\n.end");
}

static void tables_are_kept_as_the_file_has_them(Scope *scope) {
  static const struct {
    const char *text;
    int tables;
  } cases[] = {
      {".inputs a b\n.outputs y z\n.names a b $true n\n111 1\n.names n y\n1 1\n.names y z\n0 1\n",
       2},
      {"INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = XOR(a, b)\ny = LUT 0xe8 (a, b, n)\n", 2},
      {"module m(input [2:0] a, output y, z); assign y = 8'he8 >> a;\n"
       "\\$lut #(.LUT(4'h6)) t(.A({y, a[0]}), .Y(z)); endmodule",
       2},
      {"module m(input [7:0] a, output y); assign y = ^a; endmodule", 1},
      {"module m(input [8:0] a, output y); assign y = ^a; endmodule", -1}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const Mapping *mapping = with_tables(scope, cases[i].text)->mapping;
    assert_int_equal(mapping ? (int)(mapping->count - 1 - mapping->inputs) : -1, cases[i].tables);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(written_tables_keep_their_function),
      SCOPED_TEST(tables_are_kept_as_the_file_has_them),
      SCOPED_TEST(a_table_takes_its_outputs_name_and_the_shorter_cover),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
