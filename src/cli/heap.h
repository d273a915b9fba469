// The program's policy for the C library's heap, which a library must leave to its host.
#pragma once

// Puts the heap on huge pages, where the C library and the limits of the process allow it.
void heap_prepare(void);
