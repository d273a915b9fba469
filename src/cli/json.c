#include "cli/json.h"

#include "cli/output.h"
#include "cli/terminal.h"

#include <stdlib.h>

void json_insist(int result) {
  if (result != 0)
    die(EXIT_RESOURCES, "out of memory");
}

void json_put(json_t *object, const char *key, json_t *value) {
  json_insist(json_object_set_new(object, key, value));
}

json_t *json_name(const char *text) {
  if (!text)
    return json_null();
  size_t size = simresub_spell(text, NULL, 0) + 1;
  char *spelt = allocated(malloc(size));
  simresub_spell(text, spelt, size);
  json_t *value = json_string(spelt);
  free(spelt);
  return allocated(value);
}

void json_commit(simresub_file *file, const json_t *json) {
  if (!file)
    return;
  char *text = allocated(json_dumps(json, JSON_INDENT(2) | REAL_STYLE));
  char *line = format_text("%s\n", text);
  output_text(file, line);
  free(line);
  free(text);
}
