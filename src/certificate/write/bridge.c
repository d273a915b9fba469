// Carries a certificate over a change whose steps were not logged, by proving the two circuits
// equal as plain verification would.
#include "certificate/write/records.h"

#include "certificate/write/guide.h"
#include "netlist/mapping_logic.h"

// Up to here the checker tries all assignments, which is quicker than any search for a proof.
enum { FEW_INPUTS = 16 };

static Circuit *union_new(Scope *scope, uint32_t inputs, size_t gates) {
  Circuit *all = circuit_new(scope);
  circuit_reserve_table(all, gates);
  while (all->inputs.count < inputs)
    circuit_add_input(all);
  return all;
}

// Returns a literal of the union per node of the circuit.
static Lit *add_gates(Circuit *all, const Circuit *circuit) {
  Lit *images = NEW_ARRAY(all->scope, Lit, circuit->count);
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    images[circuit->inputs.at[i]] = lit_of(1 + i);
  circuit_copy_gates(all, circuit, images);
  return images;
}

// Returns the circuit's outputs in the union.
static Vec add_circuit(Circuit *all, const Circuit *circuit) {
  Lit *images = add_gates(all, circuit);
  Vec outputs = vec_new(all->scope);
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    vec_push(&outputs, lit_map(images, circuit->outputs.at[i]));
  scope_free(images);
  return outputs;
}

static Vec interleave(const Vec *a, const Vec *b) {
  Vec pairs = vec_new(a->scope);
  for (uint32_t i = 0; i < a->count && i < b->count; i++)
    vec_append(&pairs, (Lit[]){a->at[i], b->at[i]}, 2);
  return pairs;
}

static Vec side_of(Scope *scope, const Vec *pairs, uint32_t side) {
  Vec lits = vec_new(scope);
  for (uint32_t i = side; i < pairs->count; i += 2)
    vec_push(&lits, pairs->at[i]);
  return lits;
}

// Returns false if the control stopped it.
static bool claim_pairs(CertificateWriter *writer, Control *control, const Circuit *all,
                        const Vec *known, ProofLog *log) {
  if (all->inputs.count <= FEW_INPUTS) {
    for (Node gate = all->inputs.count + 1; gate < all->count; gate++)
      log_hint(log, lit_of(gate));
    for (uint32_t i = 0; i < all->outputs.count; i += 2)
      log_pair(log, all->outputs.at[i], all->outputs.at[i + 1]);
    log_claim(log);
    return true;
  }
  return writer->prover(log->work, writer->settings, control, all, known, log);
}

// The union's outputs are pairs, and its round replaces the first of each by the second. Each pair
// gets a gate of its own for that, as one signal may be in many.
static ProofLog *open_round(Circuit *all) {
  circuit_forget_table(all);
  for (uint32_t i = 0; i < all->outputs.count; i += 2)
    circuit_append(all, all->outputs.at[i], LIT_TRUE);
  return record_whole(all->scope, all);
}

// The pairs have been claimed. The first view is filled in: it is of their first literals.
static void close_round(CertificateWriter *writer, const Circuit *all, ProofLog *log,
                        SlotView *views, uint32_t count) {
  Vec news = side_of(all->scope, &all->outputs, 1), buffers = vec_new(all->scope);
  record_copies(log, all->fanins, all->inputs.count + 1, &news);
  for (uint32_t i = 0; i < news.count; i++) {
    vec_push(&buffers, lit_of(all->count - news.count + i));
    log_claim_twins(log, buffers.at[i], log_name(log, news.at[i]));
    log_export(log, buffers.at[i], log_name(log, news.at[i]));
  }
  views[0] = (SlotView){writer->current, buffers.at, buffers.count};
  write_round(writer, all, views, count);
  write_part(writer, circuit_gate_count(all), log);
}

// `guide` may be NULL. Returns false if the control stopped it.
static bool prove_round(CertificateWriter *writer, Control *control, Circuit *all,
                        const Mapping *guide, Vec *known, SlotView *views, uint32_t count) {
  Lit *images = guide ? NEW_ARRAY(all->scope, Lit, guide->count) : NULL;
  for (Node input = 0; guide && input <= guide->inputs; input++)
    images[input] = lit_of(input);
  if (guide)
    mapping_add_logic(all, guide, formulas_new(all->scope), images);
  ProofLog *log = open_round(all);
  bool is_proved = (guide && follow_guide(all, guide, images, log, known)) ||
                   claim_pairs(writer, control, all, known, log);
  close_round(writer, all, log, views, count);
  return is_proved;
}

