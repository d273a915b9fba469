// JSON holds only UTF-8, but the names of files and ports are any bytes.
#pragma once

#include <stddef.h>

// Keeps UTF-8, and writes any other byte as \xNN. Stores and returns as snprintf does.
size_t spell_as_utf8(const char *text, char *spelt, size_t size);
