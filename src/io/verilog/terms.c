#include "io/verilog/terms.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"
#include "io/verilog/arithmetic.h"

static void set_context(Term *term, uint32_t width, uint32_t needed, bool is_signed) {
  term->width = width;
  term->needed = needed;
  term->is_signed = is_signed;
}

static void hand_down(const Expressions *self, Term *term) {
  Term *operand = term - 1;
  for (uint32_t i = term->operands; i--; operand = i ? term_previous(self, operand) : NULL) {
    bool is_last = i + 1 == term->operands;
    if (term->kind >= TERM_REDUCE || (term->kind == TERM_CHOICE && !i) ||
        ((term->kind == TERM_SHIFT || term->kind == TERM_POWER) && is_last)) {
      set_context(operand, operand->own, operand->own, operand->is_signed);
    } else if (term->kind >= TERM_EQUAL) {
      const Term *other = is_last ? term_previous(self, operand) : term - 1;
      uint32_t width = max_u32(operand->own, other->own);
      set_context(operand, width, width, operand->is_signed && other->is_signed);
    } else {
      bool is_bitwise = term->kind <= TERM_NOT || term->kind == TERM_CHOICE;
      set_context(operand, term->width, is_bitwise ? term->needed : term->width, term->is_signed);
    }
  }
}

// Each of these gets its operands' bits one after another, overwrites them with its result, and
// returns the result's width.

static uint32_t apply_bitwise(Wiring *wiring, const Term *term, Lit *bits) {
  for (uint32_t i = 0; i < term->needed; i++)
    bits[i] = lit_not_if(term->kind == TERM_NOT
                             ? bits[i]
                             : wiring_apply(wiring, term->logic, bits[i], bits[term->needed + i]),
                         term->negated);
  return term->needed;
}

static uint32_t apply_choice(Expressions *self, const Term *term, Lit *bits, uint32_t size,
                             bool three_state) {
  Wiring *wiring = self->signals->wiring;
  const Lit *thens = bits + size - 2 * (size_t)term->needed;
  Lit condition = wiring_reduce(wiring, OPERATOR_OR, bits, (size_t)(thens - bits));
  for (uint32_t i = 0; i < term->needed; i++) {
    Lit then = thens[i], otherwise = thens[term->needed + i], enable = LIT_TRUE;
    if (three_state && (then == self->floating) != (otherwise == self->floating)) {
      enable = lit_not_if(condition, then == self->floating);
      then = otherwise = then == self->floating ? otherwise : then;
    }
    bits[i] = wiring_mux(wiring, condition, then, otherwise);
    if (three_state)
      vec_push(&self->enables, enable);
  }
  return term->needed;
}

// The way in which look-up tables are written: the lowest bit of a constant shifted to the right.
static bool look_up(Expressions *self, const Term *term, Lit *bits, uint32_t width,
                    uint32_t inputs) {
  if (!term_previous(self, term - 1)->is_constant || inputs > LUT_INPUT_LIMIT)
    return false;
  signals_spend(self->signals, 1U << inputs, term->at);
  vec_clear(&self->cover.inputs);
  vec_append(&self->cover.inputs, bits + width, inputs);
  uint8_t *table = cover_empty_table(&self->cover);
  for (uint32_t i = 0; i < min_u32(width, 1U << inputs); i++) {
    if (bits[i] > LIT_TRUE && bits[i] != self->unknown)
      return false;
    table[i] = bits[i] == LIT_TRUE;
  }
  *bits = cover_of_table(&self->cover);
  return true;
}

static uint32_t apply_shift(Expressions *self, const Term *term, Lit *bits, uint32_t size) {
  uint32_t inputs = term[-1].own, width = size - inputs;
  if ((term->kind == TERM_SELECT || term->needed == 1) && !term[-1].is_constant &&
      look_up(self, term, bits, width, inputs))
    return 1;
  Lit fill = term->symbol == 's' && term->is_signed ? bits[width - 1] : LIT_FALSE;
  for (uint32_t input = 0, distance = 1; input < inputs; input++) {
    Lit select = bits[width + input];
    signals_spend(self->signals, select == LIT_FALSE ? 0 : width, term->at);
    for (uint32_t step = 0; select != LIT_FALSE && step < width; step++) {
      uint32_t to = term->symbol == '<' ? width - 1 - step : step;
      Lit moved = step + distance >= width
                      ? fill
                      : bits[term->symbol == '<' ? to - distance : to + distance];
      bits[to] = wiring_mux(self->signals->wiring, select, moved, bits[to]);
    }
    distance = min_u32(2 * distance, width);
  }
  return term->kind == TERM_SELECT ? 1 : width;
}

static uint32_t apply_test(Wiring *wiring, const Term *term, Lit *bits, uint32_t size) {
  if (term->kind == TERM_EQUAL) {
    size /= 2;
    for (uint32_t i = 0; i < size; i++)
      bits[i] = wiring_apply(wiring, OPERATOR_XOR, bits[i], bits[size + i]);
  } else if (term->kind == TERM_LOGICAL) {
    uint32_t split = size - term[-1].own;
    bits[0] = wiring_reduce(wiring, OPERATOR_OR, bits, split);
    bits[1] = wiring_reduce(wiring, OPERATOR_OR, bits + split, size - split);
    size = 2;
  }
  *bits = lit_not_if(wiring_reduce(wiring, term->logic, bits, size), term->negated);
  return 1;
}

