// The top model's inputs, and clocks. Both are settled when all models have been read.
#pragma once

#include "io/nets/builder.h"

typedef struct {
  Builder *builder;
  Vec inputs;       // per input: its net, and a stand-in that drives it unless it is an output too
  Vec roles;        // per vertex; may end early
  NameTable shared; // the names in the top model's ".clock" lines
  Vec declared, used; // the nets in ".clock" lines, and in latches' clock fields
} BlifPorts;

BlifPorts blif_ports_new(Builder *builder);
void blif_add_input(BlifPorts *ports, Span name);
void blif_add_output(BlifPorts *ports, Span name);
bool blif_is_input(const BlifPorts *ports, Lit net);
void blif_declare_clock(BlifPorts *ports, Span name, bool in_top);
// At the end of any other model than the top, whose first `bound` names are connected outside.
void blif_share_clocks(BlifPorts *ports, uint32_t bound);
// Wants the builder to have the top model's names again.
void blif_settle_ports(BlifPorts *ports, Warnings *warnings);
