// A bit without asynchronous controls becomes a Latch, with its enable as logic. Any other becomes
// an instance of the Yosys cell that behaves alike.
#include "io/verilog/registers.h"

#include "io/stream/text.h"
#include "io/verilog/drivers.h"
#include "io/verilog/refusals.h"
#include "io/verilog/statements.h"
#include "netlist/storage.h"

#include <stdlib.h>

enum { MOST_EDGES = 8 };

typedef struct {
  Lit net;
  Lit controls[STORAGE_CONTROLS]; // true while active; LIT_NONE for those that it lacks
  Lit data, loaded;
  Lit held; // the asynchronous controls of other bits, during which this one keeps its value
  const char *at;
} Register;

static _Noreturn void refuse(Reader *reader, const Register *bit, const char *construct) {
  verilog_refuse_behaviour(reader->source, bit->at, "%s ('%.*s')", construct,
                           QUOTED(signals_bit_name(&reader->signals, bit->net)));
}

static void add_control(Reader *reader, Register *bit, StoragePin pin, Lit condition) {
  Wiring *wiring = &reader->builder.wiring;
  Lit *control = &bit->controls[pin];
  condition = wiring_and(wiring, condition, lit_not(bit->held));
  *control =
      *control == LIT_NONE ? condition : wiring_apply(wiring, OPERATOR_OR, *control, condition);
}

// Takes in that `condition` has this outcome at once, unless an earlier one holds.
static void add_asynchronous(Reader *reader, Register *bit, Lit condition, Outcome outcome) {
  Wiring *wiring = &reader->builder.wiring;
  Lit *controls = bit->controls;
  if (outcome.enable == LIT_FALSE) {
    bit->held = wiring_apply(wiring, OPERATOR_OR, bit->held, condition);
    return;
  }
  bool loads = outcome.value > LIT_TRUE;
  if (outcome.enable != LIT_TRUE)
    refuse(reader, bit, "an asynchronous reset with a further condition");
  if (controls[STORAGE_LOAD] != LIT_NONE ||
      (loads && (controls[STORAGE_RESET] != LIT_NONE || controls[STORAGE_SET] != LIT_NONE)))
    refuse(reader, bit, "an asynchronous load beside another asynchronous control");
  if (outcome.value == LIT_FALSE && controls[STORAGE_SET] != LIT_NONE)
    condition = wiring_and(wiring, condition, lit_not(controls[STORAGE_SET]));
  add_control(reader, bit,
              loads           ? STORAGE_LOAD
              : outcome.value ? STORAGE_SET
                              : STORAGE_RESET,
              condition);
  bit->loaded = outcome.value;
}

static bool is_asynchronous(const Register *bit) {
  return bit->controls[STORAGE_RESET] != LIT_NONE || bit->controls[STORAGE_SET] != LIT_NONE ||
         bit->controls[STORAGE_LOAD] != LIT_NONE;
}

static void add_instance(Reader *reader, Register *bit) {
  Lit *controls = bit->controls;
  Storage storage = {.reset_value =
                         controls[STORAGE_SET] != LIT_NONE && controls[STORAGE_RESET] == LIT_NONE};
  if (storage.reset_value) {
    controls[STORAGE_RESET] = controls[STORAGE_SET];
    controls[STORAGE_SET] = LIT_NONE;
  }
  for (StoragePin pin = 0; pin < STORAGE_CONTROLS; pin++)
    if (controls[pin] != LIT_NONE)
      storage.controls[pin] = lit_negated(controls[pin]) ? ACTIVE_LOW : ACTIVE_HIGH;
  char type[STORAGE_NAME_SIZE];
  if (!storage_name(&storage, type))
    refuse(reader, bit, "this kind of register");
  verilog_add_cell(reader, type, bit->at);
  for (StoragePin pin = 0; pin < STORAGE_CONTROLS; pin++)
    if (controls[pin] != LIT_NONE)
      verilog_connect(reader, (Span){&STORAGE_PIN_LETTERS[pin], 1}, lit_regular(controls[pin]));
  if (controls[STORAGE_LOAD] != LIT_NONE)
    verilog_connect(reader, span_of("AD"), bit->loaded);
  if (storage_has_data(&storage))
    verilog_connect(reader, span_of("D"), bit->data);
  verilog_connect(reader, span_of("Q"), bit->net);
}

