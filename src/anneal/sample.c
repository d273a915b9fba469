#include "anneal/sample.h"

#include <string.h>

static uint32_t wanted_row(const Sample *sample, uint32_t output, bool zeros) {
  return 2 * (sample->room + output) + zeros;
}

static void set_bit(Word *row, uint32_t column, bool value) {
  Word bit = (Word)1 << column % WORD_BITS;
  row[column / WORD_BITS] = (row[column / WORD_BITS] & ~bit) | (value ? bit : 0);
}

void sample_add(Sample *sample, uint32_t minterm) {
  const Specification *wanted = sample->wanted;
  uint32_t column = sample->next_column++;
  if (sample->next_column == sample->matrix.words * WORD_BITS)
    sample->next_column = 0;
  for (uint32_t input = 0; input < wanted->inputs; input++)
    set_bit(matrix_row(sample->matrix, 1 + input), column, minterm >> input & 1);
  for (uint32_t row = 0; row < 2 * wanted->outputs; row++)
    set_bit(matrix_row(sample->matrix, wanted_row(sample, row / 2, row % 2)), column,
            table_bit(matrix_row(wanted->sets, row), minterm));
}

// In a random order, so that the first words of a row already rule out most divisors.
static void draw_minterms(Scope *scope, Sample *sample, Random *random) {
  uint32_t count = 1U << sample->wanted->inputs, *minterms = NEW_ZEROED(scope, uint32_t, count);
  for (uint32_t i = 0; i < count; i++)
    minterms[i] = i;
  random_shuffle(random, minterms, count);
  for (uint32_t column = 0; column < sample->matrix.words * WORD_BITS; column++)
    sample_add(sample, minterms[column & (count - 1)]);
  scope_free(minterms);
}

Sample *sample_new(Scope *scope, const Specification *wanted, uint32_t gates, size_t words,
                   Random *random) {
  Node room = 1 + wanted->inputs + gates + MOST_DRAFTS;
  size_t rows = 2 * ((size_t)room + wanted->outputs + 1);
  Sample *sample = NEW(scope, Sample);
  *sample = (Sample){.wanted = wanted,
                     .kernels = wanted->kernels,
                     .matrix = {NEW_ZEROED(scope, Word, rows * words), words},
                     .room = room,
                     .fanins = NEW_ARRAY(scope, Lit, 4 * (size_t)room),
                     .refs = NEW_ARRAY(scope, uint32_t, room),
                     .order = NEW_ARRAY(scope, Lit, room),
                     .outputs = NEW_ARRAY(scope, Lit, wanted->outputs),
                     .spare = vec_new(scope),
                     .flipped = NEW_ARRAY(scope, Lit, room),
                     .list = NEW_ARRAY(scope, uint32_t, 2 * (size_t)room),
                     .levels = NEW_ZEROED(scope, uint32_t, room)};
  for (size_t side = 0; side < 2; side++)
    sample->sets[side] = matrix_row(sample->matrix, rows - 2 + side);
  for (Node node = 0; node < room; node++)
    sample->flipped[node] = lit_of(node);
  for (uint32_t input = 0; wanted->arrivals && input < wanted->inputs; input++)
    sample->levels[1 + input] = wanted->arrivals[input];
  draw_minterms(scope, sample, random);
  return sample;
}

static Lit *fanins_at(const Sample *sample, Node gate) {
  return &sample->fanins[2 * (size_t)gate];
}

uint32_t sample_refer(Sample *sample, Lit lit, int change) {
  uint32_t gates = 0, waiting = 0, *stack = sample->list;
  for (stack[waiting++] = lit; waiting;) {
    Node node = lit_node(stack[--waiting]);
    sample->refs[node] += (uint32_t)change;
    if (sample->refs[node] == (change > 0)) {
      gates++;
      stack[waiting++] = fanins_at(sample, node)[0];
      stack[waiting++] = fanins_at(sample, node)[1];
    }
  }
  return gates;
}

