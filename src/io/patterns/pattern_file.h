// Pattern files: our own .srp, which docs/patterns.md specifies, and mockturtle's .pat.
#pragma once

#include "io/stream/sink.h"
#include "io/stream/source.h"
#include "netlist/netlist.h"
#include "sim/patterns.h"

// Patterns over the inputs of the netlist that they were written for.
typedef struct {
  const char *name; // for messages
  Patterns *patterns;
  NamePool pool;
  Vec names; // per input: an offset in `pool`, or 0; empty if no input has a name
} PatternFile;

// Tells the format from the content. The result belongs to the source's scope.
PatternFile pattern_file_read(Source *source);
// Fails if the sink is a terminal. Call it before the work.
void pattern_file_check_sink(const Sink *sink);
// Writes .pat if that is the sink's extension, else .srp. The caller commits the sink.
void pattern_file_write(Sink *sink, const Patterns *patterns, const Netlist *netlist);

typedef struct {
  Patterns *patterns; // over the inputs of the netlist's logic
  uint32_t matched;   // the other inputs have random values
  bool by_name;
} PatternMatch;

// Fails if the file has nothing to say about the netlist's inputs.
PatternMatch pattern_file_match(Scope *scope, const PatternFile *file, const Netlist *netlist);

// The two formats.
bool srp_detect(Span content);
PatternFile srp_read(const Source *source);
void srp_write(Sink *sink, const Patterns *patterns, const Netlist *netlist);
PatternFile pat_read(const Source *source);
void pat_write(Sink *sink, const Patterns *patterns);

// The name of an input of the logic, or "".
static inline const char *logic_input_name(const Netlist *netlist, uint32_t position) {
  const char *name = netlist_name(netlist, netlist_input_port(netlist, position));
  return name ? name : "";
}
bool logic_has_input_names(const Netlist *netlist);
