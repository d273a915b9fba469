#include "start/specification.h"

enum { BLOCK_WORDS = 2 * SIMD_BLOCK_WORDS }; // simulated at a time, so that the rows stay in cache

static Matrix simulate_block(const Specification *wanted, const Circuit *circuit,
                             SimulationRows *scratch, size_t first_word) {
  size_t words = wanted->sets.words < BLOCK_WORDS ? wanted->sets.words : BLOCK_WORDS;
  scratch->rows = scope_reserve(scratch->scope, scratch->rows, &scratch->capacity,
                                circuit->count * words, sizeof(Word));
  Matrix matrix = {scratch->rows, words};
  for (Node node = 0; node <= wanted->inputs; node++)
    for (size_t word = 0; word < words; word++)
      matrix_row(matrix, node)[word] = node ? table_variable(node - 1, first_word + word) : 0;
  wanted->kernels->simulate(matrix, circuit->fanins, 1 + wanted->inputs, circuit->count);
  return matrix;
}

static Word word_of(Matrix matrix, Lit lit, size_t word) {
  return matrix_row(matrix, lit_node(lit))[word] ^ -(Word)lit_negated(lit);
}

Specification specification_of(Scope *scope, const Kernels *kernels, const Circuit *circuit) {
  uint32_t inputs = circuit->inputs.count, outputs = circuit->outputs.count;
  size_t words = max_u32(table_words(inputs), SIMD_BLOCK_WORDS);
  Specification wanted = {kernels, inputs, outputs,
                          .sets = {NEW_ARRAY(scope, Word, 2 * words * outputs), words}};
  SimulationRows scratch = {.scope = scope};
  for (size_t first = 0; first < words; first += BLOCK_WORDS) {
    Matrix block = simulate_block(&wanted, circuit, &scratch, first);
    for (uint32_t row = 0; row < 2 * outputs; row++)
      for (size_t word = 0; word < block.words; word++)
        matrix_row(wanted.sets, row)[first + word] =
            word_of(block, lit_not_if(circuit->outputs.at[row / 2], row % 2), word);
  }
  scope_free(scratch.rows);
  return wanted;
}

void specification_relax(Specification *wanted, const Specification *free) {
  for (uint32_t row = 0; row < 2 * wanted->outputs; row++)
    for (size_t word = 0; word < wanted->sets.words; word++)
      matrix_row(wanted->sets, row)[word] &= specified_zeros(free, row / 2)[word];
}

uint32_t specification_refute(const Specification *wanted, const Circuit *circuit,
                              SimulationRows *scratch, uint32_t turn) {
  size_t words = wanted->sets.words;
  for (size_t done = 0; done < words; done += BLOCK_WORDS) {
    size_t first = (done + (size_t)turn * BLOCK_WORDS) % words;
    Matrix block = simulate_block(wanted, circuit, scratch, first);
    for (uint32_t output = 0; output < wanted->outputs; output++) {
      const Word *ones = specified_ones(wanted, output) + first;
      const Word *zeros = specified_zeros(wanted, output) + first;
      Lit lit = circuit->outputs.at[output];
      for (size_t word = 0; word < block.words; word++) {
        Word value = word_of(block, lit, word),
             wrong = (ones[word] & ~value) | (zeros[word] & value);
        if (wrong)
          return ((uint32_t)(first + word) * WORD_BITS + (uint32_t)__builtin_ctzll(wrong)) %
                 (1U << wanted->inputs);
      }
    }
  }
  return NO_MINTERM;
}

bool specification_is_in_time(Scope *scope, const Specification *wanted, const Circuit *circuit) {
  if (!wanted->deadlines)
    return true;
  uint32_t *levels = NEW_ZEROED(scope, uint32_t, circuit->count);
  for (Node node = 1; node < circuit->count; node++)
    levels[node] = node <= wanted->inputs
                       ? wanted->arrivals[node - 1]
                       : 1 + max_u32(levels[lit_node(circuit_fanin(circuit, node, 0))],
                                     levels[lit_node(circuit_fanin(circuit, node, 1))]);
  bool in_time = true;
  for (uint32_t i = 0; i < wanted->outputs; i++)
    in_time &= levels[lit_node(circuit->outputs.at[i])] <= wanted->deadlines[i];
  scope_free(levels);
  return in_time;
}

Circuit *circuit_with_inputs(Scope *scope, uint32_t inputs) {
  Circuit *circuit = circuit_new(scope);
  for (uint32_t i = 0; i < inputs; i++)
    circuit_add_input(circuit);
  return circuit;
}

static Circuit *copy_needed(Scope *scope, const Circuit *from) {
  Circuit *to = circuit_with_inputs(scope, from->inputs.count);
  Lit *images = NEW_ZEROED(to->scope, Lit, from->count);
  for (uint32_t i = 0; i < from->outputs.count; i++)
    images[lit_node(from->outputs.at[i])] = LIT_NONE;
  for (Node gate = from->count; --gate > from->inputs.count;)
    for (int side = 0; side < 2 && images[gate]; side++)
      images[lit_node(circuit_fanin(from, gate, side))] = LIT_NONE;
  for (Node node = 0; node < from->count; node++)
    if (node <= from->inputs.count)
      images[node] = lit_of(node);
    else if (images[node])
      images[node] = circuit_and(to, lit_map(images, circuit_fanin(from, node, 0)),
                                 lit_map(images, circuit_fanin(from, node, 1)));
  for (uint32_t i = 0; i < from->outputs.count; i++)
    vec_push(&to->outputs, lit_map(images, from->outputs.at[i]));
  scope_free(images);
  return to;
}

// Folding a gate can leave its fanins dangling, hence the second copy.
Circuit *circuit_tidied(Scope *scope, const Circuit *circuit) {
  Circuit *folded = copy_needed(scope, circuit), *tidy = copy_needed(scope, folded);
  circuit_release(folded);
  return tidy;
}