// Makes the gates without references, among the first `end` of the order, spare. Returns how many
// of those nodes are left.
static uint32_t drop_dead(Sample *sample, uint32_t end) {
  uint32_t kept = sample->wanted->inputs;
  for (uint32_t i = kept; i < end; i++)
    if (sample->refs[lit_node(sample->order[i])])
      sample->order[kept++] = sample->order[i];
    else
      vec_push(&sample->spare, lit_node(sample->order[i]));
  return kept;
}

void sample_load(Sample *sample, const Circuit *circuit) {
  memcpy(sample->fanins, circuit->fanins, 2 * (size_t)circuit->count * sizeof(Lit));
  for (Node node = 0; node < sample->room; node++) {
    sample->refs[node] = node <= sample->wanted->inputs;
    sample->order[node] = lit_of(node + 1);
  }
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    sample_refer(sample, sample->outputs[i] = circuit->outputs.at[i], 1);
  vec_clear(&sample->spare);
  sample->count = drop_dead(sample, sample->room - 1);
  sample->kernels->simulate(sample->matrix, sample->fanins, 1 + sample->wanted->inputs,
                            circuit->count);
}

void sample_save(Sample *sample, Circuit *circuit) {
  uint32_t inputs = sample->wanted->inputs;
  Lit *images = sample->list;
  for (Node node = 0; node <= inputs; node++)
    images[node] = lit_of(node);
  circuit->count = 1 + inputs;
  for (uint32_t i = inputs; i < sample->count; i++) {
    const Lit *fanins = fanins_at(sample, lit_node(sample->order[i]));
    images[lit_node(sample->order[i])] =
        circuit_append(circuit, lit_map(images, fanins[0]), lit_map(images, fanins[1]));
  }
  vec_clear(&circuit->outputs);
  for (uint32_t i = 0; i < sample->wanted->outputs; i++)
    vec_push(&circuit->outputs, lit_map(images, sample->outputs[i]));
}

// Moves the root and its TFO to the end of the order, and lists the TFO's second rows. The loop has
// no branch, since the processor could not predict it.
static uint32_t gather_tfo(Sample *sample, uint32_t place) {
  Lit root = sample->order[place], *flipped = sample->flipped, *order = sample->order;
  uint32_t size = 0, kept = place, *list = sample->list, room = sample->room;
  flipped[lit_node(root)] = lit_not(root);
  for (uint32_t i = place + 1, count = sample->count; i < count; i++) {
    Node gate = lit_node(order[i]);
    Lit a = fanins_at(sample, gate)[0], b = fanins_at(sample, gate)[1];
    Lit new_a = lit_map(flipped, a), new_b = lit_map(flipped, b);
    uint32_t inside = ((a ^ new_a) | (b ^ new_b)) != 0;
    fanins_at(sample, room + gate)[0] = new_a;
    fanins_at(sample, room + gate)[1] = new_b;
    flipped[gate] = lit_of(gate + (room & -inside));
    list[size] = room + gate;
    order[kept] = lit_of(gate);
    size += inside;
    kept += 1 - inside;
  }
  sample->place = kept;
  order[kept++] = root;
  for (uint32_t i = 0; i < size; i++)
    order[kept++] = lit_of(list[i] - room);
  return size;
}

// Takes from `free` the minterms at which the output would be wrong. Returns whether any are left.
static bool observe(const Sample *sample, uint32_t output, Word *free) {
  Lit lit = lit_map(sample->flipped, sample->outputs[output]);
  OperandPair wrong_one = {lit, lit_of(wanted_row(sample, output, true))};
  OperandPair wrong_zero = {lit_not(lit), lit_of(wanted_row(sample, output, false))};
  sample->kernels->subtract(sample->matrix, wrong_one, free, free);
  return sample->kernels->subtract(sample->matrix, wrong_zero, free, free);
}

