// The editable graph: replacement, drafts, snapshots, levels and required times.
#include "aig/check.h"
#include "aig/circuit.h"
#include "support/files.h"
#include "support/graphs.h"

static void assert_sound(Aig *aig) {
  const char *fault = aig_check(aig);
  assert_string_equal(fault ? fault : "", "");
}

static void assert_outputs(Scope *scope, Aig *aig, Exhaustive expected, const Lit *outputs) {
  Exhaustive truth = exhaustive_of(scope, aig, 0);
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    assert_true(
        exhaustive_equal(truth, aig_resolve(aig, aig->outputs.at[i]), expected, outputs[i]));
}

static const Lit *outputs_now(Scope *scope, Aig *aig) {
  Lit *outputs = NEW_ARRAY(scope, Lit, aig->outputs.count);
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    outputs[i] = aig_resolve(aig, aig->outputs.at[i]);
  return outputs;
}

// Where the new literal differs from the gate, the outputs must act as if the gate were flipped.
static void replace_and_compare(Scope *scope, Random *random) {
  Aig *aig = random_editor(scope, random)->aig;
  for (Node gate; (gate = random_gate(random, aig));) {
    Lit lit = one_in(random, 2) ? aig_fanin(aig, gate, 1) : random_literal(random, aig);
    if (lit_node(lit) == gate || aig_lit_level(aig, lit) > aig->level[gate])
      continue;
    Exhaustive expected = exhaustive_of(scope, aig, 0), flipped = exhaustive_of(scope, aig, gate);
    for (size_t word = 0; word < expected.words; word++) {
      uint64_t differs =
          exhaustive_word(expected, lit, word) ^ exhaustive_word(expected, lit_of(gate), word);
      for (size_t at = word; at < aig->count * expected.words; at += expected.words)
        expected.rows[at] ^= differs & (expected.rows[at] ^ flipped.rows[at]);
    }
    const Lit *outputs = outputs_now(scope, aig);
    aig_replace(aig, gate, lit);
    assert_sound(aig);
    assert_outputs(scope, aig, expected, outputs);
  }
}

static void replacements_do_what_they_say(Scope *scope) {
  for_each_seed(scope, 300, replace_and_compare);
}

static void twin_chains_merge_all_the_way_up(Scope *scope) {
  enum { LENGTH = 20000 };
  Model model = model_new(scope, 4);
  for (uint32_t side = 0; side < 2; side++) {
    uint32_t top = model_and(&model, 2, 4 + side);
    for (uint32_t i = 1; i < LENGTH; i++)
      top = model_and(&model, top ^ 1, 6 + i % 4);
    vec_push(&model.sinks, top);
  }
  Aig *aig = editor_of_model(scope, &(Random){1}, &model, 0, true)->aig;
  aig_replace(aig, aig->first_gate, lit_of(aig->first_gate + LENGTH));
  assert_sound(aig);
  assert_int_equal(aig->gates, LENGTH);
  assert_int_equal(aig_resolve(aig, aig->outputs.at[0]), aig_resolve(aig, aig->outputs.at[1]));
}

// The context gate's own region may make it as deep as its given level.
static void no_gate_merges_into_a_later_context_gate(Scope *scope) {
  enum { DEADLINE = 3, LATE = 9 };
  Aig *aig = aig_new(scope);
  aig_reset(aig, 0);
  Lit a = aig_add_input(aig, 0, false), b = aig_add_input(aig, 0, false);
  aig_add_context(aig, a, b, LATE, false);
  Lit redundant = aig_and(aig, b, lit_not(aig_and(aig, a, lit_not(b))));
  aig_add_output(aig, aig_and(aig, a, redundant), DEADLINE);
  aig_finish(aig);
  aig_replace(aig, lit_node(redundant), b);
  assert_sound(aig);
  Snapshot spare = snapshot_new(scope);
  aig_compact(aig, &spare);
  assert_int_equal(aig_lit_level(aig, aig->outputs.at[0]), 1);
}

static void draft_and_realise(Scope *scope, Random *random) {
  Aig *aig = random_editor(scope, random)->aig;
  uint32_t gates = aig->gates, count = one_in(random, 8) ? 1000 : 12; // 1000 moves the arrays
  Vec lits = vec_new(scope);
  for (uint32_t i = 0; i < count; i++) {
    Lit a = i > 2 ? lits.at[random_below(random, i)] : random_literal(random, aig);
    vec_push(&lits, aig_draft_xor(aig, a, random_literal(random, aig)));
  }
  assert_sound(aig);
  assert_int_equal(aig->gates, gates);
  Exhaustive drafted = exhaustive_of(scope, aig, 0);
  Lit real = aig_draft_realise(aig, vec_top(&lits), NODE_LIMIT);
  assert_int_equal(aig->draft_end, aig->count);
  assert_true(exhaustive_equal(exhaustive_of(scope, aig, 0), real, drafted, vec_top(&lits)));
  aig_delete_dangling(aig, lit_node(real));
  assert_sound(aig);
  assert_int_equal(aig->gates, gates);
}

static void drafts_leave_no_trace(Scope *scope) {
  for_each_seed(scope, 200, draft_and_realise);
}

// The two drafts of a & !b turn out equal, so their OR folds and the AND above it is the root.
static void drafts_cannot_pass_through_the_root(Scope *scope) {
  Model model = model_new(scope, 3);
  vec_push(&model.sinks, model_and(&model, 2, 6));
  Aig *aig = editor_of_model(scope, &(Random){1}, &model, 0, false)->aig;
  Lit first = aig_draft_and(aig, 2, 5), second = aig_draft_and(aig, 2, 5);
  Lit always = aig_draft_or(aig, first, lit_not(second));
  Lit root = aig_draft_and(aig, aig_draft_and(aig, always, 2), 6);
  assert_int_equal(aig_draft_realise(aig, aig_draft_and(aig, root, 4), aig->first_gate), LIT_NONE);
  assert_sound(aig);
  assert_int_equal(aig->gates, 1);
}

