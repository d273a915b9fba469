#include "io/nets/gates.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"

// Empty unless the parameter is a number.
static Span digits_of(const Instances *instances, const Instance *instance, const char *name) {
  const Setting *setting = instance_setting(instances, instance, false, name);
  Span digits = span_of(setting ? instances_text(instances, setting->value) : "");
  return (Span){digits.at, strspn(digits.at, "01xz") == digits.size ? digits.size : 0};
}

static bool bit_of(Span digits, size_t bit) {
  return bit < digits.size && digits.at[digits.size - 1 - bit] == '1';
}

static Lit build_table(Cover *cover, Span digits) {
  if (!digits.size || cover->inputs.count > LUT_INPUT_LIMIT)
    return LIT_NONE;
  uint8_t *table = cover_empty_table(cover);
  for (size_t minterm = 0; minterm < digits.size && !(minterm >> cover->inputs.count); minterm++)
    table[minterm] = bit_of(digits, minterm);
  return cover_of_table(cover);
}

// Each product has two bits for each input: that it must be 0, and that it must be 1.
static Lit build_sum(Cover *cover, Span digits, Span depth) {
  size_t products = 0, width = cover->inputs.count;
  for (size_t bit = depth.size; bit-- && products <= digits.size;)
    products = 2 * products + bit_of(depth, bit);
  if (!depth.size || !width || products > digits.size / (2 * width))
    return LIT_NONE;
  char *row = NEW_ARRAY(cover->inputs.scope, char, width);
  for (size_t first = 0; products--; first += 2 * width) {
    for (size_t i = 0; i < width; i++)
      row[i] = "-01!"[bit_of(digits, first + 2 * i) + 2 * bit_of(digits, first + 2 * i + 1)];
    if (!memchr(row, '!', width))
      cover_add_cube(cover, row);
  }
  scope_free(row);
  return cover_sum(cover);
}

Lit fixed_gate_build(const FixedGate *gate, Cover *cover, const Instances *instances,
                     const Instance *instance) {
  if (gate->formula)
    return fixed_gate_copy(gate, cover->inputs.at, wiring_add_gate, cover->wiring);
  if (strcmp(gate->name, "$lut") == 0)
    return build_table(cover, digits_of(instances, instance, "LUT"));
  return build_sum(cover, digits_of(instances, instance, "TABLE"),
                   digits_of(instances, instance, "DEPTH"));
}
