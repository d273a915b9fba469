// The first mapping in the certificate: one round, from the structures to the covering that is
// kept. All of these do nothing unless the run writes a certificate.
#pragma once

#include "map/structures.h"
#include "record/transcript.h"
#include "run/run.h"

// Returns a slot that holds the mapping's logic. `logic` is the current circuit, and stays so.
uint32_t map_account_start(Scope *scope, const Run *run, const Circuit *logic,
                           const Mapping *start);

typedef struct MapAccount MapAccount;

// `slots` holds each of the structures. They get a witness.
MapAccount *map_account_open(Scope *scope, const Run *run, Structures *structures,
                             const Vec *slots);
// Makes the mapping, which covers the structures or is one of them, the current circuit.
void map_account_close(MapAccount *account, const Mapping *mapping);
