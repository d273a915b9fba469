#include "support/files.h"

#include <stdio.h>
#include <string.h>

static void call_body(Scope *scope, void *test) {
  ((ScopedTest *)test)->body(scope);
}

void run_scoped_test(void **state) {
  Scope *scope = scope_new();
  Error error;
  scope_try(scope, call_body, *state, &error);
  scope_release(scope);
  assert_string_equal(error.message, "");
}

Netlist *parsed(Scope *scope, const char *text, Warnings *warnings) {
  return netlist_parse(scope, "in", span_of(text), NULL, warnings);
}

static Span terminated(Sink *sink) {
  *sink_room(sink, 1) = '\0';
  return sink_content(sink);
}

Span written(Scope *scope, const Netlist *netlist, Format format, Warnings *warnings) {
  Sink *sink = sink_to_memory(scope);
  netlist_write(sink, netlist, format, warnings);
  return terminated(sink);
}

Span file_content(Scope *scope, const char *path) {
  Sink *sink = sink_to_memory(scope);
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  for (int c; (c = getc(file)) != EOF;)
    sink_char(sink, (char)c);
  fclose(file);
  return terminated(sink);
}

uint64_t lit_values(Scope *scope, const Netlist *netlist, Lit lit) {
  return simulated(simulate_ports(scope, netlist), lit);
}

uint64_t output_values(Scope *scope, const Netlist *netlist, uint32_t output) {
  assert_true(output < netlist_count(netlist, PORT_OUTPUT));
  return lit_values(scope, netlist, netlist_lit(netlist, (Port){PORT_OUTPUT, output}));
}

const char *port_names(Scope *scope, const Netlist *netlist, PortKind kind) {
  Sink *sink = sink_to_memory(scope);
  for (Port port = {kind, 0}; port.index < netlist_count(netlist, kind); port.index++) {
    const char *name = netlist_name(netlist, port);
    sink_printf(sink, "%s%s", port.index ? "|" : "", name ? name : "");
  }
  return terminated(sink).at;
}

void assert_contains(const char *text, const char *part) {
  if (!strstr(text, part))
    fail_msg("\"%s\" lacks \"%s\"", text, part);
}

void assert_warned(const Warnings *warnings, const char *part) {
  for (uint32_t i = 0; i < warnings_count(warnings); i++)
    if (strstr(warnings_text(warnings, i), part))
      return;
  fail_msg("no warning has \"%s\"", part);
}

void assert_fails(Scope *scope, void (*body)(Scope *, void *), void *argument, Status status,
                  const char *part) {
  Scope *attempt = scope_child(scope);
  Error error;
  scope_try(attempt, body, argument, &error);
  scope_release(attempt);
  assert_contains(error.message, part);
  assert_int_equal(error.status, status);
}

static void parse_body(Scope *scope, void *content) {
  netlist_parse(scope, "in", *(Span *)content, NULL, NULL);
}

void assert_refused(Scope *scope, Span content, const char *part) {
  assert_fails(scope, parse_body, &content, STATUS_BAD_INPUT, part);
}

void assert_all_refused(Scope *scope, const Refusal *cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    assert_refused(scope, span_of(cases[i].text), cases[i].message);
}
