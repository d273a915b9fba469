// Reads what Yosys asks for out of the script that it wrote for ABC, and out of a user's script
// that it names. None of their commands is run: they only say what the result is to be.
#pragma once

#include "cli/yosys/words.h"

// Texts are NULL where the script says nothing.
typedef struct {
  char *input, *output;
  bool is_xaiger; // the call is abc9's
  Words libraries, dont_use;
  bool has_own_gates; // the library is that of Yosys's internal gates
  bool has_liberty;
  char *lut_library, *boxes;
  char *delay, *wire_delay; // the numbers after -D and -W
  bool is_fast, is_for_area;
  bool buffers; // or sizes
  char *max_fanout, *driving_cell, *femtofarads;
  Words echoes; // lines to print when the work is done
} Request;

// Exits with the reason if the script asks for anything that a Request cannot say.
Request script_read(const char *path);
void request_free(Request *request);

typedef struct {
  int largest;
  int best;        // merges most signals for its area
  bool is_uniform; // all sizes can be used, and cost the same
} TableSizes;

TableSizes request_table_sizes(const Request *request);
