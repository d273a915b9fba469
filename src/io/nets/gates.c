#include "io/nets/gates.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"

enum { DEEPEST_FORMULA = 8 };

// A formula is in postfix notation. '?' takes the values for 0 and for 1, and then the selector.
static const FixedGate GATES[] = {
    {"$_BUF_", "A", "Y", "A"},
    {"$_NOT_", "A", "Y", "A~"},
    {"$_AND_", "AB", "Y", "AB&"},
    {"$_NAND_", "AB", "Y", "AB&~"},
    {"$_OR_", "AB", "Y", "AB|"},
    {"$_NOR_", "AB", "Y", "AB|~"},
    {"$_XOR_", "AB", "Y", "AB^"},
    {"$_XNOR_", "AB", "Y", "AB^~"},
    {"$_ANDNOT_", "AB", "Y", "AB~&"},
    {"$_ORNOT_", "AB", "Y", "AB~|"},
    {"$_MUX_", "ABS", "Y", "ABS?"},
    {"$_NMUX_", "ABS", "Y", "ABS?~"},
    {"$_AOI3_", "ABC", "Y", "AB&C|~"},
    {"$_OAI3_", "ABC", "Y", "AB|C&~"},
    {"$_AOI4_", "ABCD", "Y", "AB&CD&|~"},
    {"$_OAI4_", "ABCD", "Y", "AB|CD|&~"},
    {"$_MUX4_", "ABCDST", "Y", "ABS?CDS?T?"},
    {"$_MUX8_", "ABCDEFGHSTU", "Y", "ABS?CDS?T?EFS?GHS?T?U?"},
    {"$_MUX16_", "ABCDEFGHIJKLMNOPSTUV", "Y", "ABS?CDS?T?EFS?GHS?T?U?IJS?KLS?T?MNS?OPS?T?U?V?"},
    {"$lut", "A", "Y", NULL},
    {"$sop", "A", "Y", NULL},
    {"_const0_", "", "z", "0"},
    {"_const1_", "", "z", "0~"}};

const FixedGate *fixed_gate_find(Span name) {
  for (size_t i = 0; i < sizeof GATES / sizeof *GATES; i++)
    if (span_equals(name, GATES[i].name))
      return &GATES[i];
  return NULL;
}

static Lit build_formula(const FixedGate *gate, Wiring *wiring, const Lit *inputs) {
  static const char operators[] = {
      [OPERATOR_AND] = '&', [OPERATOR_OR] = '|', [OPERATOR_XOR] = '^', 0};
  Lit stack[DEEPEST_FORMULA] = {0}, *top = stack;
  for (const char *c = gate->formula; *c; c++) {
    if (is_letter(*c) || *c == '0') {
      *++top = *c == '0' ? LIT_FALSE : inputs[strchr(gate->inputs, *c) - gate->inputs];
    } else if (*c == '~') {
      *top = lit_not(*top);
    } else if (*c == '?') {
      top -= 2;
      *top = wiring_mux(wiring, top[2], top[1], top[0]);
    } else {
      top--;
      *top = wiring_apply(wiring, (Operator)(strchr(operators, *c) - operators), top[0], top[1]);
    }
  }
  return *top;
}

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
    return build_formula(gate, cover->wiring, cover->inputs.at);
  if (strcmp(gate->name, "$lut") == 0)
    return build_table(cover, digits_of(instances, instance, "LUT"));
  return build_sum(cover, digits_of(instances, instance, "TABLE"),
                   digits_of(instances, instance, "DEPTH"));
}
