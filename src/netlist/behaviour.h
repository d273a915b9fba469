// What a cell with at most one bit of state does, as a Circuit. Its inputs are the cell's, and then
// that state. Its outputs are these, and then a value and whether it floats for each output pin.
#pragma once

enum {
  BEHAVIOUR_EDGE,  // the state takes NEXT when this rises
  BEHAVIOUR_LEVEL, // or while this is true
  BEHAVIOUR_NEXT,
  BEHAVIOUR_CLEAR, // these two act at once; if both are true, the state is unknown
  BEHAVIOUR_PRESET,
  BEHAVIOUR_CONTROLS
};
