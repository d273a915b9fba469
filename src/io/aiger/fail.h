// Refusing an AIGER file, which may have no lines to count.
#pragma once

#include "io/stream/source.h"

bool aiger_is_binary(const Source *source);
// Fails with the line, or in a binary file with the byte, at which `at` lies.
_Noreturn void aiger_fail(const Source *source, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
