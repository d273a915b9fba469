// Runs of the engine, set up as the public interface would.
#pragma once

#include "run/run.h"

// `settings` is a printf format for names and values of options, separated by spaces. By default
// the run has one thread.
Run *run_for(Scope *scope, int operation, const char *settings, ...);
// Cancels the run once its own thread has asked this many times whether to stop.
void cancel_after(Scope *scope, Run *run, uint32_t polls);
