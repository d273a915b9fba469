// Re-association of AND trees, proved by construction. Each tree is rebuilt from its inputs:
// first the pairs that the graph has already, then those that other trees could share, then the
// shallowest.
#pragma once

#include "opt/editor.h"

typedef struct Reassociator Reassociator;

Reassociator *reassociator_new(Scope *scope, Editor *editor);
void reassociate_pass(Reassociator *reassociator);
