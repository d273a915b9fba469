// A truth table as a short sum of products, for the formats that write tables that way.
#pragma once

#include "netlist/mapping.h"

typedef struct {
  uint8_t with[2]; // per value, the inputs that must have it
} Product;

typedef struct {
  // No product is redundant, so each has a minterm of its own; parity needs half of them.
  Product at[1 << TABLE_MOST_INPUTS];
  uint32_t count; // never 0
  bool negated;   // the sum is the table's complement
} Products;

void products_of_table(Products *products, const Word *table, uint32_t inputs);
