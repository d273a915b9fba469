#include "timing/loaded/waveform.h"

#include "timing/loaded/power.h"

enum { BISECTIONS = 24, LONGEST_TAIL = 16 };
static const double SHORTEST_RAMP = 0.25, RAMP_GROWTH = 1.5;

// The integral of the response to a step.
static double integral(double time) {
  return time > 0 ? time - 1 + power_of_two((float)(-time / LN_2)) : 0;
}

static double crossing(double ramp, double threshold) {
  double early = 0, late = ramp + LONGEST_TAIL;
  for (int i = 0; i < BISECTIONS; i++) {
    double time = (early + late) / 2;
    *(integral(time) - integral(time - ramp) < threshold * ramp ? &early : &late) = time;
  }
  return late;
}

RampResponses ramp_responses(Thresholds thresholds) {
  static const Thresholds usual = {0.2, 0.5, 0.8};
  if (!(0 < thresholds.early && thresholds.early < thresholds.middle &&
        thresholds.middle < thresholds.late && thresholds.late < 1))
    thresholds = usual;
  RampResponses responses;
  double ramp = SHORTEST_RAMP;
  for (int i = 0; i < RAMP_SAMPLES; i++) {
    double start = crossing(ramp, thresholds.early);
    responses.fitted[i] = (crossing(ramp, thresholds.middle) - start) *
                          (thresholds.late - thresholds.early) /
                          (thresholds.middle - thresholds.early);
    responses.measured[i] = crossing(ramp, thresholds.late) - start;
    ramp *= RAMP_GROWTH;
  }
  return responses;
}

double ramp_slew(const RampResponses *responses, double table_slew, double time_constant) {
  const double *fitted = responses->fitted, *measured = responses->measured;
  // No ramp fits a slew that is faster than the response to a step.
  if (!(table_slew > fitted[0] * time_constant &&
        table_slew < fitted[RAMP_SAMPLES - 1] * time_constant))
    return table_slew;
  double slew = table_slew / time_constant;
  int i = 0;
  while (i + 2 < RAMP_SAMPLES && slew > fitted[i + 1])
    i++;
  double share = (slew - fitted[i]) / (fitted[i + 1] - fitted[i]);
  return (measured[i] + (measured[i + 1] - measured[i]) * share) * time_constant;
}
