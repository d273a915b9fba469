// Compares the values that two instances give their parameters, or leave to the defaults.
#pragma once

#include "netlist/instances.h"

typedef struct {
  const Instances *all;
  const Instance *instance;
} Box;

// The name of a parameter in which they differ, or NULL. What only one netlist declares of a
// parameter counts for both.
const char *differing_parameter(Box a, Box b);
