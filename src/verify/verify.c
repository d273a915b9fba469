#include "verify/verify.h"

#include "certificate/check/check.h"
#include "netlist/expand.h"
#include "verify/latches.h"
#include "verify/timed_boxes.h"

#include <stdio.h>
#include <stdlib.h>

static Report report_subject(Report parent, const char *key, Subject subject) {
  Report report = report_object(parent, key);
  report_text(report, "kind", subject.kind);
  report_count(report, "index", subject.index);
  report_text(report, "name", subject.name);
  return report;
}

// What a pair of the miter's outputs stands for.
typedef struct {
  Subject subject;
  Label pin; // empty unless the subject is a box
  char words[ERROR_MESSAGE_SIZE - LABEL_SIZE];
} Signal;

static Signal signal_of(const Miter *miter, uint32_t pair) {
  const Netlist *a = miter->partners.sides[0];
  Signal signal = {.pin = {""}};
  uint32_t box =
      pair < miter->pairs.count ? timed_box_of_sink(a, miter->pairs.at[pair]) : NOT_FOUND;
  if (box != NOT_FOUND) {
    signal.subject = (Subject){"box", box, NULL};
    snprintf(signal.pin.text, LABEL_SIZE, "%u",
             miter->pairs.at[pair] - a->timing->boxes[box].first_sink);
    snprintf(signal.words, sizeof signal.words, "input %s of box %u", signal.pin.text, box);
    return signal;
  }
  if (pair < miter->pairs.count) {
    Port port = netlist_output_port(a, miter->pairs.at[pair]);
    signal.subject = subject_of_port(a, port);
    snprintf(signal.words, sizeof signal.words, "%s%s",
             port.kind == PORT_LATCH ? "the next state of " : "", label_of(signal.subject).text);
    return signal;
  }
  PinPair pins = miter->pins.at[pair - miter->pairs.count];
  signal.subject = subject_of_box(a, pins.box);
  signal.pin = label_of_pin(instance_type(&a->instances, &a->instances.at[pins.box]), pins.pins[0]);
  snprintf(signal.words, sizeof signal.words, "pin '%s' of %s", signal.pin.text,
           label_of(signal.subject).text);
  return signal;
}

static bool value_of(const bool *values, Lit lit) {
  return values[lit_node(lit)] != lit_negated(lit);
}

// Per node of the miter: whether either output of the pair depends on it.
static bool *mark_cones(Scope *scope, const Circuit *circuit, const Lit pair[2]) {
  bool *marks = NEW_ZEROED(scope, bool, circuit->count);
  marks[lit_node(pair[0])] = marks[lit_node(pair[1])] = true;
  for (Node node = circuit->count; node-- > 0;)
    for (int side = 0; side < 2 && marks[node] && circuit_is_gate(circuit, node); side++)
      marks[lit_node(circuit_fanin(circuit, node, side))] = true;
  return marks;
}

// Nodes outside the cones get 0.
static bool *evaluate(Scope *scope, const Circuit *circuit, const bool *cones,
                      const uint8_t *assignment) {
  bool *values = NEW_ZEROED(scope, bool, circuit->count);
  for (Node node = 1; node < circuit->count; node++)
    if (cones[node])
      values[node] = circuit_is_gate(circuit, node)
                         ? value_of(values, circuit_fanin(circuit, node, 0)) &&
                               value_of(values, circuit_fanin(circuit, node, 1))
                         : assignment[circuit_input_index(circuit, node)] != 0;
  return values;
}

static void report_sources(Scope *scope, Report difference, Report support, const Miter *miter,
                           PortKind kind, const char *key, const bool *cones, const bool *values) {
  const Netlist *a = miter->partners.sides[0];
  char *digits = NEW_ZEROED(scope, char, (size_t)netlist_count(a, kind) + 1);
  for (Port source = {kind, 0}; source.index < netlist_count(a, kind); source.index++) {
    Node node = miter->circuit->inputs.at[netlist_position(a, source)];
    digits[source.index] = values[node] ? '1' : '0';
    if (cones[node])
      report_count(report_subject(support, NULL, subject_of_port(a, source)), "value",
                   values[node]);
  }
  report_text(difference, key, digits);
}