// `trigger` is true after the edge or during the level, or LIT_NONE.
static void add_latch(Reader *reader, const Register *bit, Lit trigger, LatchType if_true,
                      LatchType if_negated) {
  Builder *builder = &reader->builder;
  LatchWiring latch = {bit->net, bit->data, LIT_NONE, LATCH_UNTYPED, .reset = RESET_UNKNOWN};
  latch.name = builder_keep_name(builder, signals_bit_name(&reader->signals, bit->net));
  if (trigger != LIT_NONE) {
    latch.type = lit_negated(trigger) ? if_negated : if_true;
    latch.clock = lit_regular(trigger);
    latch.clock_name = builder_keep_name(builder, signals_bit_name(&reader->signals, latch.clock));
  }
  if (latch.clock == reader->implicit_clock && latch.type <= LATCH_RISING_EDGE) {
    latch.clock = LIT_NONE;
    latch.type = latch.type == LATCH_RISING_EDGE ? LATCH_UNTYPED : latch.type;
  }
  builder_add_latch(builder, latch, bit->at);
}

// Finds the edge that the outcome's `if` tests, takes it out of `edges`, and returns what happens
// when that edge is not active.
static Outcome take_edge(Reader *reader, Register *bit, Outcome outcome, Lit *edges,
                         uint32_t count) {
  uint32_t found = count;
  for (uint32_t i = count; i--;)
    if (edges[i] == outcome.condition || (edges[i] == lit_not(outcome.condition) &&
                                          (found == count || edges[found] != outcome.condition)))
      found = i;
  if (found == count)
    refuse(reader, bit, "an asynchronous reset that the first 'if' of its block does not test");
  bool is_swapped = edges[found] != outcome.condition;
  add_asynchronous(reader, bit, edges[found],
                   reader->outcomes[is_swapped ? outcome.otherwise : outcome.then]);
  edges[found] = edges[count - 1];
  return reader->outcomes[is_swapped ? outcome.then : outcome.otherwise];
}

static void add_flip_flop(Reader *reader, Register *bit, Outcome outcome) {
  Wiring *wiring = &reader->builder.wiring;
  Lit edges[MOST_EDGES] = {LIT_NONE};
  for (uint32_t i = 0; i < reader->operands.count; i++)
    edges[i] = reader->operands.at[i];
  for (uint32_t count = reader->operands.count; count > 1; count--)
    outcome = take_edge(reader, bit, outcome, edges, count);
  Lit enable = wiring_and(wiring, outcome.enable, lit_not(bit->held));
  if (!is_asynchronous(bit)) {
    bit->data = wiring_mux(wiring, enable, outcome.value, bit->net);
    add_latch(reader, bit, *edges, LATCH_RISING_EDGE, LATCH_FALLING_EDGE);
    return;
  }
  bit->data = outcome.value;
  bit->controls[STORAGE_CLOCK] = *edges;
  bit->controls[STORAGE_ENABLE] = enable == LIT_TRUE ? LIT_NONE : enable;
  add_instance(reader, bit);
}

static bool starts_with_constant(const Reader *reader, Outcome outcome) {
  Outcome then = reader->outcomes[outcome.then];
  return outcome.condition != LIT_NONE && then.enable == LIT_TRUE && then.value <= LIT_TRUE;
}

static void add_level_latch(Reader *reader, Register *bit, Outcome outcome) {
  if (outcome.enable == LIT_TRUE && (outcome.condition == LIT_NONE || outcome.otherwise))
    refuse(reader, bit, "combinational logic in an always block");
  for (; starts_with_constant(reader, outcome); outcome = reader->outcomes[outcome.otherwise]) {
    Lit opposite =
        bit->controls[reader->outcomes[outcome.then].value ? STORAGE_RESET : STORAGE_SET];
    if (!outcome.otherwise && opposite == LIT_NONE)
      break;
    add_asynchronous(reader, bit, outcome.condition, reader->outcomes[outcome.then]);
  }
  bit->data = outcome.value;
  if (!is_asynchronous(bit)) {
    add_latch(reader, bit, outcome.enable, LATCH_ACTIVE_HIGH, LATCH_ACTIVE_LOW);
    return;
  }
  bit->controls[STORAGE_ENABLE] = outcome.enable == LIT_FALSE ? LIT_NONE : outcome.enable;
  add_instance(reader, bit);
}

