// A Verilog module's wires, registers and ports, and the nets of their bits.
#pragma once

#include "io/nets/wiring.h"

typedef enum { DIRECTION_NONE, DIRECTION_INPUT, DIRECTION_OUTPUT } Direction;

typedef struct {
  bool is_bus;
  uint32_t left, right; // `right` is the index of the least significant bit
} Shape;

typedef struct {
  Span name; // where it is first mentioned
  Shape shape;
  Node first; // the net of its least significant bit, with the others behind it; 0 until needed
  uint32_t mentions; // in expressions
  uint8_t direction;
  bool declared, listed; // in a declaration; in the module's port list
} Signal;

typedef struct {
  Wiring *wiring;
  NameTable names;
  Signal *at;
  size_t capacity;
  Vec owners; // per vertex of the wiring: its signal, or NOT_FOUND; may end early
  size_t bits_spent;
  char *spelling;
  size_t spelling_capacity;
} Signals;

Signals signals_new(Wiring *wiring);
// The signal of this name, made if it is new. Valid until the next call.
Signal *signals_get(Signals *signals, Span name);
// Gives it its nets, or fails if it has another shape already. `at` is where.
void signals_shape(Signals *signals, Signal *signal, Shape shape, const char *at);
// The signal of which this literal is a bit, or NULL.
const Signal *signals_owner(const Signals *signals, Lit lit);
// "name" or "name[index]", for such a bit. Valid until the next call.
Span signals_bit_name(Signals *signals, Lit net);
// Fails if `width` is too wide, or if the module has now handled too many bits in all.
void signals_spend(Signals *signals, uint64_t width, const char *at);

static inline uint32_t shape_low(Shape shape) {
  return min_u32(shape.left, shape.right);
}
static inline uint32_t shape_width(Shape shape) {
  return max_u32(shape.left, shape.right) - shape_low(shape) + 1;
}
// The index of a bit, counted from the least significant.
static inline uint32_t shape_index(Shape shape, uint32_t bit) {
  return shape.left < shape.right ? shape.right - bit : shape.right + bit;
}
// The net of the bit with this index.
static inline Lit signal_net(const Signal *signal, uint32_t index) {
  return lit_of(signal->first + shape_width((Shape){true, index, signal->shape.right}) - 1);
}
