// Reading and writing netlists in any of the formats.
#pragma once

#include "io/nets/options.h"
#include "io/stream/sink.h"
#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/cost.h"
#include "netlist/netlist.h"

typedef enum {
  FORMAT_UNKNOWN,
  FORMAT_AIGER,
  FORMAT_AIGER_ASCII,
  FORMAT_BLIF,
  FORMAT_BENCH,
  FORMAT_VERILOG,
  FORMAT_XAIGER,
  FORMAT_PLA, // this and those after it are only read
  FORMAT_EQN,
  FORMAT_TRUTH,
} Format;

// "aig", "aag", "blif", "bench", "verilog", "xaig", "pla", "eqn" or "truth".
const char *format_name(Format format);
// What a netlist that was read in this format is written as, unless the user says otherwise.
static inline Format format_to_write(Format read) {
  return read >= FORMAT_PLA ? FORMAT_BLIF : read;
}
// Tables, cells and boxes.
bool format_holds_mapping(Format format);
// Binary AIGER is XAIGER for a netlist that came as XAIGER. Any other format is itself.
Format format_for(const Netlist *netlist, Format format);
// Takes a name or an extension without its dot, in any letter case.
Format format_from_name(const char *name);
// Goes by the extension, looking past ".gz".
Format format_from_path(const char *path);

// These tell the format from the content, and store it in `format` unless that is NULL.
// `warnings` may be NULL. The netlist's scope is a child of `parent`, and so is what a failure
// leaves behind. The logic's inputs are nodes 1, 2, ...: primary inputs, latches, boxes' nets.
Netlist *netlist_read_with(Scope *parent, const char *path, const ReadOptions *options,
                           Format *format, Warnings *warnings);
// `name` stands for the file in messages.
Netlist *netlist_parse_with(Scope *parent, const char *name, Span content,
                            const ReadOptions *options, Format *format, Warnings *warnings);

static inline Netlist *netlist_read(Scope *parent, const char *path, Format *format,
                                    Warnings *warnings) {
  return netlist_read_with(parent, path, &(ReadOptions){0}, format, warnings);
}
static inline Netlist *netlist_parse(Scope *parent, const char *name, Span content, Format *format,
                                     Warnings *warnings) {
  return netlist_parse_with(parent, name, content, &(ReadOptions){0}, format, warnings);
}

// Fails with STATUS_BAD_USAGE if `format` is unknown or would change what the netlist means. The
// logic plays no part, so call it before the work. `name` stands for the file in messages.
void netlist_check_format(Scope *scope, const char *name, const Netlist *netlist, Format format);
// Checks as above and writes, with a warning for each lesser loss. The caller commits the sink.
void netlist_write(Sink *sink, const Netlist *netlist, Format format, Warnings *warnings);
// The cost of a netlist that has a mapping, once it is written in this format, which may be
// unknown. The area includes the cells that drive clocks, and the buffers and constants that the
// format needs.
Cost netlist_cost(Scope *scope, const Netlist *netlist, Format format);
// Warns if it is for those that the netlist is written with more area than it had `before`.
void netlist_warn_of_growth(Scope *scope, const Netlist *netlist, Format format, Area before,
                            Warnings *warnings);
