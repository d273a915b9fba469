// The places where a netlist's logic meets what lies around it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A latch has an input (its state) and an output (its next state), a primary input and a box's net
// have an input, a justice property has any number of outputs, and the others have one output each.
typedef enum {
  PORT_INPUT,
  PORT_LATCH,
  PORT_OUTPUT,
  PORT_BAD,
  PORT_CONSTRAINT,
  PORT_JUSTICE,
  PORT_FAIRNESS,
  PORT_CLOCK,               // shared by the latches that it drives
  PORT_KINDS,               // those of the design itself
  PORT_TO_BOX = PORT_KINDS, // what the logic gives one pin
  PORT_FROM_BOX,            // a net that only boxes drive
  ALL_PORT_KINDS,
  PORT_OPEN = ALL_PORT_KINDS // what an unconnected pin has
} PortKind;

// For each kind. An index and a kind share 32 bits.
enum { PORT_LIMIT = 1 << 26 };

typedef struct {
  PortKind kind;
  uint32_t index; // among the ports of that kind, in the order they were added
} Port;

// Whether such a port is known by an input of the logic.
static inline bool port_is_source(PortKind kind) {
  return kind <= PORT_LATCH || kind == PORT_FROM_BOX;
}

// A single bit, or a bus with the range [left:right].
typedef struct {
  bool is_bus;
  int32_t left, right; // `right` is the index of the least significant bit
} Shape;

// Keeps widths, and indices a width beyond a range, within 31 bits.
enum { INDEX_LIMIT = (1 << 30) - 1 };

static inline uint32_t shape_width(Shape shape) {
  return (uint32_t)(shape.left < shape.right ? shape.right - shape.left
                                             : shape.left - shape.right) +
         1;
}
// The index of a bit, counted from the least significant.
static inline int32_t shape_index(Shape shape, uint32_t bit) {
  return shape.left < shape.right ? shape.right - (int32_t)bit : shape.right + (int32_t)bit;
}
// The reverse. It is no less than the width if the shape has no such index.
static inline uint32_t shape_bit(Shape shape, int32_t index) {
  return (uint32_t)(shape.left < shape.right ? shape.right - index : index - shape.right);
}
