#include "io/liberty/syntax.h"

#include "io/nets/decimal.h"
#include "io/stream/text.h"

typedef struct {
  const Source *source;
  const char *at, *end;
  Statement *statements;
  size_t count, capacity;
  Vec open; // the groups that have not ended
} Parser;

// The others hold power and waveforms, which are most of a file.
static bool is_kept(Span group) {
  static const char *const kept[] = {"timing",
                                     "cell_rise",
                                     "cell_fall",
                                     "rise_transition",
                                     "fall_transition",
                                     "pin",
                                     "pg_pin",
                                     "bus",
                                     "bundle",
                                     "cell",
                                     "library",
                                     "type",
                                     "ff",
                                     "ff_bank",
                                     "rise_propagation",
                                     "latch",
                                     "memory",
                                     "latch_bank",
                                     "statetable",
                                     "fall_propagation",
                                     "lu_table_template",
                                     "leakage_power",
                                     "rise_constraint",
                                     "fall_constraint",
                                     "wire_load"};
  for (size_t i = 0; i < sizeof kept / sizeof *kept; i++)
    if (span_equals(group, kept[i]))
      return true;
  return false;
}

static bool at_comment(const char *at, const char *end) {
  return end - at >= 2 && at[0] == '/' && (at[1] == '*' || at[1] == '/');
}

// NULL if the comment does not end.
static const char *after_comment(const char *at, const char *end) {
  if (at[1] == '/')
    return line_end(at, end);
  const char *close = memmem(at + 2, (size_t)(end - at - 2), "*/", 2);
  return close ? close + 2 : NULL;
}

static void skip_comment(Parser *parser) {
  const char *after = after_comment(parser->at, parser->end);
  if (!after)
    source_fail_at(parser->source, parser->at, "this comment does not end");
  parser->at = after;
}

// The next character that counts, or NUL at the end.
static char peek(Parser *parser) {
  while (parser->at < parser->end) {
    if (is_space(*parser->at) || *parser->at == '\\')
      parser->at++;
    else if (at_comment(parser->at, parser->end))
      skip_comment(parser);
    else
      return *parser->at;
  }
  return '\0';
}

static _Noreturn void fail_expecting(Parser *parser, const char *expected) {
  if (!peek(parser))
    source_fail_at(parser->source, parser->at, "expected %s before the end of the file", expected);
  source_fail_at(parser->source, parser->at, "expected %s, not '%.*s'", expected,
                 QUOTED(span_between(parser->at, line_end(parser->at, parser->end))));
}

static Span read_string(Parser *parser) {
  const char *start = parser->at + 1, *close = parser->at;
  do
    close = memchr(close + 1, '"', (size_t)(parser->end - close - 1));
  while (close && close[-1] == '\\');
  if (!close)
    source_fail_at(parser->source, parser->at, "this string does not end");
  parser->at = close + 1;
  return span_between(start, close);
}

static Span read_name(Parser *parser) {
  const char *start = parser->at;
  while (parser->at < parser->end && (is_letter(*parser->at) || is_digit(*parser->at) ||
                                      *parser->at == '_' || *parser->at == '.'))
    parser->at++;
  return span_between(start, parser->at);
}

// Without quotes it may be a formula, and ends with its line if the semicolon is missing.
static Span read_simple_value(Parser *parser) {
  if (peek(parser) == '"')
    return read_string(parser);
  const char *start = parser->at, *last = start;
  for (bool continued = false; parser->at < parser->end; parser->at++) {
    char c = *parser->at;
    if (c == ';' || c == '}' || (c == '\n' && !continued) || at_comment(parser->at, parser->end))
      break;
    continued = c == '\\' || (continued && is_blank(c));
    if (!is_space(c) && c != '\\')
      last = parser->at + 1;
  }
  return span_between(start, last);
}

static Span read_list(Parser *parser) {
  const char *start = parser->at;
  for (size_t depth = 1; depth;) {
    char c = peek(parser);
    if (!c || c == '{' || c == '}')
      source_fail_at(parser->source, start, "this '(' has no ')'");
    if (c == '"')
      read_string(parser);
    else
      parser->at++;
    depth = depth + (c == '(') - (c == ')');
  }
  return span_between(start, parser->at - 1);
}

static void add_statement(Parser *parser, Span name, Span value) {
  parser->statements = scope_reserve(parser->source->scope, parser->statements, &parser->capacity,
                                     parser->count + 1, sizeof(Statement));
  parser->statements[parser->count++] = (Statement){name, value, 1};
}

