#include "api/report.h"

#include "run/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Enough for microseconds in a run of minutes, without the noise of a double's last digits.
enum { JSON_STYLE = JSON_INDENT(2) | JSON_REAL_PRECISION(9), DECIMAL = 10 };
enum { LONGEST_STEP = 64 };

struct simresub_report {
  json_t *root;
  char *text; // made when first asked for
};

Report report_begin(Call *call, const char *operation) {
  Report report = report_new(call->scope, operation);
  report_text(report, "version", SIMRESUB_VERSION);
  return report;
}

void report_hand_over(Call *call, Report report, simresub_report **result) {
  if (!result)
    return;
  call_allocated(call, *result = calloc(1, sizeof **result));
  (*result)->root = json_incref(report.json);
}

simresub_status call_reporting(Scope *owner, CallBody body, void *argument,
                               simresub_report **result, simresub_messages *messages) {
  if (result)
    *result = NULL;
  return call_run(owner, body, argument, messages);
}

size_t simresub_spell(const char *name, char *spelt, size_t size) {
  return spell_as_utf8(name ? name : "", spelt, spelt ? size : 0);
}

void simresub_report_free(simresub_report *report) {
  if (!report)
    return;
  json_decref(report->root);
  free(report->text);
  free(report);
}

static const json_t *look_up(const simresub_report *report, const char *key) {
  const json_t *json = report && key ? report->root : NULL;
  while (json && *key) {
    size_t length = strcspn(key, ".");
    char step[LONGEST_STEP] = "";
    memcpy(step, key, length < sizeof step ? length : 0);
    if (json_is_array(json) && step[0] && strspn(step, "0123456789") == length)
      json = json_array_get(json, strtoul(step, NULL, DECIMAL));
    else
      json = json_object_get(json, step);
    key += length + (key[length] == '.');
  }
  return json;
}

double simresub_report_number(const simresub_report *report, const char *key) {
  const json_t *json = look_up(report, key);
  if (json_is_boolean(json))
    return json_is_true(json);
  return json_is_number(json) ? json_number_value(json) : (double)NAN;
}

const char *simresub_report_text(const simresub_report *report, const char *key) {
  return json_string_value(look_up(report, key));
}

// Measuring first keeps the text out of jansson's allocator, which the caller may have replaced.
const char *simresub_report_json(simresub_report *report) {
  if (!report || report->text)
    return report ? report->text : NULL;
  size_t size = json_dumpb(report->root, NULL, 0, JSON_STYLE);
  char *text = size ? calloc(size + sizeof "\n", 1) : NULL;
  if (!text || json_dumpb(report->root, text, size, JSON_STYLE) != size) {
    free(text);
    return NULL;
  }
  text[size] = '\n';
  return report->text = text;
}
