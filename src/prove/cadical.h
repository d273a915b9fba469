// The C face of the one C++ file. CaDiCaL's own C interface lets std::bad_alloc escape.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Cadical Cadical;

enum { CADICAL_NO_MEMORY = -1, CADICAL_UNKNOWN = 0, CADICAL_SAT = 10, CADICAL_UNSAT = 20 };

// The name of a variable in the environment with which no solver may be made, or NULL.
const char *cadical_harmful_variable(void);

// Once memory has run short, a solver can only be deleted.

// NULL if memory is short. While solving, `stop(argument)` is asked whether to give up.
Cadical *cadical_new(bool (*stop)(void *), void *argument);
void cadical_delete(Cadical *cadical);
// Adds clauses, each ended by 0. Returns false if memory is short.
bool cadical_add(Cadical *cadical, const int *literals, size_t count);
// Adds the conflicts met to `*conflicts`.
int cadical_solve(Cadical *cadical, int assumption, int conflict_limit, uint64_t *conflicts);
// 1 or 0, or CADICAL_NO_MEMORY. Only straight after CADICAL_SAT.
int cadical_value(Cadical *cadical, int variable);

#ifdef __cplusplus
}
#endif
