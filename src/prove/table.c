#include "prove/table.h"

#include <string.h>

enum { WORD_VARIABLES = 6, BLOCK_VARIABLES = 9 };

Tables *tables_new(Scope *scope, const Kernels *kernels) {
  Tables *tables = NEW(scope, Tables);
  tables->scope = scope;
  tables->kernels = kernels;
  tables->operands = tables->stack = tables->rows = vec_new(scope);
  tables->cone = node_set_new(scope);
  return tables;
}

void tables_reset(Tables *tables) {
  vec_reserve(&tables->operands, 2 * (size_t)TABLE_FIRST_GATE);
  tables->operands.count = 2 * TABLE_FIRST_GATE;
}

uint32_t tables_add_gate(Tables *tables, uint32_t a, uint32_t b) {
  vec_push(&tables->operands, a);
  vec_push(&tables->operands, b);
  return tables->operands.count - 2;
}

static Word variable_word(uint32_t variable, size_t word) {
  static const Word within_word[WORD_VARIABLES] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                   0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                   0xffff0000ffff0000, 0xffffffff00000000};
  return variable < WORD_VARIABLES ? within_word[variable]
                                   : -(Word)(word >> (variable - WORD_VARIABLES) & 1);
}

Matrix tables_compute(Tables *tables, uint32_t variables) {
  Matrix *matrix = &tables->matrix;
  variables = max_u32(variables, BLOCK_VARIABLES);
  size_t words = (size_t)1 << (variables - WORD_VARIABLES), rows = tables->operands.count / 2;
  matrix->rows =
      scope_reserve(tables->scope, matrix->rows, &tables->capacity, rows * words, sizeof(Word));
  if (matrix->words != words) {
    matrix->words = words;
    memset(matrix->rows, 0, words * sizeof(Word));
    for (uint32_t variable = 0; variable < variables; variable++)
      for (size_t word = 0; word < words; word++)
        matrix_row(*matrix, 1 + variable)[word] = variable_word(variable, word);
  }
  tables->kernels->simulate(*matrix, tables->operands.at, TABLE_FIRST_GATE, rows);
  return *matrix;
}

static bool is_inside(const Aig *aig, Node node, Cut cut) {
  return aig_is_draft(aig, node) ||
         (node_set_has(cut.nodes, node) && node_set_position(cut.nodes, node) >= cut.leaves);
}

// Adds the goal's cone to the tables. Returns the goal's operand, or LIT_NONE if the cone has too
// many leaves.
static uint32_t add_cone(Tables *tables, const Aig *aig, Lit goal, Cut cut, uint32_t *variables) {
  NodeSet *cone = &tables->cone;
  Vec *stack = &tables->stack, *rows = &tables->rows;
  node_set_reset(cone, aig->capacity);
  node_set_add(cone, 0);
  vec_fill(rows, 1, LIT_FALSE);
  vec_fill(stack, 1, lit_node(goal));
  while (stack->count) {
    Node node = vec_top(stack);
    if (node_set_has(cone, node)) {
      vec_pop(stack);
    } else if (!is_inside(aig, node, cut)) {
      if (++*variables > TABLE_MAX_LEAVES)
        return LIT_NONE;
      node_set_add(cone, node);
      vec_push(rows, lit_of(*variables));
    } else if (!node_set_has(cone, aig_fanin_node(aig, node, 0))) {
      vec_push(stack, aig_fanin_node(aig, node, 0));
    } else if (!node_set_has(cone, aig_fanin_node(aig, node, 1))) {
      vec_push(stack, aig_fanin_node(aig, node, 1));
    } else {
      uint32_t a = lit_map(rows->at, node_set_operand(cone, aig_fanin(aig, node, 0)));
      uint32_t b = lit_map(rows->at, node_set_operand(cone, aig_fanin(aig, node, 1)));
      node_set_add(cone, node);
      vec_push(rows, tables_add_gate(tables, a, b));
    }
  }
  return lit_map(rows->at, node_set_operand(cone, goal));
}

Verdict tables_prove(Tables *tables, const Aig *aig, Lit goal, Cut cut) {
  uint32_t variables = 0;
  tables_reset(tables);
  uint32_t operand = add_cone(tables, aig, goal, cut, &variables);
  if (operand == LIT_NONE)
    return UNDECIDED;
  Matrix matrix = tables_compute(tables, variables);
  const Word *row = matrix_row(matrix, lit_node(operand));
  Word ones = 0;
  for (size_t word = 0; word < matrix.words; word++)
    ones |= row[word] ^ -(Word)lit_negated(operand);
  return ones ? UNDECIDED : PROVED;
}