static void read_statement(Parser *parser) {
  Span name = read_name(parser);
  if (!name.size)
    fail_expecting(parser, "an attribute or a group");
  char kind = peek(parser);
  if (kind != ':' && kind != '=' && kind != '(')
    fail_expecting(parser, "':' or '('");
  parser->at++;
  add_statement(parser, name, kind == '(' ? read_list(parser) : read_simple_value(parser));
  if (span_equals(name, "include_file"))
    source_fail_at(parser->source, name.at,
                   "include_file is not supported: put that file's text in its place");
  if (kind == '(' && peek(parser) == '{') {
    parser->at++;
    vec_push(&parser->open, (uint32_t)parser->count - 1);
  }
}

static void close_group(Parser *parser) {
  if (!parser->open.count)
    source_fail_at(parser->source, parser->at, "this '}' closes no group");
  parser->at++;
  uint32_t index = vec_pop(&parser->open);
  parser->statements[index].size = (uint32_t)parser->count - index;
  if (!is_kept(parser->statements[index].name))
    parser->count = index;
}

static Parser parser_new(const Source *source) {
  return (Parser){.source = source,
                  .at = source->content.at,
                  .end = span_end(source->content),
                  .open = vec_new(source->scope)};
}

bool liberty_detect(const Source *source) {
  Parser parser = parser_new(source);
  if (at_comment(parser.at, parser.end))
    return true;
  peek(&parser);
  return read_name(&parser).size && peek(&parser) && strchr("(:=", *parser.at);
}

static void read_next(Parser *parser) {
  char c = peek(parser);
  if (!c) {
    const Statement *group = &parser->statements[vec_top(&parser->open)];
    source_fail_at(parser->source, group->name.at, "the file ends inside this %.*s group",
                   QUOTED(group->name));
  }
  if (c == ';')
    parser->at++;
  else if (c == '}')
    close_group(parser);
  else
    read_statement(parser);
}

static void read_rest_of_group(Scope *scope, void *argument) {
  (void)scope;
  Parser *parser = argument;
  for (uint32_t depth = parser->open.count; parser->open.count >= depth;)
    read_next(parser);
}

// Quotes do not count here, since a lost one may be the fault.
static void skip_rest_of_group(Parser *parser, const char *start) {
  for (size_t depth = 1; depth; parser->at++) {
    char c = peek(parser);
    if (!c)
      source_fail_at(parser->source, start, "the file ends inside this cell group");
    depth = depth + (c == '{') - (c == '}');
  }
}

static void read_cell_group(Parser *parser, FaultyCells *faulty) {
  uint32_t depth = parser->open.count, index = vec_top(&parser->open);
  const char *start = parser->at;
  if (faulty_cells_try(faulty, liberty_word(&parser->statements[index]), read_rest_of_group,
                       parser))
    return;
  parser->at = start;
  parser->open.count = depth - 1;
  parser->count = index;
  skip_rest_of_group(parser, start);
}

const Statement *liberty_parse(FaultyCells *faulty) {
  Parser parser = parser_new(&faulty->source);
  add_statement(&parser, span_of(""), span_of(""));
  while (peek(&parser) || parser.open.count) {
    read_next(&parser);
    if (parser.open.count && span_equals(parser.statements[vec_top(&parser.open)].name, "cell"))
      read_cell_group(&parser, faulty);
  }
  parser.statements->size = (uint32_t)parser.count;
  return parser.statements;
}

const Statement *liberty_find(const Statement *group, const char *name) {
  const Statement *found = NULL;
  size_t size = strlen(name);
  if (group)
    FOR_MEMBERS(member, group) {
      if (member->name.size == size && memcmp(member->name.at, name, size) == 0)
        found = member;
    }
  return found;
}

static bool is_separator(char c) {
  return is_space(c) || c == ',' || c == '"' || c == '\\';
}

Span liberty_next_word(Span *list) {
  const char *at = list->at, *end = span_end(*list);
  while (at < end && (is_separator(*at) || at_comment(at, end))) {
    const char *after = is_separator(*at) ? at + 1 : after_comment(at, end);
    at = after ? after : end;
  }
  const char *start = at;
  while (at < end && !is_separator(*at) && !at_comment(at, end))
    at++;
  *list = span_between(at, end);
  return span_between(start, at);
}

Span liberty_word(const Statement *statement) {
  Span list = statement ? statement->value : span_of("");
  return liberty_next_word(&list);
}

double liberty_number(const Source *source, const Statement *group, const char *name,
                      double otherwise) {
  const Statement *member = liberty_find(group, name);
  return member ? decimal_read(source, member->value) : otherwise;
}

bool liberty_is_true(const Statement *group, const char *name) {
  return span_is(liberty_word(liberty_find(group, name)), "true");
}
