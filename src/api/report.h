// Handing a report to the caller.
#pragma once

#include "api/call.h"
#include "run/report.h"

// A report that already names the operation and the library's version.
Report report_begin(Call *call, const char *operation);
// Unless `result` is NULL, makes *result a handle on `report`. The call must not fail after this.
void report_hand_over(Call *call, Report report, simresub_report **result);
// Runs a call that ends in report_hand_over.
simresub_status call_reporting(Scope *owner, CallBody body, void *argument,
                               simresub_report **result, simresub_messages *messages);
