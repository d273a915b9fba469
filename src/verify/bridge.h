// Carries a certificate over a change whose steps were not written down, by proving the two
// circuits equal as plain verification would. That is quick where they differ only locally, or have
// few inputs. The run's limits do not end it, since a certificate must be whole.
#pragma once

#include "netlist/network.h"
#include "record/transcript.h"
#include "run/run.h"

// `from` is the certificate's current circuit, and `to` becomes it.
void bridge_circuits(Scope *scope, const Run *run, const Circuit *from, const Circuit *to);

// The same where one of the two is the logic of `guide`, and the other has other gates for its
// tables or cells. What is found that way needs no search.
void bridge_mapped(Scope *scope, const Run *run, const Circuit *from, const Circuit *to,
                   const Mapping *guide);

// The same without any search. `images` has, per node of `from`, an equal literal of `to` or
// LIT_NONE. The inputs and outputs have one, and each follows from a tree over the nearest ones
// below it.
void bridge_by_images(Scope *scope, const Run *run, const Circuit *from, const Circuit *to,
                      const Lit *images);

// Ends the certificate, which has led from `start`, in slot `first`, to `reached`. It is to prove
// the pairs of a miter over the same inputs: of the netlist that was read, and the one written.
// That may take a long search. Returns false, with no end written, if `control` stops it.
bool bridge_to_miter(Scope *scope, const Run *run, Control *control, uint32_t first,
                     const Circuit *start, Network reached, const Circuit *miter);