static void reverse(Lit *bits, uint32_t count) {
  for (uint32_t i = 0; i < count / 2; i++) {
    Lit bit = bits[i];
    bits[i] = bits[count - 1 - i];
    bits[count - 1 - i] = bit;
  }
}

// The most significant part comes first.
static uint32_t apply_concatenation(const Expressions *self, const Term *term, Lit *bits) {
  reverse(bits, term->own);
  const Term *part = term - 1;
  for (uint32_t i = term->operands; i--; part = i ? term_previous(self, part) : NULL) {
    reverse(bits, part->own);
    bits += part->own;
  }
  return term->own;
}

static uint32_t apply(Expressions *self, const Term *term, Lit *bits, uint32_t size,
                      bool three_state) {
  Wiring *wiring = self->signals->wiring;
  uint32_t count = min_u32(term->own, term->needed);
  switch (term->kind) {
  case TERM_NETS:
    for (uint32_t i = 0; i < count; i++)
      bits[i] = lit_of(term->data + i);
    if (self->block) {
      signals_take_room(self->signals, count, term->at);
      vec_append(&self->reads, bits, count);
    }
    return count;
  case TERM_CONSTANT:
    memcpy(bits, self->constants.at + term->data, count * sizeof(Lit));
    return count;
  case TERM_BITWISE:
  case TERM_NOT:
    return apply_bitwise(wiring, term, bits);
  case TERM_CHOICE:
    return apply_choice(self, term, bits, size, three_state);
  case TERM_SHIFT:
  case TERM_SELECT:
    return apply_shift(self, term, bits, size);
  case TERM_EQUAL:
  case TERM_REDUCE:
  case TERM_LOGICAL:
    return apply_test(wiring, term, bits, size);
  case TERM_CAST:
    return size;
  case TERM_CONCATENATE:
    return apply_concatenation(self, term, bits);
  case TERM_REPLICATE:
    for (uint32_t i = size; i < count; i++)
      bits[i] = bits[i - size];
    return count;
  default:
    return arithmetic_apply(self, term, bits, size);
  }
}

static void check_driven(const Expressions *self, const Term *term, const Lit *bits,
                         uint32_t size) {
  for (uint32_t i = 0; i < size; i++)
    if (bits[i] == self->floating)
      source_fail_at(self->lexer->source, term->at,
                     "high impedance (z) is supported only as in: assign y = enable ? a : 1'bz;");
}

static void evaluate_term(Expressions *self, const Term *term, bool three_state) {
  uint32_t size = 0;
  const Term *operand = term - 1;
  for (uint32_t i = term->operands; i--; operand = i ? term_previous(self, operand) : NULL)
    size += operand->needed;
  uint32_t start = self->bits.count - size;
  signals_spend(self->signals, term->needed, term->at);
  signals_check_room(self->signals, self->bits.count, term->at);
  vec_reserve(&self->bits, (size_t)start + max_u32(term->width, 2));
  Lit *bits = self->bits.at + start;
  if (self->has_floating && term->kind < TERM_CAST && !three_state)
    check_driven(self, term, bits, size);
  uint32_t count = apply(self, term, bits, size, three_state);
  for (; count < term->needed; count++)
    bits[count] = term->is_signed || term->fills ? bits[count - 1] : LIT_FALSE;
  self->bits.count = start + term->needed;
}

Value terms_evaluate(Expressions *self, uint32_t width, bool three_state) {
  Term *root = terms_last(self), *first = &self->terms[root->first];
  Value value = {self->bits.count, width ? width : root->own, root->is_signed};
  set_context(root, max_u32(width, root->own), value.width, root->is_signed);
  for (Term *term = root; term > first; term--)
    hand_down(self, term);
  vec_clear(&self->enables);
  three_state &= self->has_floating && root->kind == TERM_CHOICE;
  for (const Term *term = first; term <= root; term++)
    evaluate_term(self, term, three_state && term == root);
  self->term_count = root->first;
  return value;
}

int32_t terms_evaluate_index(Expressions *self, const char *what) {
  const Term *root = terms_last(self);
  if (!root->is_constant)
    source_fail_at(self->lexer->source, root->at, "%s must be a constant", what);
  Value value = terms_evaluate(self, 0, false);
  uint64_t number =
      arithmetic_number(self, root, self->bits.at + value.start, value.width, value.is_signed);
  self->bits.count = value.start;
  if (value.is_signed ? number + INDEX_LIMIT > 2 * (uint64_t)INDEX_LIMIT : number > INDEX_LIMIT)
    source_fail_at(self->lexer->source, root->at, "%s is beyond the limit of %d", what,
                   INDEX_LIMIT);
  return (int32_t)number;
}
