#include "cli/suggest.h"

#include <ctype.h>
#include <string.h>

// One slip is forgiven in this many letters.
enum { LETTERS_PER_SLIP = 3, LONGEST = 40 };

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

// Letters added, dropped, changed or exchanged with a neighbour. Their case does not count.
static size_t slips(const char *word, size_t length, const char *name) {
  size_t table[LONGEST + 1][LONGEST + 1], size = strnlen(name, LONGEST);
  for (size_t i = 0; i <= length; i++) {
    for (size_t j = 0; j <= size; j++) {
      table[i][j] = i + j;
      if (!i || !j)
        continue;
      size_t changed = table[i - 1][j - 1] + (tolower((unsigned char)word[i - 1]) != name[j - 1]);
      table[i][j] = least(changed, least(table[i - 1][j], table[i][j - 1]) + 1);
      if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
        table[i][j] = least(table[i][j], table[i - 2][j - 2] + 1);
    }
  }
  return table[length][size];
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
  size_t length = suggestion->length;
  if (length > LONGEST)
    return;
  size_t distance = slips(suggestion->word, length, name);
  // A part of a name, such as "cut", ranks after a single slip.
  if (length >= LETTERS_PER_SLIP && memmem(name, strlen(name), suggestion->word, length))
    distance = least(distance, 2);
  else if (distance * LETTERS_PER_SLIP > length)
    return;
  if (!suggestion->best || distance < suggestion->distance) {
    suggestion->best = name;
    suggestion->distance = distance;
  }
}