static void report_difference(Scope *scope, Comparison *comparison, const Miter *miter,
                              const Equivalence *result, Report report) {
  const Lit *pair = &miter->circuit->outputs.at[2 * (size_t)result->pair];
  const bool *cones = mark_cones(scope, miter->circuit, pair);
  const bool *values = evaluate(scope, miter->circuit, cones, result->assignment);
  Signal signal = signal_of(miter, result->pair);
  snprintf(comparison->reason, ERROR_MESSAGE_SIZE,
           "%s is %d in the first netlist and %d in the second", signal.words,
           value_of(values, pair[0]), value_of(values, pair[1]));

  Report difference = report_subject(report, "difference", signal.subject);
  if (*signal.pin.text)
    report_text(difference, "pin", signal.pin.text);
  report_text(difference, "in", "function");
  report_count(difference, "a", value_of(values, pair[0]));
  report_count(difference, "b", value_of(values, pair[1]));
  Report support = report_array(difference, "support");
  report_sources(scope, difference, support, miter, PORT_INPUT, "inputs", cones, values);
  report_sources(scope, difference, support, miter, PORT_LATCH, "latches", cones, values);
  if (miter->partners.boxes.count)
    report_sources(scope, difference, support, miter, PORT_FROM_BOX, "box_outputs", cones, values);
}

// A gate of either netlist. Gates with the same key were proved equal once `lit` is taken as it is.
typedef struct {
  uint64_t key;
  uint32_t side;
  Lit lit;
} Member;

static int by_class(const void *left, const void *right) {
  const Member *a = left, *b = right;
  if (a->key != b->key)
    return a->key < b->key ? -1 : 1;
  if (a->side != b->side)
    return a->side < b->side ? -1 : 1;
  return a->lit < b->lit ? -1 : a->lit > b->lit;
}

static size_t add_members(Member *members, const Circuit *logic, uint32_t side, const Lit *images,
                          const Lit *classes) {
  size_t count = 0;
  for (Node node = 1; node < logic->count; node++) {
    if (!circuit_is_gate(logic, node))
      continue;
    // Where the sweep knows nothing, hashing may still have given two gates one image.
    bool known = classes && classes[lit_node(images[node])] != LIT_NONE;
    Lit value = known ? lit_map(classes, images[node]) : images[node];
    members[count++] = (Member){(uint64_t)known << 32 | lit_node(value), side,
                                lit_not_if(lit_of(node), lit_negated(value))};
  }
  return count;
}

static void write_match(Sink *sink, Lit in_a, Lit in_b) {
  sink_printf(sink, "%u %u\n", lit_regular(in_a), lit_not_if(in_b, lit_negated(in_a)));
}

// Pairs each gate with the first equal one of the other netlist: all pairs could be quadratic.
static uint64_t write_matches(Scope *scope, const Comparison *comparison, const Miter *miter,
                              const Lit *classes) {
  const Circuit *a = miter->partners.sides[0]->logic, *b = miter->partners.sides[1]->logic;
  Member *members = NEW_ARRAY(scope, Member, (size_t)a->count + b->count);
  size_t count = add_members(members, a, 0, miter->images[0], classes);
  count += add_members(members + count, b, 1, miter->images[1], classes);
  qsort(members, count, sizeof *members, by_class);

  uint64_t lines = 0;
  for (size_t first = 0, end = 0; first < count; first = end) {
    size_t first_of_b = first;
    for (; end < count && members[end].key == members[first].key; end++)
      first_of_b += members[end].side == 0;
    if (first_of_b == first || first_of_b == end)
      continue;
    for (size_t i = first; i < first_of_b; i++)
      write_match(comparison->matches, members[i].lit, members[first_of_b].lit);
    for (size_t i = first_of_b + 1; i < end; i++)
      write_match(comparison->matches, members[first].lit, members[i].lit);
    lines += end - first - 1;
  }
  return lines;
}

static void explain_undecided(Comparison *comparison, const Miter *miter, const Equivalence *result,
                              Stop stop) {
  static const char *const causes[] = {[STOP_NONE] = "reached the conflict limit",
                                       [STOP_TIME_LIMIT] = "reached the time limit",
                                       [STOP_CANCELLED] = "was interrupted"};
  snprintf(comparison->reason, ERROR_MESSAGE_SIZE,
           "the check %s with %u of %u signals open, the first being %s", causes[stop],
           result->undecided, miter->circuit->outputs.count / 2,
           signal_of(miter, result->pair).words);
}

