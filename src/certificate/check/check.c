#include "certificate/check/check.h"

#include "certificate/check/round.h"

// A circuit. All those of one chain have been proved equal, output by output.
typedef struct {
  Graph *graph; // NULL in an empty slot
  Vec outputs;  // in the graph's scope
  uint64_t chain;
} State;

typedef struct {
  CertificateCheck *checking;
  Scope *scope;
  Checkers checkers;
  State slots[CERTIFICATE_SLOTS];
  Cursor cursor; // in the record at hand,
  Scope *holder; // whose bytes this owns
  RecordKind kind;
} Checker;

static void next_record(Checker *checker) {
  checker->holder = scope_child(checker->scope);
  checker->cursor = stream_next(checker->holder, &checker->checking->stream);
  checker->kind = read_below(&checker->cursor, RECORD_END + 1);
}

static State *read_slot(Checker *checker) {
  return &checker->slots[read_below(&checker->cursor, CERTIFICATE_SLOTS)];
}

static const State *read_state(Checker *checker) {
  const State *state = read_slot(checker);
  if (!state->graph)
    refuse(&checker->cursor, "it names an empty slot");
  return state;
}

static Listing read_listing(Checker *checker) {
  Cursor *cursor = &checker->cursor;
  Node first = checker->checking->miter.first_gate;
  if (read_number(cursor) != first - 1)
    refuse(cursor, "it is for netlists with another number of inputs");
  Node count = first + read_below(cursor, NODE_LIMIT - first + 1);
  if (count - first > (size_t)(cursor->end - cursor->at))
    refuse(cursor, "it is shorter than its content");
  Lit *fanins = NEW_ARRAY(checker->holder, Lit, 2 * (size_t)count);
  for (size_t i = 2 * (size_t)first; i < 2 * (size_t)count; i++)
    fanins[i] = read_literal(cursor, (Node)(i / 2));
  return (Listing){fanins, first, count};
}

static Vec read_outputs(Checker *checker, Listing listing, uint32_t count) {
  Vec outputs = vec_new(checker->holder);
  while (outputs.count < count)
    vec_push(&outputs, read_literal(&checker->cursor, listing.count));
  return outputs;
}

static void store(State *slot, Graph *graph, const Lit *images, Vec outputs, uint64_t chain) {
  if (slot->graph)
    scope_release(slot->graph->scope);
  *slot = (State){graph, vec_new(graph->scope), chain};
  for (uint32_t i = 0; i < outputs.count; i++)
    vec_push(&slot->outputs, lit_map(images, outputs.at[i]));
}

// Any circuit may start a chain.
static void check_start(Checker *checker) {
  State *slot = read_slot(checker);
  Listing listing = read_listing(checker);
  Vec outputs = read_outputs(checker, listing, read_number(&checker->cursor));
  read_end(&checker->cursor);
  Graph *graph = graph_new(checker->scope, listing.first_gate, listing.count);
  store(slot, graph, graph_add(checker->holder, graph, listing), outputs, checker->cursor.record);
  scope_release(checker->holder);
  next_record(checker);
}

// Literals of a listing that are, but for hashing, the outputs of a state.
typedef struct {
  Vec outputs;
  uint64_t chain;
} View;

static View read_view(Checker *checker, Listing listing) {
  const State *state = read_state(checker);
  View view = {read_outputs(checker, listing, state->outputs.count), state->chain};
  Lit *images = graph_add(checker->holder, state->graph, listing);
  for (uint32_t i = 0; i < view.outputs.count; i++)
    if (lit_map(images, view.outputs.at[i]) != state->outputs.at[i])
      refuse(&checker->cursor, "its circuit is not the one that the steps before it have led to");
  scope_free(images);
  return view;
}

// Returns the first view.
static View read_views(Checker *checker, Round *round) {
  View views[CERTIFICATE_SLOTS] = {read_view(checker, round->listing)};
  for (size_t count = 1; count < CERTIFICATE_SLOTS && checker->cursor.at < checker->cursor.end;) {
    const View *view = &views[count], *earlier = views;
    views[count++] = read_view(checker, round->listing);
    while (earlier->chain != view->chain)
      earlier++;
    for (uint32_t i = 0; earlier != view && i < earlier->outputs.count; i++) {
      vec_push(&round->known, earlier->outputs.at[i]);
      vec_push(&round->known, view->outputs.at[i]);
    }
  }
  read_end(&checker->cursor);
  return views[0];
}