// Where one of the two is a mapping, the other has other gates for its tables or cells. What is
// found that way needs no search.
void certificate_bridge(CertificateWriter *writer, Network from, Network to) {
  if (!writer)
    return;
  Scope *scope = scope_child(writer->scope);
  const Circuit *old = from.mapping ? mapping_logic(scope, from.mapping) : from.circuit;
  Circuit *all = union_new(scope, old->inputs.count, circuit_gate_count(old));
  Vec olds = add_circuit(all, old), known = vec_new(scope);
  Vec news = add_circuit(all, to.mapping ? mapping_logic(scope, to.mapping) : to.circuit);
  bool differs = false;
  for (uint32_t i = 0; i < olds.count; i++)
    differs |= olds.at[i] != news.at[i];
  all->outputs = interleave(&olds, &news);
  Control endless;
  control_init(&endless, 0, NULL, NULL);
  if (differs)
    prove_round(writer, &endless, all, from.mapping ? from.mapping : to.mapping, &known,
                &(SlotView){0}, 1);
  scope_release(scope);
}

void certificate_bridge_trees(CertificateWriter *writer, const Circuit *from, const Circuit *to,
                              const Lit *images) {
  if (!writer)
    return;
  Circuit *all = union_new(writer->scope, from->inputs.count, circuit_gate_count(from));
  const Lit *olds = add_gates(all, from), *news = add_gates(all, to);
  for (uint32_t i = 0; i < from->outputs.count; i++) {
    vec_push(&all->outputs, lit_map(olds, from->outputs.at[i]));
    vec_push(&all->outputs, lit_map(news, lit_map(images, from->outputs.at[i])));
  }
  ProofLog *log = open_round(all);
  Aig bare = {
      .inputs = all->inputs.count, .count = all->count, .fanins = all->fanins, .proof = log};
  Vec stack = vec_new(all->scope), leaves = vec_new(all->scope);
  for (Node root = 1; root < from->count; root++) {
    if (images[root] == LIT_NONE || olds[root] == lit_map(news, images[root]))
      continue;
    vec_clear(&leaves);
    for (vec_push(&stack, lit_of(root)); stack.count;) {
      Node node = lit_node(vec_pop(&stack));
      if (node == root || images[node] == LIT_NONE)
        vec_append(&stack, &from->fanins[2 * (size_t)node], 2);
      else
        vec_append(&leaves, (Node[]){lit_node(olds[node]), lit_node(news[lit_node(images[node])])},
                   2);
    }
    proof_equality(&bare, olds[root], lit_map(news, images[root]),
                   &(ProofHints){leaves.at, .leaf_count = leaves.count});
  }
  close_round(writer, all, log, &(SlotView){0}, 1);
  circuit_release(all);
}

// Whether each pair is one signal twice, or a pair of the known ones.
static bool are_all_known(const Circuit *all, const Vec *known) {
  Lit *partners = NEW_ARRAY(all->scope, Lit, all->count);
  for (Node node = 0; node < all->count; node++)
    partners[node] = lit_of(node);
  for (uint32_t i = 0; i < known->count; i += 2)
    partners[lit_node(known->at[i])] = lit_not_if(known->at[i + 1], lit_negated(known->at[i]));
  for (uint32_t i = 0; i < all->outputs.count; i += 2) {
    Lit a = all->outputs.at[i], b = all->outputs.at[i + 1];
    if (a != b && lit_map(partners, a) != b)
      return false;
  }
  return true;
}

bool certificate_finish_miter(CertificateWriter *writer, Control *control, const Circuit *start,
                              Network reached, const Circuit *miter) {

  Circuit *all = union_new(writer->scope, start->inputs.count, circuit_gate_count(miter));
  Vec news = add_circuit(all, reached.circuit), olds = add_circuit(all, start);
  Vec known = interleave(&olds, &news);
  all->outputs = add_circuit(all, miter);
  bool is_proved = are_all_known(all, &known);
  if (!is_proved) {
    SlotView views[] = {
        {0}, {writer->first, olds.at, olds.count}, {certificate_hold(writer), news.at, news.count}};
    Vec firsts = side_of(all->scope, &miter->outputs, 0);
    write_start(writer, miter, &firsts);
    is_proved = prove_round(writer, control, all, reached.mapping, &known, views,
                            sizeof views / sizeof *views);
  }
  if (is_proved)
    certificate_finish(writer);
  circuit_release(all);
  return is_proved;
}
