// What the readers refuse, so that no file can claim memory or time without bound. Nodes and ports
// are limited by NODE_LIMIT and PORT_LIMIT. docs/formats.md states all of these.
#pragma once

enum {
  // Also after decompression and after flattening. Offsets and line numbers fit 32 bits.
  FILE_SIZE_LIMIT = 2047 << 20,
  // Real netlists shrink up to 20 times. Small regular ones shrink more, so they are exempt.
  INFLATE_RATIO_LIMIT = 200,
  INFLATE_EXEMPT_SIZE = 256 << 20,
  // Verilog promises its users 1,024 characters.
  NAME_SIZE_LIMIT = 1 << 16,
  // Of statements, models, conditionals, macros and includes. A level of statements takes up to
  // 2 KiB of a stack that may have only 512 KiB.
  NESTING_LIMIT = 200,
  // Verilog promises its users 65,536 bits.
  BUS_WIDTH_LIMIT = 1 << 20,
  // Bits in all of a file's declarations and expressions, plus the bytes of the names that are
  // kept.
  // Real netlists handle under 10 for each byte of their text.
  VERILOG_BIT_LIMIT = 1 << 28,
  VERILOG_BITS_PER_BYTE = 64,
  // Of those, the nets, gates and pins, which take memory until the file has been read.
  VERILOG_NET_LIMIT = 1 << 23,
  VERILOG_NETS_PER_BYTE = 16,
  // Bytes that macros and includes handle in all, and more for each byte of the distinct files.
  EXPANSION_LIMIT = 16 << 20,
  EXPANSION_PER_BYTE = 16,
  // Each asks the file system, which may be a network's.
  INCLUDE_LIMIT = 10000,
  // Gates inside XAIGER's boxes, plus pairs of an input and an output of one box, in all.
  BOX_SIZE_LIMIT = 1 << 25,
  // As in ABC, which introduced the syntax.
  LUT_INPUT_LIMIT = 15,
};
