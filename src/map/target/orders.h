// Steps through all orders of a function's inputs by Heap's method, one exchange at a time.
#pragma once

#include "netlist/mapping.h"

typedef struct {
  Word table;
  uint32_t size, counters[CELL_TABLE_INPUTS];
  uint8_t inputs[CELL_TABLE_INPUTS]; // which of them each variable of the table is
} Orders;

static inline Orders orders_of(Word table, uint32_t size) {
  return (Orders){table, size, {0}, {0, 1, 2, 3, 4, 5}};
}

static inline bool next_order(Orders *orders) {
  uint32_t high = 1;
  for (; high < orders->size && orders->counters[high] == high; high++)
    orders->counters[high] = 0;
  if (high >= orders->size)
    return false;
  uint32_t low = high % 2 ? orders->counters[high] : 0;
  orders->counters[high]++;
  uint8_t input = orders->inputs[low];
  orders->inputs[low] = orders->inputs[high];
  orders->inputs[high] = input;
  table_swap(&orders->table, 1, low, high);
  return true;
}