// Reads one entry of the list after '@', and returns whether it is an edge.
static bool read_event(Reader *reader, const char *at) {
  Expressions *expressions = &reader->expressions;
  bool falls = verilog_accept(&reader->lexer, "negedge");
  bool is_edge = falls || verilog_accept(&reader->lexer, "posedge");
  vec_clear(&expressions->bits);
  Value value = expressions_read(expressions, 0);
  if (!is_edge) {
    signals_take_room(&reader->signals, value.width, at);
    vec_append(&reader->levels, expressions->bits.at, value.width);
    return false;
  }
  if (value.width > 1)
    source_fail_at(reader->source, at, "a clock must be a net of one bit");
  if (reader->operands.count == MOST_EDGES)
    source_fail_at(reader->source, at, "a block has more than %d edges", MOST_EDGES);
  vec_push(&reader->operands, lit_not_if(value_bit(expressions, value, 0), falls));
  return true;
}

// Leaves the edges in reader->operands.
static void read_events(Reader *reader, const char *at) {
  VerilogLexer *lexer = &reader->lexer;
  bool has_list = verilog_accept(lexer, "("), has_level = false;
  if (!verilog_accept(lexer, "*")) {
    do
      has_level |= !read_event(reader, at);
    while (has_list && (verilog_accept(lexer, "or") || verilog_accept(lexer, ",")));
  }
  if (has_list)
    verilog_expect(lexer, ")");
  if (has_level && reader->operands.count)
    source_fail_at(reader->source, at,
                   "a block that waits for both edges and levels is not supported");
  if (reader->operands.count == 1 && lit_regular(*reader->operands.at) == reader->implicit_clock)
    reader->implicit_edges++;
}

static int by_value(const void *a, const void *b) {
  return (*(const Lit *)a > *(const Lit *)b) - (*(const Lit *)a < *(const Lit *)b);
}

// A simulator runs the block only when its list says so. Hardware has no such list.
static void check_sensitivity(Reader *reader, const char *at) {
  Vec *listed = &reader->levels;
  const Vec *reads = &reader->expressions.reads;
  for (uint32_t i = 0; i < reader->assignments.count; i += 2)
    vec_push(listed, reader->assignments.at[i]);
  qsort(listed->at, listed->count, sizeof(Lit), by_value);
  for (uint32_t i = 0; i < reads->count; i++)
    if (!bsearch(&reads->at[i], listed->at, listed->count, sizeof(Lit), by_value) &&
        verilog_is_first(reader, NOTICE_SENSITIVITY))
      warnings_add_at(reader->warnings, reader->source, at,
                      "the sensitivity list lacks '%.*s', and is taken as complete: the result "
                      "follows that signal at once, where a simulation of this file does not",
                      QUOTED(signals_bit_name(&reader->signals, reads->at[i])));
}

void verilog_read_always(Reader *reader, const char *at) {
  bool is_level = span_starts((Span){at, (size_t)(reader->lexer.end - at)}, "always_");
  vec_clear(&reader->operands);
  vec_clear(&reader->levels);
  if (verilog_accept(&reader->lexer, "@")) {
    read_events(reader, at);
    is_level = !reader->operands.count;
  } else if (verilog_is(&reader->lexer, "#")) {
    source_fail_at(reader->source, at, "a block that only a delay repeats is not supported");
  }
  verilog_read_statement(reader);
  if (reader->levels.count)
    check_sensitivity(reader, at);
  for (uint32_t i = 0; i < reader->assignments.count; i += 2) {
    Register bit = {reader->assignments.at[i],
                    {LIT_NONE, LIT_NONE, LIT_NONE, LIT_NONE, LIT_NONE},
                    .held = LIT_FALSE,
                    .at = at};
    Outcome outcome = reader->outcomes[reader->assignments.at[i + 1]];
    if (outcome.styles == (STYLE_BLOCKING | STYLE_NONBLOCKING) &&
        verilog_is_first(reader, NOTICE_STYLES))
      warnings_add_at(reader->warnings, reader->source, at,
                      "mixed assignments to '%.*s': the blocking ones ('=') are taken as "
                      "non-blocking ('<=')",
                      QUOTED(signals_bit_name(&reader->signals, bit.net)));
    (is_level ? add_level_latch : add_flip_flop)(reader, &bit, outcome);
  }
}