static void check_round(Checker *checker) {
  State *slot = read_slot(checker);
  Round round = {checker->holder, read_listing(checker), .known = vec_new(checker->holder)};
  View view = read_views(checker, &round);
  Cursor head = checker->cursor;
  for (next_record(checker); checker->kind == RECORD_PART; next_record(checker)) {
    scope_move(checker->holder, round.scope);
    round_add_part(&round, checker->cursor);
  }
  Graph *graph = graph_new(checker->scope, round.listing.first_gate, round.listing.count);
  const Lit *images = round_replay(&round, &checker->checkers, graph);
  for (uint32_t i = 0; i < view.outputs.count; i++)
    if (images[lit_node(view.outputs.at[i])] == LIT_NONE)
      refuse(&head, "no part has exported one of its outputs");
  store(slot, graph, images, view.outputs, view.chain);
  scope_release(round.scope);
}

// Builds two states of one chain and the miter in one graph, and looks the pairs up there.
static void check_end(Checker *checker) {
  CertificateCheck *checking = checker->checking;
  const State *first = read_state(checker), *last = read_state(checker);
  stream_end(&checker->cursor, &checking->stream);
  if (first->chain != last->chain)
    refuse(&checker->cursor, "no steps lead from its first circuit to its second");
  Graph *graph = first->graph;
  const Lit *ends =
      first == last ? NULL : graph_add(checker->holder, graph, graph_listing(last->graph));
  const Lit *images = graph_add(checker->holder, graph, checking->miter);
  Facts facts = facts_new(checker->holder);
  facts_reset(&facts, graph_listing(graph));
  for (uint32_t i = 0; ends && i < first->outputs.count; i++)
    facts_unite(&facts, first->outputs.at[i], lit_map(ends, last->outputs.at[i]));
  uint32_t open = 0;
  for (uint32_t i = checking->pairs->count; i; i -= 2)
    if (facts_find(&facts, lit_map(images, checking->pairs->at[i - 2])) !=
        facts_find(&facts, lit_map(images, checking->pairs->at[i - 1]))) {
      checking->first_open = i / 2 - 1;
      open++;
    }
  checking->open = open;
}

static void check_records(Scope *scope, void *argument) {
  Checker *checker = argument;
  Stream *stream = &checker->checking->stream;
  Control *control = checker->checkers.control;
  control_begin(control, "verify", stream->size);
  stream_begin(scope, stream);
  uint64_t reported = 0;
  for (next_record(checker); checker->kind != RECORD_END;) {
    control_advance(control, stream->done - reported);
    reported = stream->done;
    if (control_stopped(control))
      refuse(&checker->cursor, "the check was stopped");
    if (checker->kind == RECORD_START)
      check_start(checker);
    else if (checker->kind == RECORD_ROUND)
      check_round(checker);
    else
      refuse(&checker->cursor, "a part stands outside a round");
  }
  check_end(checker);
}

bool certificate_check(Scope *scope, CertificateCheck *checking) {
  Scope *work = scope_child(scope);
  Checker *checker = NEW(work, Checker);
  checker->checking = checking;
  checker->scope = work;
  checker->checkers.workers = workers_new(work, checking->threads, checking->control);
  checker->checkers.control = checking->control;
  checker->checkers.conflict_limit = checking->conflict_limit;
  checking->open = checking->pairs->count / 2;
  Status status = scope_try(work, check_records, checker, &checking->error);
  const Error *first = status == STATUS_BAD_INPUT ? checkers_first_fault(&checker->checkers) : NULL;
  if (first) {
    checking->error = *first;
    status = first->status;
  }
  if (status != STATUS_OK && status != STATUS_BAD_INPUT)
    scope_fail(scope, status, "%s", checking->error.message);
  checking->threads = workers_used(checker->checkers.workers);
  checking->counts = checker->checkers.counts;
  scope_release(work);
  return status == STATUS_OK && !checking->open;
}
