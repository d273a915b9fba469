// A sink to memory as room for spelling one text after another.
#pragma once

#include "io/stream/sink.h"

static inline void sink_clear(Sink *sink) {
  sink->at = sink->start;
}
