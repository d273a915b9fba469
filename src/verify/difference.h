// A difference between two netlists that is not one of logic functions, and the words for ports.
#pragma once

#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// Leaves room in a message for what is said of the port.
enum { LABEL_SIZE = ERROR_MESSAGE_SIZE / 4 };

// A port or a box of the first netlist.
typedef struct {
  const char *kind;
  uint32_t index;
  const char *name; // may be NULL
} Subject;

typedef struct {
  Subject subject;
  const char *in; // such as "reset"; NULL as long as none was found
  char reason[ERROR_MESSAGE_SIZE];
} Difference;

typedef struct {
  char text[LABEL_SIZE];
} Label;

Subject subject_of_port(const Netlist *netlist, Port port);
Subject subject_of_box(const Netlist *netlist, uint32_t box);
// Such as "latch 'q'" or "output 3".
Label label_of(Subject subject);
// Such as "A[3]".
Label label_of_pin(const BoxType *type, const Pin *pin);
// Keeps the first difference. The reason is the subject's label, a space and then this text.
void difference_note(Difference *difference, Subject subject, const char *in, const char *format,
                     ...) __attribute__((format(printf, 4, 5)));
// Notes a difference if there is one. A don't-care is unknown.
void difference_in_resets(Difference *difference, Subject subject, LatchReset a, LatchReset b);

// Whether the indices of one bus rise and those of the other fall.
bool shapes_are_opposite(Shape a, Shape b);
// `type` is NULL for a port of the design.
void warn_of_reversal(Warnings *warnings, Span bus, const char *type, Shape a, Shape b);
// Fails unless the two netlists have as many of these, such as "input" or "box".
void require_equal_counts(Scope *scope, const char *what, uint32_t a, uint32_t b);
