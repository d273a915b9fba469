#include "io/aiger/tables.h"

#include "io/aiger/records.h"
#include "netlist/formula.h"

// The record begins with the number of tables, and the size of the largest.
enum { HEAD_WORDS = 2 };
// Bounds the time for a table. No function of eight inputs needs nearly as many.
enum { MOST_GATES_IN_TABLE = 4096 };

// How the outputs use a node. A table can take either phase of its leaves.
enum { USED_PLAIN = 1, USED_NEGATED = 2, USED_AS_LEAF = 4 };

typedef struct {
  Span payload;
  const Circuit *logic;
  uint32_t *entries; // per root: the word with its number of leaves; else 0
  uint8_t *uses;
  Lit *signals;    // per literal of the logic, or LIT_NONE
  uint32_t *slots; // per node: 1 + its place in `known`, or 0
  Vec known, path; // nodes
  Truth *truths;   // of the known ones
} Reader;

static uint32_t word_at(const Reader *reader, size_t word) {
  return record_word(reader->payload.at + word * RECORD_WORD_SIZE);
}

static bool index_tables(Reader *reader) {
  size_t words = reader->payload.size / RECORD_WORD_SIZE, at = HEAD_WORDS;
  if (words < HEAD_WORDS)
    return false;
  for (uint32_t left = word_at(reader, 0); left; left--) {
    if (words - at < 2)
      return false;
    Node root = word_at(reader, at++);
    uint32_t leaves = word_at(reader, at);
    if (root >= reader->logic->count || !circuit_is_gate(reader->logic, root) ||
        leaves > TABLE_MOST_INPUTS || leaves >= words - at)
      return false;
    reader->entries[root] = (uint32_t)at++;
    for (; leaves; leaves--)
      if (word_at(reader, at++) >= root)
        return false;
  }
  return true;
}

static bool mark_uses(Reader *reader) {
  const Circuit *logic = reader->logic;
  for (uint32_t i = 0; i < logic->outputs.count; i++)
    reader->uses[lit_node(logic->outputs.at[i])] |=
        lit_negated(logic->outputs.at[i]) ? USED_NEGATED : USED_PLAIN;
  for (Node root = logic->count; --root > logic->inputs.count;) {
    uint32_t entry = reader->entries[root];
    if (reader->uses[root] && !entry)
      return false;
    for (uint32_t i = 0; reader->uses[root] && i < word_at(reader, entry); i++)
      reader->uses[word_at(reader, entry + 1 + i)] |= USED_AS_LEAF;
  }
  return true;
}

static void learn(Reader *reader, Node node, Truth truth) {
  reader->truths[reader->known.count] = truth;
  vec_push(&reader->known, node);
  reader->slots[node] = reader->known.count;
}

static Truth truth_of(const Reader *reader, Lit lit) {
  return truth_not_if(reader->truths[reader->slots[lit_node(lit)] - 1], lit_negated(lit));
}

// Returns false if the leaves do not cut the root off from the inputs.
static bool derive(Reader *reader, Node root, LocalFunction *function) {
  const Circuit *logic = reader->logic;
  while (reader->known.count)
    reader->slots[vec_pop(&reader->known)] = 0;
  learn(reader, 0, truth_constant(false));
  uint32_t entry = reader->entries[root];
  for (uint32_t i = 0; i < word_at(reader, entry); i++) {
    Node leaf = word_at(reader, entry + 1 + i);
    if (reader->slots[leaf])
      continue;
    bool negated = reader->signals[lit_of(leaf)] == LIT_NONE;
    learn(reader, leaf, truth_not_if(truth_variable(function->count), negated));
    function->inputs[function->count++] = reader->signals[lit_not_if(lit_of(leaf), negated)];
  }
  for (vec_push(&reader->path, root); reader->path.count;) {
    Node node = vec_top(&reader->path);
    if (!circuit_is_gate(logic, node) ||
        reader->known.count + reader->path.count > MOST_GATES_IN_TABLE)
      return false;
    Lit a = circuit_fanin(logic, node, 0), b = circuit_fanin(logic, node, 1);
    if (!reader->slots[lit_node(a)] || !reader->slots[lit_node(b)])
      vec_push(&reader->path, lit_node(reader->slots[lit_node(a)] ? b : a));
    else
      learn(reader, vec_pop(&reader->path), truth_and(truth_of(reader, a), truth_of(reader, b)));
  }
  function->truth = truth_of(reader, lit_of(root));
  return true;
}

