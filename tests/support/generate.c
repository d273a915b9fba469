#include "support/generate.h"

enum { MOST_BITS = 16 };

typedef struct {
  Model model;
  Random *random;
  Vec signals;    // what later blocks build on
  uint32_t reach; // how far back most of them look, which sets the depth
} Maker;

static uint32_t pick(Maker *maker) {
  Random *random = maker->random;
  uint32_t count = maker->signals.count;
  uint32_t at = one_in(random, 4)
                    ? random_below(random, one_in(random, 2) ? count : maker->model.sources)
                    : count - 1 - random_below(random, min_u32(count, maker->reach));
  return maker->signals.at[at] ^ random_below(random, 2);
}

static uint32_t or_of(Model *model, uint32_t a, uint32_t b) {
  return model_and(model, a ^ 1, b ^ 1) ^ 1;
}

static uint32_t mux_of(Model *model, uint32_t select, uint32_t then, uint32_t otherwise) {
  uint32_t when_set = model_and(model, select, then);
  return or_of(model, when_set, model_and(model, select ^ 1, otherwise));
}

static uint32_t xor_of(Model *model, uint32_t a, uint32_t b) {
  return mux_of(model, a, b ^ 1, b);
}

static void add_into(Model *model, uint32_t *sum, const uint32_t *term, uint32_t bits) {
  uint32_t carry = model_and(model, sum[0], term[0]);
  sum[0] = xor_of(model, sum[0], term[0]);
  for (uint32_t i = 1; i < bits; i++) {
    uint32_t half = xor_of(model, sum[i], term[i]);
    sum[i] = xor_of(model, half, carry);
    carry = mux_of(model, half, carry, term[i]);
  }
}

// The low `bits` bits of the product.
static void multiply(Model *model, const uint32_t *a, const uint32_t *b, uint32_t bits,
                     uint32_t *product) {
  for (uint32_t row = 0; row < bits; row++) {
    uint32_t term[MOST_BITS] = {0};
    for (uint32_t i = 0; i + row < bits; i++)
      (row ? term : product)[i] = model_and(model, a[i], b[row]);
    if (row)
      add_into(model, product + row, term, bits - row);
  }
}

static uint32_t minterm(Model *model, Random *random, uint32_t width) {
  uint32_t first = random_below(random, model->sources), term = 1;
  for (uint32_t i = 0; i < width; i++) {
    uint32_t source = 2 * (1 + (first + i) % model->sources) + random_below(random, 2);
    term = i ? model_and(model, term, source) : source;
  }
  return term;
}

static uint32_t make_arithmetic(Maker *maker) {
  Model *model = &maker->model;
  uint32_t bits = random_between(maker->random, 2, 4);
  uint32_t a[MOST_BITS] = {0}, b[MOST_BITS] = {0}, out[MOST_BITS] = {0};
  for (uint32_t i = 0; i < bits; i++) {
    out[i] = a[i] = pick(maker);
    b[i] = pick(maker);
  }
  if (one_in(maker->random, 2)) {
    add_into(model, out, b, bits);
  } else {
    multiply(model, b, a, bits, out);
    vec_push(&maker->signals, out[bits - 1]);
    multiply(model, a, b, bits, out);
  }
  vec_append(&maker->signals, out, bits - 1);
  return out[bits - 1];
}

// One parity in two orders, which a search cannot match without many conflicts.
static uint32_t make_parities(Maker *maker) {
  uint32_t count = random_between(maker->random, 3, 10), terms[MOST_BITS] = {0}, parity = 0;
  for (uint32_t i = 0; i < count; i++) {
    terms[i] = pick(maker);
    parity = i ? xor_of(&maker->model, parity, terms[i]) : terms[i];
  }
  vec_push(&maker->signals, parity);
  for (parity = terms[--count]; count;) {
    uint32_t at = random_below(maker->random, count);
    parity = xor_of(&maker->model, parity, terms[at]);
    terms[at] = terms[--count];
  }
  return parity;
}

// Equal to `signal` but for a few assignments, which random patterns miss.
static uint32_t make_near_twin(Maker *maker, uint32_t signal) {
  Model *model = &maker->model;
  uint32_t width = model->sources - random_below(maker->random, min_u32(model->sources, 4));
  uint32_t rare = minterm(model, maker->random, min_u32(width, MOST_BITS));
  return one_in(maker->random, 2) ? xor_of(model, signal, rare) : or_of(model, signal, rare);
}

