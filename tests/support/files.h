// Shorthand for the tests of readers and writers.
#pragma once

#include "io/formats.h"
#include "support/compare.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
// A string literal that may hold NULs.
#define BYTES(literal) ((Span){literal, sizeof(literal) - 1})

// A cmocka test whose function takes a scope. A failure of that scope fails the test.
typedef struct {
  void (*body)(Scope *);
} ScopedTest;
void run_scoped_test(void **state);
#define SCOPED_TEST(function)                                                                      \
  {                                                                                                \
#function, run_scoped_test, NULL, NULL, &(ScopedTest) {                                        \
      function                                                                                     \
    }                                                                                              \
  }

// The file is called "in".
Netlist *parsed(Scope *scope, const char *text, Warnings *warnings);
// Ends in a NUL that its size leaves out.
Span written(Scope *scope, const Netlist *netlist, Format format, Warnings *warnings);
Span file_content(Scope *scope, const char *path);
uint64_t output_values(Scope *scope, const Netlist *netlist, uint32_t output);
uint64_t lit_values(Scope *scope, const Netlist *netlist, Lit lit);
// The names of one kind of port, separated by '|'.
const char *port_names(Scope *scope, const Netlist *netlist, PortKind kind);

void assert_contains(const char *text, const char *part);
void assert_warned(const Warnings *warnings, const char *part);
void assert_fails(Scope *scope, void (*body)(Scope *, void *), void *argument, Status status,
                  const char *part);
void assert_refused(Scope *scope, Span content, const char *part);

typedef struct {
  const char *text, *message;
} Refusal;
void assert_all_refused(Scope *scope, const Refusal *cases, size_t count);
