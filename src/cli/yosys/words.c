#include "cli/yosys/words.h"

#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

static const char SPACE[] = " \t\r\n";

void words_add(Words *words, const char *word) {
  words->at = allocated(reallocarray(words->at, (size_t)words->count + 1, sizeof *words->at));
  words->at[words->count++] = format_text("%s", word);
}

void words_append(Words *words, const Words *more) {
  for (int i = 0; i < more->count; i++)
    words_add(words, more->at[i]);
}

void words_free(Words *words) {
  for (int i = 0; i < words->count; i++)
    free(words->at[i]);
  free(words->at);
  *words = (Words){0};
}

static bool ends_command(char c, Quoting quoting) {
  return !c || (quoting == QUOTING_ABC && c == ';');
}

static bool is_escape(const char *at, char quote) {
  return *at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\", at[1])));
}

// Returns where the word ends, or NULL if a quote is left open.
static const char *copy_word(const char *at, Quoting quoting, char *word) {
  char quote = '\0';
  for (; *at && (quote || !(ends_command(*at, quoting) || strchr(SPACE, *at))); at++) {
    if (quoting == QUOTING_SHELL && is_escape(at, quote))
      *word++ = *++at;
    else if (*at == quote)
      quote = '\0';
    else if (!quote && (*at == '"' || (*at == '\'' && quoting == QUOTING_SHELL)))
      quote = *at;
    else
      *word++ = *at;
  }
  *word = '\0';
  return quote ? NULL : at;
}

Words words_split(const char **text, Quoting quoting, const char *origin) {
  Words words = {0};
  char *word = allocated(malloc(strlen(*text) + 1));
  const char *at = *text;
  while (!ends_command(*(at += strspn(at, SPACE)), quoting)) {
    if (quoting == QUOTING_ABC && *at == '#') {
      at += strlen(at);
      break;
    }
    at = copy_word(at, quoting, word);
    if (!at)
      die(EXIT_USAGE, "%s has a quote that is not closed", origin);
    words_add(&words, word);
  }
  free(word);
  *text = at + (*at != '\0');
  return words;
}
