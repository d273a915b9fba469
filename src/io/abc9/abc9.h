// The two files in which Yosys's abc9 describes an FPGA family: its tables, and its boxes.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/lut_library.h"
#include "netlist/port_timing.h"

// The rows of delays of each kind of box. It belongs to the scope of the source.
typedef struct BoxLibrary BoxLibrary;

LutLibrary lut_library_read(Source *source, Warnings *warnings);
const BoxLibrary *box_library_read(Source *source);
// Gives each model its delays. Fails if one is missing, or has other numbers of pins.
void box_library_apply(const BoxLibrary *library, PortTiming *timing);
