// Sweeping as a pass over a graph that is being edited.
#pragma once

#include "opt/editor.h"

// Follows editor_begin_pass. The signatures only say which patterns are stored, and are not kept
// up. Nodes keep their numbers.
void sweep_pass(Editor *editor, const Effort *effort, uint32_t rounds);
