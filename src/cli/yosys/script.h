// Reads what Yosys asks for out of the script that it wrote for ABC.
#pragma once

#include "cli/yosys/words.h"

typedef struct {
  char *input, *output;
  Words libraries, dont_use;
  bool has_own_gates; // the library is that of Yosys's internal gates
  int lut;            // 0 for cells
  char *delay;        // the number after -D, or NULL
  bool is_fast;
  Words echoes; // lines to print when the work is done
} Request;

// Exits with the reason if the script asks for anything that a Request cannot say.
Request script_read(const char *path);
void request_free(Request *request);