// A certificate that fails says nothing of the netlists, so they are then undecided.
static Equivalence check_certificate(Scope *scope, Run *run, Comparison *comparison,
                                     const Miter *miter, Report report) {
  const Circuit *circuit = miter->circuit;
  CertificateCheck checking = {*comparison->certificate,
                               {circuit->fanins, circuit->inputs.count + 1, circuit->count},
                               &circuit->outputs,
                               run->control,
                               (unsigned)run->settings.threads,
                               .conflict_limit = (int)run->settings.conflict_limit};
  bool holds = certificate_check(scope, &checking);
  run->threads = checking.threads;
  if (checking.error.status)
    snprintf(comparison->reason, ERROR_MESSAGE_SIZE, "the certificate %s: %.900s",
             run->control->stop ? "was not checked to its end" : "is refused",
             checking.error.message);
  else if (!holds)
    snprintf(comparison->reason, ERROR_MESSAGE_SIZE,
             "the certificate is for other netlists: its last step leaves %u of %u signals open, "
             "the first being %s",
             checking.open, circuit->outputs.count / 2,
             signal_of(miter, checking.first_open).words);
  Report part = report_object(report, "certificate");
  report_text(part, "failure", holds ? NULL : comparison->reason);
  report_count(part, "records", checking.stream.records);
  report_count(part, "claims_by_table", checking.counts.by_table);
  report_count(part, "claims_by_sat", checking.counts.by_sat);
  report_count(part, "claims_beyond_hint", checking.counts.grown);
  return (Equivalence){holds ? EQUIVALENT : EQUIVALENCE_UNDECIDED, .undecided = checking.open};
}

// Simulation confirms a counter-example, apart from the solvers that found it.
static bool is_real(Scope *scope, const Circuit *miter, const Equivalence *result) {
  const Lit *pair = &miter->outputs.at[2 * (size_t)result->pair];
  const bool *values = evaluate(scope, miter, mark_cones(scope, miter, pair), result->assignment);
  return value_of(values, pair[0]) != value_of(values, pair[1]);
}

static Equivalence search(Scope *scope, Run *run, Comparison *comparison, const Miter *miter) {
  Equivalence result = check_equivalence(scope, run, miter->circuit, comparison->patterns,
                                         comparison->saved, comparison->matches != NULL);
  if (result.verdict == EQUIVALENCE_UNDECIDED)
    explain_undecided(comparison, miter, &result, run->control->stop);
  if (result.verdict != NOT_EQUIVALENT || is_real(scope, miter->circuit, &result))
    return result;
  snprintf(comparison->reason, ERROR_MESSAGE_SIZE,
           "simulation does not confirm a counter-example for %s, which is a fault in simresub",
           signal_of(miter, result.pair).words);
  result.verdict = EQUIVALENCE_UNDECIDED;
  result.undecided = miter->circuit->outputs.count / 2;
  return result;
}

EquivalenceVerdict verify_netlists(Scope *scope, Run *run, Comparison *comparison, Report report) {
  static const char *const verdicts[] = {[EQUIVALENT] = "equivalent",
                                         [NOT_EQUIVALENT] = "not_equivalent",
                                         [EQUIVALENCE_UNDECIDED] = "undecided"};
  Scope *work = scope_child(scope);
  Difference difference = {.in = NULL};
  const Netlist *a = netlist_expand(work, comparison->a), *b = netlist_expand(work, comparison->b);
  const Netlist *as_written = comparison->certificate ? netlist_as_written(work, a, b) : a;
  if (as_written != a)
    warnings_add(comparison->warnings, "the second netlist's format has no properties, so the "
                                       "first one's are compared with its last outputs");
  Miter miter = miter_new(work, as_written, b, &difference, comparison->warnings);
  comparison->reason[0] = '\0';
  Equivalence result = comparison->certificate
                           ? check_certificate(work, run, comparison, &miter, report)
                           : search(work, run, comparison, &miter);
  if (comparison->saved)
    scope_move((*comparison->saved)->scope, scope);
  if (result.verdict != NOT_EQUIVALENT)
    compare_latches(&miter, &difference, comparison->warnings);
  if (difference.in) {
    result.verdict = NOT_EQUIVALENT;
    snprintf(comparison->reason, ERROR_MESSAGE_SIZE, "%s", difference.reason);
    report_text(report_subject(report, "difference", difference.subject), "in", difference.in);
  } else if (result.verdict == NOT_EQUIVALENT) {
    report_difference(work, comparison, &miter, &result, report);
  }

  report_text(report, "verdict", verdicts[result.verdict]);
  report_count(report, "compared", miter.circuit->outputs.count / 2);
  report_count(report, "undecided", result.undecided);
  if (comparison->matches)
    report_count(report, "matches", write_matches(work, comparison, &miter, result.classes));
  scope_release(work);
  return result.verdict;
}