static uint32_t make_block(Maker *maker) {
  Model *model = &maker->model;
  uint32_t a = pick(maker), b = pick(maker), c = pick(maker);
  switch (random_below(maker->random, 24)) {
  case 0:
    return one_in(maker->random, 2) ? make_arithmetic(maker) : make_parities(maker);
  case 1:
  case 2:
    return make_near_twin(maker, a);
  case 3:
  case 4:
  case 5:
    return xor_of(model, a, b);
  case 6:
  case 7:
  case 8:
    return mux_of(model, a, b, c);
  case 9: // redundant
    return mux_of(model, b, a, or_of(model, a, model_and(model, b, c)));
  case 10: // distributed
    b = model_and(model, a, b);
    return or_of(model, b, model_and(model, a, c));
  case 11: // redundant only where it is observed
    vec_push(&maker->signals, b = xor_of(model, a, b));
    return model_and(model, a, or_of(model, b, c));
  case 12: // trivial
    return model_and(model, a, one_in(maker->random, 2) ? a : 1);
  case 13: // repeated
    if (a / 2 > model->sources)
      return model_and(model, model_fanins(model, a / 2)[0], model_fanins(model, a / 2)[1]);
    return a;
  default:
    return model_and(model, a, b);
  }
}

// Nearly all gates without a fanout become outputs, and a few of the others.
static void add_sinks(Scope *scope, Random *random, Model *model) {
  bool *used = NEW_ZEROED(scope, bool, model_nodes(model));
  for (uint32_t i = 0; i < model->fanins.count; i++)
    used[model->fanins.at[i] / 2] = true;
  uint32_t rarity = random_between(random, 8, 200);
  for (uint32_t node = 0; node < model_nodes(model); node++)
    if (used[node] || node <= model->sources ? one_in(random, rarity) : !one_in(random, 16))
      vec_push(&model->sinks, 2 * node + random_below(random, 2));
  scope_free(used);
}

Model generate_mixture(Scope *scope, Random *random, uint32_t sources, uint32_t gates) {
  Maker maker = {model_new(scope, sources), random, vec_new(scope), 4U << random_below(random, 5)};
  vec_push(&maker.signals, 2); // There is always a source.
  for (uint32_t source = 2; source <= sources; source++)
    vec_push(&maker.signals, 2 * source);
  while (model_gates(&maker.model) < gates) {
    uint32_t signal = make_block(&maker);
    vec_push(&maker.signals, signal);
  }
  add_sinks(scope, random, &maker.model);
  return maker.model;
}

Model generate_decoder(Scope *scope, Random *random, uint32_t sources, uint32_t outputs) {
  Model model = model_new(scope, sources);
  while (model.sinks.count < outputs)
    vec_push(&model.sinks, minterm(&model, random, sources));
  return model;
}

Model generate_products(Scope *scope, uint32_t bits) {
  Model model = model_new(scope, 2 * bits);
  uint32_t factors[2][MOST_BITS] = {{0}}, products[2][MOST_BITS] = {{0}};
  for (uint32_t i = 0; i < 2 * bits; i++)
    factors[i % 2][i / 2] = 2 * (1 + i);
  for (int side = 0; side < 2; side++)
    multiply(&model, factors[side], factors[!side], bits, products[side]);
  for (uint32_t i = 0; i < 2 * bits; i++)
    vec_push(&model.sinks, products[i % 2][i / 2]);
  return model;
}

Model generate_excerpt(Scope *scope, Random *random, const Model *sample, uint32_t sources,
                       uint32_t gates) {
  Model model = model_new(scope, sources);
  gates = min_u32(gates, model_gates(sample));
  uint32_t first = sample->sources + 1 + random_between(random, 0, model_gates(sample) - gates);
  uint64_t folding = random_next(random);
  for (uint32_t i = 0; i < 2 * gates; i++) {
    uint32_t fanin = model_fanins(sample, first)[i], node = fanin / 2;
    node = 1 + (node >= first ? sources + node - first
                              : (uint32_t)(random_at(folding, node) % sources));
    vec_push(&model.fanins, 2 * node + fanin % 2);
  }
  add_sinks(scope, random, &model);
  return model;
}

void mutate(Random *random, Model *model) {
  if (!model_gates(model))
    return;
  uint32_t gate = random_between(random, model->sources + 1, model_nodes(model) - 1);
  uint32_t *fanin = &model_fanins(model, gate)[random_below(random, 2)];
  *fanin = one_in(random, 2) ? *fanin ^ 1 : random_below(random, 2 * gate);
}
