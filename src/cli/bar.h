// The progress bar, on the last line of standard error.
#pragma once

#include <stdbool.h>

// Whether standard error is a terminal on which a bar can be drawn.
bool bar_possible(void);
void bar_draw(const char *label, double done, double seconds, const char *note);
// Clears the line that the bar is on.
void bar_erase(void);
