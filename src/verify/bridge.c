#include "verify/bridge.h"

#include "netlist/mapping_logic.h"
#include "record/edits.h"
#include "verify/equivalence.h"
#include "verify/guide.h"

#include <limits.h>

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
static bool claim_pairs(const Run *run, Control *control, const Circuit *all, const Vec *known,
                        Ledger *ledger) {
  if (all->inputs.count <= FEW_INPUTS) {
    for (Node gate = all->inputs.count + 1; gate < all->count; gate++)
      ledger_hint(ledger, lit_of(gate));
    for (uint32_t i = 0; i < all->outputs.count; i += 2)
      ledger_pair(ledger, all->outputs.at[i], all->outputs.at[i + 1]);
    ledger_claim(ledger);
    return true;
  }
  Run own = {.settings = run->settings, .control = control};
  own.settings.conflict_limit = INT_MAX;
  return record_equivalence(ledger->work, &own, all, known, ledger);
}

// The union's outputs are pairs, and its round replaces the first of each by the second. Each pair
// gets a gate of its own for that, as one signal may be in many.
static Ledger *open_round(Circuit *all) {
  circuit_forget_table(all);
  for (uint32_t i = 0; i < all->outputs.count; i += 2)
    circuit_append(all, all->outputs.at[i], LIT_TRUE);
  return record_whole(all->scope, all);
}

// The pairs have been claimed. The first view is filled in: it is of their first literals.
static void close_round(Transcript *transcript, const Circuit *all, Ledger *ledger,
                        TranscriptView *views, uint32_t count) {
  Vec news = side_of(all->scope, &all->outputs, 1), buffers = vec_new(all->scope);
  record_copies(ledger, all->fanins, all->inputs.count + 1, &news);
  for (uint32_t i = 0; i < news.count; i++) {
    vec_push(&buffers, lit_of(all->count - news.count + i));
    ledger_claim_twins(ledger, buffers.at[i], ledger_name(ledger, news.at[i]));
    ledger_export(ledger, buffers.at[i], ledger_name(ledger, news.at[i]));
  }
  views[0] = (TranscriptView){transcript->current, buffers.at, buffers.count};
  transcript_round_of(transcript, all, views, count);
  transcript_part(transcript, circuit_gate_count(all), ledger);
}

// `guide` may be NULL. Returns false if the control stopped it.
static bool write_round(const Run *run, Control *control, Circuit *all, const Mapping *guide,
                        Vec *known, TranscriptView *views, uint32_t count) {
  Lit *images = guide ? NEW_ARRAY(all->scope, Lit, guide->count) : NULL;
  for (Node input = 0; guide && input <= guide->inputs; input++)
    images[input] = lit_of(input);
  if (guide)
    mapping_add_logic(all, guide, formulas_new(all->scope), images);
  Ledger *ledger = open_round(all);
  bool is_proved = (guide && follow_guide(all, guide, images, ledger, known)) ||
                   claim_pairs(run, control, all, known, ledger);
  close_round(run->transcript, all, ledger, views, count);
  return is_proved;
}

void bridge_mapped(Scope *scope, const Run *run, const Circuit *from, const Circuit *to,
                   const Mapping *guide) {
  Circuit *all = union_new(scope, from->inputs.count, circuit_gate_count(from));
  Vec olds = add_circuit(all, from), news = add_circuit(all, to), known = vec_new(all->scope);
  bool differs = false;
  for (uint32_t i = 0; i < olds.count; i++)
    differs |= olds.at[i] != news.at[i];
  all->outputs = interleave(&olds, &news);
  Control endless;
  control_init(&endless, 0, NULL, NULL);
  if (differs)
    write_round(run, &endless, all, guide, &known, &(TranscriptView){0}, 1);
  circuit_release(all);
}

void bridge_circuits(Scope *scope, const Run *run, const Circuit *from, const Circuit *to) {
  bridge_mapped(scope, run, from, to, NULL);
}

void bridge_by_images(Scope *scope, const Run *run, const Circuit *from, const Circuit *to,
                      const Lit *images) {
  Circuit *all = union_new(scope, from->inputs.count, circuit_gate_count(from));
  const Lit *olds = add_gates(all, from), *news = add_gates(all, to);
  for (uint32_t i = 0; i < from->outputs.count; i++) {
    vec_push(&all->outputs, lit_map(olds, from->outputs.at[i]));
    vec_push(&all->outputs, lit_map(news, lit_map(images, from->outputs.at[i])));
  }
  Ledger *ledger = open_round(all);
  Aig bare = {
      .inputs = all->inputs.count, .count = all->count, .fanins = all->fanins, .ledger = ledger};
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
    record_equality(&bare, olds[root], lit_map(news, images[root]),
                    &(Grounds){leaves.at, .leaf_count = leaves.count});
  }
  close_round(run->transcript, all, ledger, &(TranscriptView){0}, 1);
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

bool bridge_to_miter(Scope *scope, const Run *run, Control *control, uint32_t first,
                     const Circuit *start, Network reached, const Circuit *miter) {
  Transcript *transcript = run->transcript;
  Circuit *all = union_new(scope, start->inputs.count, circuit_gate_count(miter));
  Vec news = add_circuit(all, reached.circuit), olds = add_circuit(all, start);
  Vec known = interleave(&olds, &news);
  all->outputs = add_circuit(all, miter);
  bool is_proved = are_all_known(all, &known);
  if (!is_proved) {
    TranscriptView views[] = {
        {0}, {first, olds.at, olds.count}, {transcript_hold(transcript), news.at, news.count}};
    Vec firsts = side_of(all->scope, &miter->outputs, 0);
    first = transcript_start(transcript, miter, &firsts);
    is_proved = write_round(run, control, all, reached.mapping, &known, views,
                            sizeof views / sizeof *views);
  }
  if (is_proved)
    transcript_end(transcript, first);
  circuit_release(all);
  return is_proved;
}
