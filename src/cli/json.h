// The JSON that the program puts together itself. These exit if memory is short.
#pragma once

#include "api/simresub.h"

#include <jansson.h>

// As in the library's reports.
enum { REAL_STYLE = JSON_REAL_PRECISION(9) };

// Exits if a jansson call, which gave `result`, ran out of memory.
void json_insist(int result);
// Takes over `value`.
void json_put(json_t *object, const char *key, json_t *value);
// Spelt as in the library's reports. NULL gives null.
json_t *json_name(const char *text);
// Does nothing if `file` is NULL.
void json_commit(simresub_file *file, const json_t *json);
