// What `high` does after the passes of `default`: a contest for a small function, then passes that
// go uphill or start a cone afresh.
#pragma once

#include "flow/schedule.h"

// Ends before the time limit by one part in `one_in` of it. Returns whether that is what stopped
// it; the run then goes on.
bool search_and_leave_time(Schedule *schedule, uint32_t one_in);
