// What `high` does after the passes of `default`: a contest for a small function, then passes that
// go uphill or start a cone afresh.
#pragma once

#include "flow/schedule.h"

void search_gates(Schedule *schedule);
