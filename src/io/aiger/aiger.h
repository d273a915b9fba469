// AIGER 1.9, binary and ASCII, and XAIGER: the same with records for boxes, times and tables.
#pragma once

#include "io/nets/options.h"
#include "io/stream/sink.h"
#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// The letter of each kind of port in the symbol table. The header counts them in the same order.
#define AIGER_SYMBOL_LETTERS "ilobcjf"
enum { AIGER_PORT_KINDS = PORT_CLOCK };

// A number in the gate section has 7 bits a byte, lowest first; a set top bit means that more
// follow.
enum { DELTA_BITS = 7, DELTA_MORE = 1 << DELTA_BITS, DELTA_MAX_BYTES = 5 };

// Fills an empty netlist, with the file's gates as they are.
void aiger_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                Warnings *warnings);
void aiger_write_binary(Sink *sink, const Netlist *netlist, Warnings *warnings);
void aiger_write_ascii(Sink *sink, const Netlist *netlist, Warnings *warnings);
// Binary, with a hierarchy record, and with the mapping if that is of tables.
void aiger_write_extended(Sink *sink, const Netlist *netlist, Warnings *warnings);
