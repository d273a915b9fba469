// The files of certificates: the one that a run of "optimize" writes, and those that are read.
#pragma once

#include "api/task.h"
#include "certificate/check/record.h"
#include "netlist/network.h"

typedef struct Certificate Certificate;

// NULL unless the options ask for "certificate" or "verify". The latter keeps a copy in a temporary
// file without a name. Call it before the work.
Certificate *certificate_open(Task *task);
// Has the task's run write down its steps from this logic on.
void certificate_begin(Certificate *certificate, const Circuit *logic);
// The steps have led to `reached`, and `output` is what a reader makes of the result. It may be
// NULL if its ports are those of `input`, and its logic is `reached` but for hashing.
// If that takes a search and the caller cancels it, the call's verdict is "undecided".
void certificate_end(Certificate *certificate, const Netlist *input, Network reached,
                     const Netlist *output);
// Reads the temporary copy. NULL if it could not be kept, with a warning.
Stream *certificate_read_copy(Certificate *certificate);
void certificate_commit(Certificate *certificate);

// "-" is standard input, and the file may be gzipped.
Stream *certificate_read(Scope *scope, const char *path);
