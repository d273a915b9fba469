#include "verify/parameters.h"

#include "io/stream/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { YOSYS_DECIMALS = 6, WHOLE_BITS = 63, LARGEST_EXPONENT = 1 << 20 };
enum { WHOLE_SIZE = sizeof "-9223372036854775808" };

// What one instance has for one parameter.
typedef struct {
  const char *text; // NULL if nothing is known
  ValueKind kind;
  const char *formula; // of a default that depends on other parameters
  const BoxParameter *declared;
  const NamePool *texts; // those of the declaration
} Value;

// A real number is 0.d1d2... times a power of ten, where d1 is not 0.
typedef struct {
  Span digits; // with any point between them; empty for 0
  int64_t exponent;
  bool is_negative;
} Decimal;

static Decimal decimal_of(const char *text) {
  Decimal number = {.is_negative = *text == '-'};
  text += number.is_negative;
  const char *point = text + strspn(text, "0123456789"), *end = text + strspn(text, "0123456789.");
  const char *first = text + strspn(text, "0.");
  int64_t written = to_lower(*end) == 'e' ? strtol(end + 1, NULL, 10) : 0;
  if (first == end)
    return (Decimal){{first, 0}, 0, false};
  while (end[-1] == '0' || end[-1] == '.')
    end--;
  number.digits = span_between(first, end);
  number.exponent = (point - first) + (first > point) +
                    max_i64(min_i64(written, LARGEST_EXPONENT), -LARGEST_EXPONENT);
  return number;
}

// By their digits, so that neither rounding nor the locale plays a part.
static bool reals_agree(const char *first, const char *second) {
  Decimal a = decimal_of(first), b = decimal_of(second);
  const char *left = a.digits.at, *right = b.digits.at;
  for (; left < span_end(a.digits) && right < span_end(b.digits); left++, right++) {
    left += *left == '.';
    right += *right == '.';
    if (*left != *right)
      return false;
  }
  return left == span_end(a.digits) && right == span_end(b.digits) && a.exponent == b.exponent &&
         a.is_negative == b.is_negative;
}

static bool is_bits(Value value) {
  return value.kind <= VALUE_BLIF_BITS;
}

// Counted from the least significant, and extended beyond the last.
static char bit_at(Value value, size_t size, size_t bit) {
  return *(bit < size                   ? &value.text[size - 1 - bit]
           : value.kind == VALUE_SIGNED ? value.text
                                        : "0");
}

static bool low_bits_agree(Value a, Value b, size_t count) {
  size_t sizes[] = {strlen(a.text), strlen(b.text)};
  for (size_t bit = 0; bit < count && (bit <= sizes[0] || bit <= sizes[1]); bit++)
    if (bit_at(a, sizes[0], bit) != bit_at(b, sizes[1], bit))
      return false;
  return true;
}

// The value as a real number, which may be spelt into `room`, or NULL if it stands for none.
static const char *as_real(Value value, char room[WHOLE_SIZE]) {
  size_t size = strlen(value.text);
  if (value.kind == VALUE_REAL)
    return value.text;
  if (value.kind == VALUE_BLIF_STRING) { // Yosys writes real numbers in this way.
    const char *start = value.text + 1 + (value.text[1] == '-');
    const char *point = start + strspn(start, "0123456789");
    return point > start && *point == '.' && strspn(point + 1, "0123456789") == YOSYS_DECIMALS &&
                   point[1 + YOSYS_DECIMALS] == '"'
               ? value.text + 1
               : NULL;
  }
  if (!value.declared || !value.declared->is_real || size > WHOLE_BITS ||
      strspn(value.text, "01") < size)
    return NULL;
  int64_t whole = bit_at(value, size, size) == '1' ? -1 : 0;
  for (size_t i = 0; i < size; i++)
    whole = 2 * whole + (value.text[i] == '1');
  (void)snprintf(room, WHOLE_SIZE, "%" PRId64, whole);
  return room;
}