void sample_focus(Sample *sample, uint32_t place) {
  const Kernels *kernels = sample->kernels;
  Matrix matrix = sample->matrix;
  Lit root = sample->order[place];
  kernels->simulate_list(matrix, sample->fanins, sample->list, gather_tfo(sample, place));
  Word *free = sample->sets[1];
  memset(free, -1, matrix.words * sizeof(Word));
  for (uint32_t i = 0; i < sample->wanted->outputs; i++)
    if (lit_map(sample->flipped, sample->outputs[i]) != sample->outputs[i] &&
        !observe(sample, i, free))
      break;
  for (uint32_t i = sample->place; i < sample->count; i++)
    sample->flipped[lit_node(sample->order[i])] = sample->order[i];
  const Word *values = matrix_row(matrix, lit_node(root));
  for (size_t word = 0; word < matrix.words; word++) {
    sample->sets[0][word] = values[word] & ~free[word];
    sample->sets[1][word] = ~values[word] & ~free[word];
  }
}

static void set_level(const Sample *sample, Node gate) {
  const Lit *fanins = fanins_at(sample, gate);
  sample->levels[gate] =
      1 + max_u32(sample->levels[lit_node(fanins[0])], sample->levels[lit_node(fanins[1])]);
}

bool sample_stays_in_time(Sample *sample, Lit lit, const Node *drafts, uint32_t count) {
  if (!sample->wanted->deadlines)
    return true;
  for (uint32_t i = sample->wanted->inputs; i < sample->place; i++)
    set_level(sample, lit_node(sample->order[i]));
  for (uint32_t i = 0; i < count; i++)
    set_level(sample, drafts[i]);
  sample->levels[lit_node(sample->order[sample->place])] = sample->levels[lit_node(lit)];
  for (uint32_t i = sample->place + 1; i < sample->count; i++)
    set_level(sample, lit_node(sample->order[i]));
  for (uint32_t i = 0; i < sample->wanted->outputs; i++)
    if (sample->levels[lit_node(sample->outputs[i])] > sample->wanted->deadlines[i])
      return false;
  return true;
}

static Lit redirected(Lit user, Node root, Lit lit) {
  return lit_node(user) == root ? lit_not_if(lit, lit_negated(user)) : user;
}

static bool has_values_of(const Sample *sample, Lit lit, Node root) {
  const Word *a = matrix_row(sample->matrix, lit_node(lit)), *b = matrix_row(sample->matrix, root);
  Word differences = 0;
  for (size_t word = 0; word < sample->matrix.words; word++)
    differences |= a[word] ^ b[word] ^ -(Word)lit_negated(lit);
  return !differences;
}

void sample_replace(Sample *sample, Lit lit, const Node *drafts, uint32_t count) {
  Node root = lit_node(sample->order[sample->place]);
  sample_refer(sample, lit, 1);
  sample->refs[lit_node(lit)] += sample->refs[root] - 1;
  sample->refs[root] = 0;
  uint32_t size = 0, *tfo = sample->list;
  for (uint32_t i = sample->place + 1; i < sample->count; i++) {
    Lit *fanins = fanins_at(sample, tfo[size++] = lit_node(sample->order[i]));
    fanins[0] = redirected(fanins[0], root, lit);
    fanins[1] = redirected(fanins[1], root, lit);
  }
  for (uint32_t i = 0; i < sample->wanted->outputs; i++)
    sample->outputs[i] = redirected(sample->outputs[i], root, lit);

  sample->kernels->simulate_list(sample->matrix, sample->fanins, drafts, count);
  if (!has_values_of(sample, lit, root))
    sample->kernels->simulate_list(sample->matrix, sample->fanins, tfo, size);
  for (uint32_t i = 0; i < count; i++)
    sample->order[sample->place + 1 + i] = lit_of(drafts[i]);
  sample->count = drop_dead(sample, sample->place + 1 + count);
  for (uint32_t i = 0; i < size; i++)
    sample->order[sample->count++] = lit_of(tfo[i]);
}