// As in Yosys, outputs that want both phases of a gate get a table for each.
static bool add_tables(Reader *reader, Mapping *mapping) {
  Lit *signals = reader->signals;
  signals[LIT_FALSE] = LIT_FALSE;
  signals[LIT_TRUE] = LIT_TRUE;
  for (Node node = 1; node < reader->logic->count; node++) {
    Lit plain = lit_of(node);
    uint8_t uses = reader->uses[node];
    LocalFunction function = {truth_variable(0), {plain}, .count = node <= mapping->inputs};
    signals[plain] = node <= mapping->inputs ? plain : LIT_NONE;
    signals[lit_not(plain)] = LIT_NONE;
    if (node > mapping->inputs && uses && !derive(reader, node, &function))
      return false;
    if (node > mapping->inputs && (uses & USED_PLAIN || uses == USED_AS_LEAF))
      signals[plain] =
          mapping_add_table(mapping, function.inputs, function.count, function.truth.words);
    if (uses & USED_NEGATED)
      signals[lit_not(plain)] = mapping_add_table(mapping, function.inputs, function.count,
                                                  truth_not(function.truth).words);
  }
  return true;
}

Mapping *xaiger_read_tables(Scope *parent, Scope *work, Span payload, const Circuit *logic) {
  Reader reader = {payload,
                   logic,
                   NEW_ZEROED(work, uint32_t, logic->count),
                   NEW_ZEROED(work, uint8_t, logic->count),
                   NEW_ARRAY(work, Lit, 2 * (size_t)logic->count),
                   NEW_ZEROED(work, uint32_t, logic->count),
                   vec_new(work),
                   vec_new(work),
                   NEW_ARRAY(work, Truth, MOST_GATES_IN_TABLE)};
  Mapping *mapping = mapping_new(work, NULL, logic->inputs.count);
  if (!index_tables(&reader) || !mark_uses(&reader) || !add_tables(&reader, mapping))
    return NULL;
  for (uint32_t i = 0; i < logic->outputs.count; i++)
    vec_push(&mapping->outputs, reader.signals[logic->outputs.at[i]]);
  scope_move(mapping->scope, parent);
  return mapping;
}

static Lit append_gate(void *circuit, Lit a, Lit b) {
  return circuit_append(circuit, a, b);
}

// A root may be the complement of its table, which Yosys folds back into the table. It also turns a
// complemented input into an inverter, but would make a complemented table a second table.
static Lit add_table_gates(TableGates *gates, Formulas *formulas, LocalFunction function) {
  LocalFunction simple = function;
  function_simplify(&simple);
  if (simple.count < function.count)
    function = simple;
  Formula formula = formula_of(formulas, function.truth);
  Lit lit = formula_build(formula, function.inputs, function.count, append_gate, gates->logic);
  if (function.count < 2) {
    if (!lit_negated(formula.output) || !circuit_is_gate(gates->logic, lit_node(lit)))
      return lit;
    lit = circuit_append(gates->logic, lit, lit);
  }
  vec_append(&gates->tables, (uint32_t[]){lit_node(lit), function.count}, 2);
  for (uint32_t i = 0; i < function.count; i++)
    vec_push(&gates->tables, lit_node(function.inputs[i]));
  gates->count++;
  gates->largest = max_u32(gates->largest, function.count);
  return lit;
}

TableGates xaiger_table_gates(Scope *scope, const Mapping *mapping) {
  TableGates gates = {circuit_new(scope), .tables = vec_new(scope)};
  Formulas *formulas = formulas_new(scope);
  Lit *images = NEW_ZEROED(scope, Lit, mapping->count);
  for (Node input = 1; input <= mapping->inputs; input++)
    images[input] = circuit_add_input(gates.logic);
  for (Node table = mapping->inputs + 1; table < mapping->count; table++) {
    LocalFunction function = mapping_local_function(mapping, table);
    for (uint32_t i = 0; i < function.count; i++)
      function.inputs[i] = lit_map(images, function.inputs[i]);
    images[table] = add_table_gates(&gates, formulas, function);
  }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    vec_push(&gates.logic->outputs, lit_map(images, mapping->outputs.at[i]));
  return gates;
}
