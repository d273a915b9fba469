// Minato and Morreale's irredundant sum of products.
#include "io/nets/products.h"

#include <string.h>

enum { WORD_INPUTS = 6, SHORT_SUM = 2 };

static const Word WHERE_CLEAR[WORD_INPUTS] = {0x5555555555555555, 0x3333333333333333,
                                              0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                              0x0000ffff0000ffff, 0x00000000ffffffff};

static Word cofactor(Word table, uint32_t input, int value) {
  uint32_t shift = 1U << input;
  Word half = (value ? table >> shift : table) & WHERE_CLEAR[input];
  return half | half << shift;
}

static bool depends_on(Word table, uint32_t input) {
  return (table ^ table >> (1U << input)) & WHERE_CLEAR[input];
}

static Product with_literal(Product product, uint32_t input, int value) {
  product.with[value] |= (uint8_t)(1U << input);
  return product;
}

// NOLINTBEGIN(misc-no-recursion): each level takes away one of a table's few inputs.

// Adds extensions of `start` that cover `must` and stay within `may`, and returns what they cover.
static Word cover_word(Products *products, Product start, Word must, Word may, uint32_t inputs) {
  if (!must)
    return 0;
  if (!~may || !inputs) {
    products->at[products->count++] = start;
    return may;
  }
  uint32_t input = inputs - 1;
  while (input && !depends_on(must, input) && !depends_on(may, input))
    input--;
  Word mays[] = {cofactor(may, input, 0), cofactor(may, input, 1)}, covered[2], left = 0;
  for (int value = 0; value < 2; value++) {
    Word needed = cofactor(must, input, value);
    covered[value] = cover_word(products, with_literal(start, input, value), needed & ~mays[!value],
                                mays[value], input);
    left |= needed & ~covered[value];
  }
  return cover_word(products, start, left, mays[0] & mays[1], input) |
         (covered[0] & WHERE_CLEAR[input]) | (covered[1] & ~WHERE_CLEAR[input]);
}

static void cover_words(Products *products, Product start, const Word *must, const Word *may,
                        uint32_t inputs, Word *covered) {
  if (inputs <= WORD_INPUTS) {
    *covered = cover_word(products, start, *must, *may, inputs);
    return;
  }
  size_t half = table_words(--inputs);
  Word needed[TABLE_MOST_WORDS] = {0}, allowed[TABLE_MOST_WORDS] = {0};
  Word shared[TABLE_MOST_WORDS] = {0};
  for (int value = 0; value < 2; value++) {
    size_t own = value ? half : 0;
    for (size_t i = 0; i < half; i++)
      needed[i] = must[own + i] & ~may[half - own + i];
    cover_words(products, with_literal(start, inputs, value), needed, may + own, inputs,
                covered + own);
  }
  for (size_t i = 0; i < half; i++) {
    needed[i] = (must[i] & ~covered[i]) | (must[half + i] & ~covered[half + i]);
    allowed[i] = may[i] & may[half + i];
  }
  cover_words(products, start, needed, allowed, inputs, shared);
  for (size_t i = 0; i < half; i++) {
    covered[i] |= shared[i];
    covered[half + i] |= shared[i];
  }
}

// NOLINTEND(misc-no-recursion)

static void cover(Products *products, const Word *table, uint32_t inputs, bool negated) {
  Word wanted[TABLE_MOST_WORDS] = {0}, covered[TABLE_MOST_WORDS] = {0};
  for (uint32_t i = 0; i < table_words(inputs); i++)
    wanted[i] = negated ? ~table[i] : table[i];
  products->count = 0;
  products->negated = negated;
  cover_words(products, (Product){{0, 0}}, wanted, wanted, inputs, covered);
}

void products_of_table(Products *products, const Word *table, uint32_t inputs) {
  cover(products, table, inputs, false);
  if (products->count && products->count <= SHORT_SUM)
    return;
  Products zeros;
  cover(&zeros, table, inputs, true);
  if (products->count && zeros.count >= products->count)
    return;
  memcpy(products->at, zeros.at, zeros.count * sizeof(Product));
  products->count = zeros.count;
  products->negated = true;
}
