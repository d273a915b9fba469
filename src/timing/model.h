// A delay model in which each pin of a table or cell has a fixed delay.
#pragma once

#include "netlist/lut_library.h"

// Each fanin adds a little to the area, so that of two equal networks the simpler one wins, and so
// that a cell of no area is still not used for nothing.
typedef struct {
  Area area;
  Time delays[TABLE_MOST_INPUTS]; // per input
} Price;

typedef struct {
  Price *prices;   // per function of the library, or per size of table
  Time grain;      // of which every delay is a multiple
  Area fanin_area; // in the prices
  // Whether the delays are those of a table's pins, the fastest first. Its fanins may take them in
  // any order, and are timed in the best.
  bool sorts_pins;
} DelayModel;

// Without a library, every table is one of area and one level. `wire` is added to each pin.
DelayModel model_of_tables(Scope *scope, const LutLibrary *library, Time wire);
// Every cell drives a typical load.
DelayModel model_of_cells(Scope *scope, const CellLibrary *library);

// A table that is a constant or passes its input on is free.
static inline const Price *gate_price(const DelayModel *model, const Mapping *mapping, Node gate) {
  if (mapping->library)
    return &model->prices[mapping_function(mapping, gate)];
  uint32_t count = mapping_fanin_count(mapping, gate);
  return &model->prices[count == 1 && !(mapping_table(mapping, gate)[0] & 1) ? 0 : count];
}

// The pin of a fanin among those of a table that arrive at these times: the latest gets the first.
static inline uint32_t pin_by_arrival(const Time *arrivals, uint32_t count, uint32_t fanin) {
  uint32_t pin = 0;
  for (uint32_t other = 0; other < count; other++)
    pin += arrivals[other] + (other < fanin) > arrivals[fanin];
  return pin;
}

// The delay from each of a gate's fanins, given their arrivals. It may be put in `room`.
static inline const Time *fanin_delays(const DelayModel *model, const Price *price,
                                       const Time *arrivals, uint32_t count,
                                       Time room[TABLE_MOST_INPUTS]) {
  if (!model->sorts_pins)
    return price->delays;
  for (uint32_t i = 0; i < count; i++)
    room[i] = price->delays[pin_by_arrival(arrivals, count, i)];
  return room;
}

enum { SMALL_TABLE_INPUTS = 4 };

// The same pins by a sorting network, which has no branch to guess.
static inline Time small_table_arrival(const Price *price, const Time *arrivals, uint32_t count) {
  static const uint8_t steps[][2] = {{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}};
  Time times[SMALL_TABLE_INPUTS], latest = 0;
#pragma GCC unroll 4
  for (uint32_t i = 0; i < SMALL_TABLE_INPUTS; i++)
    times[i] = arrivals[min_u32(i, count - 1)] - (i >= count) * (INT64_MAX / 2);
#pragma GCC unroll 5
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
    Time a = times[steps[i][0]], b = times[steps[i][1]];
    times[steps[i][0]] = max_i64(a, b);
    times[steps[i][1]] = min_i64(a, b);
  }
#pragma GCC unroll 4
  for (uint32_t i = 0; i < SMALL_TABLE_INPUTS; i++)
    latest = max_i64(latest, times[i] + price->delays[i]);
  return latest;
}

static inline Time gate_arrival(const DelayModel *model, const Price *price, const Time *arrivals,
                                uint32_t count) {
  if (model->sorts_pins && count && count <= SMALL_TABLE_INPUTS)
    return small_table_arrival(price, arrivals, count);
  Time room[TABLE_MOST_INPUTS], latest = 0;
  const Time *delays = fanin_delays(model, price, arrivals, count, room);
  for (uint32_t i = 0; i < count; i++)
    latest = max_i64(latest, arrivals[i] + delays[i]);
  return latest;
}