static bool values_agree(Value a, Value b) {
  const BoxParameter *declared = a.declared;
  if (a.kind == VALUE_REAL || b.kind == VALUE_REAL || (declared && declared->is_real)) {
    char rooms[2][WHOLE_SIZE];
    const char *first = as_real(a, rooms[0]), *second = as_real(b, rooms[1]);
    if (first && second)
      return reals_agree(first, second);
  }
  if (!is_bits(a) || !is_bits(b))
    return strcmp(a.text, b.text) == 0;
  if (declared && declared->shape.is_bus && !declared->range)
    return low_bits_agree(a, b, shape_width(declared->shape));
  if (a.kind == VALUE_BLIF_BITS || b.kind == VALUE_BLIF_BITS)
    return low_bits_agree(a, b, SIZE_MAX);
  return a.kind == b.kind && strcmp(a.text, b.text) == 0;
}

static const char *text_at(const NamePool *texts, uint32_t offset) {
  return offset ? texts->bytes + offset : "";
}

static bool types_agree(Value a, Value b) {
  const BoxParameter *first = a.declared, *second = b.declared;
  if (!first)
    return true;
  return first->is_real == second->is_real && first->is_signed == second->is_signed &&
         first->shape.is_bus == second->shape.is_bus &&
         strcmp(text_at(a.texts, first->range), text_at(b.texts, second->range)) == 0 &&
         (first->range ||
          (first->shape.left == second->shape.left && first->shape.right == second->shape.right));
}

static const BoxParameters *declared_for(Box box) {
  return &instance_type(box.all, box.instance)->parameters;
}

// Those that give a meaning to the positions of `own`'s values.
static const BoxParameters *order_for(Box own, Box other) {
  return declared_for(names_count(&declared_for(own)->names) ? own : other);
}

static Value value_of(Box own, Box other, const char *name) {
  const BoxParameters *all = declared_for(own);
  if (!box_parameter(all, name))
    all = declared_for(other);
  const BoxParameter *declared = box_parameter(all, name);
  const Setting *given = instance_setting(own.all, own.instance, false, name);
  char number[POSITION_NAME_SIZE];
  if (!given && declared && declared->position && all == order_for(own, other))
    given = instance_setting(own.all, own.instance, false,
                             position_name(number, declared->position).at);
  Value value = {.declared = declared, .texts = &all->texts};
  if (given) {
    value.text = instances_text(own.all, given->value);
    value.kind = given->kind;
  } else if (declared) {
    value.text = text_at(&all->texts, declared->value);
    value.kind = declared->kind;
    value.formula = declared->formula ? text_at(&all->texts, declared->formula) : NULL;
  }
  return value;
}

static const Setting *parameter_from(Box box, uint32_t number) {
  const Setting *setting = instances_setting(box.all, number);
  while (setting && setting->is_attribute)
    setting = instances_setting(box.all, setting->next);
  return setting;
}

// A formula's value is known only for the defaults. But one formula gives the same in both, unless
// they differ in another parameter.
static bool agree_in(Box a, Box b, const char *name) {
  Value first = value_of(a, b, name), second = value_of(b, a, name);
  if (!first.text || !second.text || !types_agree(first, second))
    return false;
  if (first.formula && second.formula && strcmp(first.formula, second.formula) == 0)
    return true;
  if ((first.formula && parameter_from(a, a.instance->first_setting)) ||
      (second.formula && parameter_from(b, b.instance->first_setting)))
    return false;
  return values_agree(first, second);
}

static const char *first_of_own(Box own, Box other) {
  const NameTable *declared = &declared_for(own)->names;
  for (uint32_t i = 0; i < names_count(declared); i++)
    if (!agree_in(own, other, names_text(declared, i)))
      return names_text(declared, i);
  for (const Setting *setting = parameter_from(own, own.instance->first_setting); setting;
       setting = parameter_from(own, setting->next)) {
    const char *name =
        box_parameter_name(order_for(own, other), instances_text(own.all, setting->name));
    if (!agree_in(own, other, name))
      return name;
  }
  return NULL;
}

const char *differing_parameter(Box a, Box b) {
  const char *name = first_of_own(a, b);
  return name ? name : first_of_own(b, a);
}
