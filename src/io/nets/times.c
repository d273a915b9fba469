#include "io/nets/times.h"

#include "io/nets/decimal.h"
#include "io/stream/text.h"

int64_t millionths_read(const Source *source, Span word) {
  double units = decimal_read(source, word);
  if (fabs(units) > MOST_UNITS)
    source_fail_at(source, word.at, "the number %.*s is beyond the limit of %d", QUOTED(word),
                   MOST_UNITS);
  return millionths_of(units);
}
