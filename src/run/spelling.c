#include "run/spelling.h"

#include <stdio.h>

// The bytes of the character that starts here, or 0 if it is not UTF-8. The second byte's range
// rules out long forms, surrogates and what lies beyond Unicode.
static size_t character_size(const unsigned char *at) {
  if (*at < 0x80)
    return 1;
  if (*at < 0xc2 || *at > 0xf4)
    return 0;
  size_t size = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
  unsigned least = *at == 0xe0 ? 0xa0 : *at == 0xf0 ? 0x90 : 0x80;
  unsigned most = *at == 0xed ? 0x9f : *at == 0xf4 ? 0x8f : 0xbf;
  for (size_t i = 1; i < size; i++, least = 0x80, most = 0xbf)
    if (at[i] < least || at[i] > most)
      return 0;
  return size;
}

size_t spell_as_utf8(const char *text, char *spelt, size_t size) {
  size_t length = 0;
  if (size)
    *spelt = '\0';
  for (size_t step; *text; text += step ? step : 1) {
    step = character_size((const unsigned char *)text);
    size_t room = length < size ? size - length : 0;
    char *end = room ? spelt + length : NULL;
    length += (size_t)(step ? snprintf(end, room, "%.*s", (int)step, text)
                            : snprintf(end, room, "\\x%02x", (unsigned char)*text));
  }
  return length;
}
