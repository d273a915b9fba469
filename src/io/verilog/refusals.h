// Tells the user which construct is not supported, and what to do about it.
#pragma once

#include "io/stream/source.h"

// For behavioural Verilog, which Yosys can turn into gates. `format` describes the construct.
_Noreturn void verilog_refuse_behaviour(const Source *source, const char *at, const char *format,
                                        ...) __attribute__((format(printf, 3, 4)));
// Fails if this keyword starts a construct that is not supported.
void verilog_check_keyword(const Source *source, Span keyword);