static void assert_times_exact(Scope *scope, Aig *aig) {
  uint32_t *required = NEW_ARRAY(scope, uint32_t, aig->count);
  for (Node node = 0; node < aig->count; node++)
    required[node] = NO_DEADLINE;
  for (uint32_t i = 0; i < aig->outputs.count; i++) {
    uint32_t *time = &required[lit_node(aig->outputs.at[i])];
    *time = min_u32(*time, aig->deadlines.at[i]);
  }
  for (Node gate = aig->count; gate-- > aig->first_gate;) {
    assert_int_equal(aig_deadline(aig, gate), aig->timed ? required[gate] : NO_DEADLINE);
    assert_int_equal(aig->level[gate],
                     aig_and_level(aig, aig_fanin(aig, gate, 0), aig_fanin(aig, gate, 1)));
    for (int side = 0; side < 2; side++) {
      Node fanin = aig_fanin_node(aig, gate, side);
      assert_true(fanin < gate);
      required[fanin] = min_u32(required[fanin], required[gate] - !!required[gate]);
    }
  }
}

static void edit(Random *random, Editor *editor) {
  for (int i = 0; i < 8; i++) {
    replace_at_random(random, editor);
    assert_sound(editor->aig);
  }
}

static void save_edit_and_restore(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  Aig *aig = editor->aig;
  edit(random, editor);
  Exhaustive truth = exhaustive_of(scope, aig, 0);
  const Lit *outputs = outputs_now(scope, aig);
  uint32_t gates = aig->gates;
  Snapshot snapshot = snapshot_new(scope);
  aig_save(aig, &snapshot);
  edit(random, editor);
  aig_restore(aig, &snapshot);
  assert_sound(aig);
  assert_true(aig->gates == gates && aig->count == aig->first_gate + gates);
  assert_outputs(scope, aig, truth, outputs);
  assert_times_exact(scope, aig);
}

static void snapshots_restore_functions_and_exact_times(Scope *scope) {
  for_each_seed(scope, 500, save_edit_and_restore);
}

static void the_checker_notices_damage(Scope *scope) {
  Model model = generate_products(scope, 3);
  Aig *aig = editor_of_model(scope, &(Random){1}, &model, 0, true)->aig;
  Node gate = aig->count - 1;
  uint32_t *fields[] = {&aig->refs[gate], &aig->level[gate], &aig->gates,
                        &aig->fanins[2 * (size_t)gate + 1],
                        &aig->first_out[aig_fanin_node(aig, gate, 0)]};
  for (size_t i = 0; i < COUNT_OF(fields); i++) {
    uint32_t value = *fields[i];
    *fields[i] = 0;
    assert_non_null(aig_check(aig));
    *fields[i] = value;
    assert_sound(aig);
  }
}

// Each replacement makes the foot of a long chain one level deeper.
static void a_far_rise_leaves_room_for_the_next(Scope *scope) {
  enum { CHAIN = 1000, RISES = 10 };
  Aig *aig = aig_new(scope);
  aig_reset(aig, CHAIN);
  for (int i = 0; i < 3; i++)
    aig_add_input(aig, 0, false);
  Lit foot = aig_and(aig, lit_of(1), lit_of(2)), top = foot;
  for (int i = 0; i < CHAIN; i++)
    top = aig_and(aig, lit_not(top), lit_of(3));
  aig_add_output(aig, top, NO_DEADLINE);
  aig_finish(aig);
  uint32_t raised = 0;
  for (int rise = 1; rise <= RISES; rise++) {
    Lit deeper = lit_of(1);
    for (int i = 0; i <= rise; i++)
      deeper = aig_and(aig, lit_not_if(deeper, rise % 2), lit_of(2));
    uint32_t before = aig_lit_level(aig, top);
    aig_replace(aig, lit_node(foot), deeper);
    foot = deeper;
    assert_null(aig_check(aig));
    raised += aig_lit_level(aig, top) != before;
  }
  assert_int_equal(raised, 1);
}

// Nearly all of these gates find the slots of both their fanins taken.
static void a_circuit_finds_every_pair_again(Scope *scope) {
  enum { INPUTS = 60, END = 2 * INPUTS + 2 };
  Circuit *circuit = circuit_new(scope);
  for (int i = 0; i < INPUTS; i++)
    circuit_add_input(circuit);
  for (int again = 0; again < 2; again++) {
    Node gate = INPUTS;
    for (Lit a = 2; a < END; a++)
      for (Lit b = lit_regular(a) + 2; b < END; b++)
        assert_int_equal(circuit_and(circuit, again ? b : a, again ? a : b), lit_of(++gate));
  }
  assert_int_equal(circuit_gate_count(circuit), 2 * INPUTS * (INPUTS - 1));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_far_rise_leaves_room_for_the_next),
      SCOPED_TEST(replacements_do_what_they_say),
      SCOPED_TEST(twin_chains_merge_all_the_way_up),
      SCOPED_TEST(no_gate_merges_into_a_later_context_gate),
      SCOPED_TEST(drafts_leave_no_trace),
      SCOPED_TEST(drafts_cannot_pass_through_the_root),
      SCOPED_TEST(snapshots_restore_functions_and_exact_times),
      SCOPED_TEST(the_checker_notices_damage),
      SCOPED_TEST(a_circuit_finds_every_pair_again),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
