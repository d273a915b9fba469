// The body of an `always`, as what it does to each bit.
#pragma once

#include "io/verilog/reader.h"

// Reads one statement, and leaves a pair in reader->assignments for each bit that it assigns.
void verilog_read_statement(Reader *reader);
