// The slew on a net whose wire has resistance. Timing analysers then replace the driver by a ramp
// behind a resistor, fitted to the table's delay and slew (Dartu, Menezes and Pileggi, 1996), and
// measure the slew on its response. That has a long tail, so it is up to a third slower.
#pragma once

#include "netlist/cell_tables.h"

enum { RAMP_SAMPLES = 16 };

// Responses to ever longer ramps, in time constants.
typedef struct {
  double fitted[RAMP_SAMPLES];   // the slew that its part up to the middle threshold suggests
  double measured[RAMP_SAMPLES]; // its true slew
} RampResponses;

RampResponses ramp_responses(Thresholds thresholds);
// `time_constant` is the driver's resistance times its load.
double ramp_slew(const RampResponses *responses, double table_slew, double time_constant);
