// Scopes, vectors and the control of a run.
#include "base/control.h"
#include "base/random.h"
#include "support/files.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  char *log, mark;
} Note;

static void write_note(void *argument) {
  const Note *note = argument;
  note->log[strlen(note->log)] = note->mark;
}

static void defer_note(Scope *scope, char *log, char mark) {
  Note *note = NEW(scope, Note);
  note->log = log;
  note->mark = mark;
  scope_defer(scope, write_note, note);
}

static void children_go_first_then_the_last_deferred(Scope *scope) {
  char log[8] = "";
  Scope *parent = scope_child(scope), *child = scope_child(parent), *moved = scope_child(parent);
  defer_note(parent, log, 'c');
  defer_note(parent, log, 'b');
  defer_note(child, log, 'a');
  defer_note(moved, log, 'd');
  scope_move(moved, scope);
  scope_release(parent);
  assert_string_equal(log, "abc");
  scope_release(moved);
  assert_string_equal(log, "abcd");
}

static void fail_below(Scope *scope, void *text) {
  scope_fail(scope_child(scope_child(scope)), STATUS_BAD_INPUT, "%s", (const char *)text);
}

static void catch_then_fail(Scope *scope, void *text) {
  assert_fails(scope, fail_below, "inner", STATUS_BAD_INPUT, "inner");
  Error error;
  assert_int_equal(scope_try(scope, fail_below, "same scope", &error), STATUS_BAD_INPUT);
  scope_fail(scope, STATUS_CANNOT_WRITE, "%s", (const char *)text);
}

static void a_failure_reaches_the_nearest_try(Scope *scope) {
  assert_fails(scope, catch_then_fail, "outer", STATUS_CANNOT_WRITE, "outer");
}

static void allocate_words(Scope *scope, void *count) {
  (void)NEW_ARRAY(scope, uint64_t, *(size_t *)count);
}

static void outgrow_indices(Scope *scope, void *unused) {
  (void)unused;
  Vec vec = vec_new(scope);
  vec_reserve(&vec, (size_t)UINT32_MAX + 1);
}

static void sizes_that_overflow_are_refused(Scope *scope) {
  size_t counts[] = {SIZE_MAX / 8 + 2, SIZE_MAX / 8};
  for (size_t i = 0; i < COUNT_OF(counts); i++)
    assert_fails(scope, allocate_words, &counts[i], STATUS_NO_MEMORY, "out of memory");
  assert_fails(scope, outgrow_indices, NULL, STATUS_NO_MEMORY, "32-bit");
}

static void blocks_are_aligned_and_keep_their_contents(Scope *scope) {
  enum { BLOCKS = 8, SIZE_BITS = 23 };
  unsigned char *blocks[BLOCKS] = {0};
  size_t sizes[BLOCKS] = {0};
  Random random = {1};
  for (int step = 0; step < 200; step++) {
    uint32_t i = random_below(&random, BLOCKS);
    size_t size = random_below(&random, 1U << random_below(&random, SIZE_BITS));
    if (step % 5 == 0) {
      scope_free(blocks[i]);
      blocks[i] = NULL;
      sizes[i] = 0;
    }
    RESIZE(scope, blocks[i], size);
    assert_int_equal((uintptr_t)blocks[i] % CACHE_LINE, 0);
    size_t kept = size < sizes[i] ? size : sizes[i];
    assert_true(!kept || (blocks[i][0] == i && !memcmp(blocks[i], blocks[i] + 1, kept - 1)));
    memset(blocks[i], (int)i, sizes[i] = size);
  }
}

static int compare(const void *a, const void *b) {
  return (*(const uint32_t *)a > *(const uint32_t *)b) -
         (*(const uint32_t *)a < *(const uint32_t *)b);
}

static void vectors_sort(Scope *scope) {
  Vec vec = vec_new(scope), spare = vec_new(scope), expected = vec_new(scope);
  for (uint32_t i = 0; i < 1000; i++)
    vec_push(&vec, (uint32_t)random_at(1, i) >> i % 32);
  vec_append(&expected, vec.at, vec.count);
  qsort(expected.at, expected.count, sizeof *expected.at, compare);
  vec_sort(&vec, &spare);
  assert_memory_equal(vec.at, expected.at, vec.count * sizeof *vec.at);
}

static bool cancel_past_half(void *share, const char *stage, double done) {
  assert_string_equal(stage, "work");
  *(double *)share = done;
  return done <= 0.5;
}

static void a_stop_has_its_reason_and_lasts(Scope *scope) {
  (void)scope;
  Control control;
  double share = 0;
  control_init(&control, 0, cancel_past_half, &share);
  control_begin(&control, "work", 4);
  control_advance(&control, 1);
  assert_false(control_stopped(&control));
  assert_true(share == 0.25);
  control_advance(&control, 2);
  while (!control_stopped(&control))
    continue;
  control_begin(&control, "work", 4);
  assert_true(control_stopped(&control) && control.stop == STOP_CANCELLED && share == 0.75);

  control_init(&control, 1e-6, NULL, NULL);
  while (!control_stopped(&control))
    continue;
  assert_int_equal(control.stop, STOP_TIME_LIMIT);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(children_go_first_then_the_last_deferred),
      SCOPED_TEST(a_failure_reaches_the_nearest_try),
      SCOPED_TEST(sizes_that_overflow_are_refused),
      SCOPED_TEST(blocks_are_aligned_and_keep_their_contents),
      SCOPED_TEST(vectors_sort),
      SCOPED_TEST(a_stop_has_its_reason_and_lasts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
