// The wires, registers, ports and parameters of the module being read, and the nets of their bits.
#pragma once

#include "io/nets/wiring.h"
#include "io/stream/sink.h"
#include "netlist/instances.h"

typedef enum { SIGNAL_NEW, SIGNAL_NETS, SIGNAL_NUMBER, SIGNAL_TEXT } SignalKind;

typedef struct {
  Span name; // where it is first mentioned
  Shape shape;
  // The net of its least significant bit, with the others behind it. For a parameter that is a
  // number, the place of that bit in `constants`.
  uint32_t first;
  uint32_t mentions;    // in expressions
  uint32_t position;    // in the port list, from 1; or 0
  uint32_t assigned_in; // the last block that gave it a value with '='
  Lit extension;        // of an output: what a wider net outside gets beyond it; or LIT_FALSE
  uint8_t kind;         // a SignalKind
  uint8_t flow;         // FLOW_UNKNOWN unless it is a port
  bool declared, is_signed;
  bool is_kept;
  bool is_in_port;  // a port's expression names it
  bool is_nameless; // such a port, which is known only by its position
  Span expression;  // of such a port; else its `at` is NULL
} Signal;

// What the whole file may still use.
typedef struct {
  int64_t bits; // that it handles
  int64_t nets; // that it holds, those of the wiring included
} Budget;

typedef struct {
  Wiring *wiring;
  Span prefix; // of full names: the path of instances that leads to the module
  NameTable names;
  Signal *at;
  size_t capacity;
  Vec constants;
  Node first_net;
  Vec owners; // per vertex of the wiring from `first_net`: its signal, or NOT_FOUND; may end early
  Budget *budget;
  Sink *spelling;
} Signals;

// Forgets all signals. The new ones belong to `scope`.
void signals_begin(Signals *signals, Scope *scope, Span prefix);
// The signal of this name, made if it is new. Valid until the next call.
Signal *signals_get(Signals *signals, Span name);
// The same for one that is found under another key than its name.
Signal *signals_add(Signals *signals, Span key, Span name);
// Gives it its nets, or fails if it has another shape already. `at` is where.
void signals_shape(Signals *signals, Signal *signal, Shape shape, const char *at);
// The signal of which this literal is a bit, or NULL.
Signal *signals_owner(const Signals *signals, Lit lit);
// These two are valid until the next call of either. The name of a net that has an owner is the
// prefix, and "name" or "name[index]"; that of any other literal is empty.
Span signals_full_name(Signals *signals, Span name);
Span signals_bit_name(Signals *signals, Lit net);
// Fails if `width` is too wide, or if the file has now handled too many bits in all.
void signals_spend(Signals *signals, uint64_t width, const char *at);
// For other work that a few bytes can repeat many times, such as copying a name.
void signals_spend_text(Signals *signals, uint64_t amount, const char *at);
// Fails unless there is room for the wiring and this many more nets or bits.
void signals_check_room(const Signals *signals, uint64_t count, const char *at);
// Takes that room for good, for what is no part of the wiring, such as pins.
void signals_take_room(Signals *signals, uint64_t count, const char *at);
