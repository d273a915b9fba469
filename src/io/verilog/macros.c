#include "io/verilog/macros.h"

#include "io/nets/scratch.h"
#include "io/stream/limits.h"
#include "io/verilog/fragments.h"

// What the tables of a definition take, so that the budget bounds their memory too.
enum { PARAMETER_TABLE_BYTES = 1024 };

typedef struct Macro {
  uint32_t body; // in `texts`; 0 once it is undefined
  bool has_arguments;
  NameTable parameters;
  Vec defaults; // per parameter: in `texts`, or 0
} Macro;

Macros macros_new(const Source *file) {
  Scope *scope = file->scope;
  return (Macros){.file = file,
                  .budget = EXPANSION_LIMIT,
                  .names = names_new(scope),
                  .texts = pool_new(scope),
                  .arguments = pool_new(scope),
                  .argument_offsets = vec_new(scope),
                  .text = sink_to_memory(scope)};
}

void macros_spend(Macros *macros, size_t bytes) {
  if ((macros->budget -= (int64_t)bytes) < 0)
    source_fail_at(macros->file, macros->at,
                   "macros and includes expand to more than the limit of %d MiB and %d times the "
                   "size of the files",
                   EXPANSION_LIMIT >> 20, EXPANSION_PER_BYTE);
}

static void put_on_one_line(Sink *sink, Fragment fragment) {
  bool is_gap = fragment.kind == FRAGMENT_CONTINUATION || span_starts(fragment.text, "//");
  for (size_t i = 0; i < fragment.text.size; i++)
    sink_char(sink, *(is_gap || fragment.text.at[i] == '\n' ? " " : fragment.text.at + i));
}

// An escaped name ends with a blank, which has to stay.
static Span trimmed(Span text) {
  while (text.size && is_blank(*text.at))
    text = span_between(text.at + 1, span_end(text));
  const char *end = text.at;
  for (Span rest = text; rest.size;) {
    Fragment next = fragment_take(&rest);
    end = is_blank(*next.text.at) ? end : rest.at + (next.kind == FRAGMENT_ESCAPED && rest.size);
  }
  return span_between(text.at, end);
}

static Span take_body(Macros *macros, Span *text) {
  sink_clear(macros->text);
  while (text->size && *text->at != '\n') {
    Fragment next = fragment_take(text);
    put_on_one_line(macros->text, next);
    if (span_starts(next.text, "//") && span_end(next.text)[-1] == '\\' && text->size)
      fragment_take(text);
  }
  sink_char(macros->text, ' ');
  return trimmed(sink_content(macros->text));
}

// Up to a comma or a closing parenthesis that is in no brackets.
static Span take_argument(Macros *macros, Span name, Span *text) {
  sink_clear(macros->text);
  for (size_t depth = 0;;) {
    if (!text->size)
      source_fail_at(macros->file, macros->at, "the arguments of `%.*s have no ')'", QUOTED(name));
    char c = *text->at;
    if (!depth && (c == ',' || c == ')'))
      return trimmed(sink_content(macros->text));
    depth += c == '(' || c == '[' || c == '{';
    depth -= depth && (c == ')' || c == ']' || c == '}');
    put_on_one_line(macros->text, fragment_take(text));
  }
}

static void take_parameters(Macros *macros, Macro *macro, Span name, Span *text) {
  macros_spend(macros, PARAMETER_TABLE_BYTES);
  if (fragment_accept(text, ')'))
    return;
  do {
    Span parameter = fragment_take_word(text);
    if (!parameter.size || names_add(&macro->parameters, parameter) != macro->defaults.count)
      source_fail_at(macros->file, macros->at, "each argument of `%.*s needs a name of its own",
                     QUOTED(name));
    bool has_default = fragment_accept(text, '=');
    vec_push(&macro->defaults,
             has_default ? pool_add(&macros->texts, take_argument(macros, name, text)) : 0);
  } while (fragment_accept(text, ','));
  if (!fragment_accept(text, ')'))
    source_fail_at(macros->file, macros->at, "the arguments of `%.*s have no ')'", QUOTED(name));
}

void macros_define(Macros *macros, Span *text) {
  Scope *scope = macros->texts.scope;
  Span name = fragment_take_word(text);
  if (!name.size)
    source_fail_at(macros->file, macros->at, "expected a name after `define");
  Macro macro = {.parameters = names_new(scope), .defaults = vec_new(scope)};
  macro.has_arguments = span_starts(*text, "(") && fragment_accept(text, '(');
  if (macro.has_arguments)
    take_parameters(macros, &macro, name, text);
  macro.body = pool_add(&macros->texts, take_body(macros, text));
  uint32_t number = names_add(&macros->names, name);
  macros->macros =
      scope_reserve(scope, macros->macros, &macros->capacity, (size_t)number + 1, sizeof macro);
  macros->macros[number] = macro;
}

void macros_skip_definition(Macros *macros, Span *text) {
  take_body(macros, text);
}

void macros_undefine(Macros *macros, Span name) {
  uint32_t number = names_find(&macros->names, name);
  if (number != NOT_FOUND)
    macros->macros[number].body = 0;
}

void macros_undefine_all(Macros *macros) {
  macros_spend(macros, names_count(&macros->names));
  for (uint32_t i = 0; i < names_count(&macros->names); i++)
    macros->macros[i].body = 0;
}

const Macro *macros_find(const Macros *macros, Span name) {
  uint32_t number = names_find(&macros->names, name);
  return number != NOT_FOUND && macros->macros[number].body ? &macros->macros[number] : NULL;
}

bool macro_has_arguments(const Macro *macro) {
  return macro->has_arguments;
}

static void add_argument(Macros *macros, const Macro *macro, Span text) {
  uint32_t number = macros->argument_offsets.count;
  if (!text.size && number < macro->defaults.count && macro->defaults.at[number])
    text = span_of(macros->texts.bytes + macro->defaults.at[number]);
  macros_spend(macros, text.size + 1);
  vec_push(&macros->argument_offsets, pool_add(&macros->arguments, text));
}

static void take_arguments(Macros *macros, const Macro *macro, Span name, Span *text) {
  const Vec *given = &macros->argument_offsets, *defaults = &macro->defaults;
  while (fragment_accept(text, '\n'))
    continue;
  if (!fragment_accept(text, '('))
    source_fail_at(macros->file, macros->at, "expected the arguments of `%.*s", QUOTED(name));
  macros->arguments.size = 1;
  vec_clear(&macros->argument_offsets);
  if (defaults->count || !fragment_accept(text, ')')) {
    do
      add_argument(macros, macro, take_argument(macros, name, text));
    while (*fragment_take(text).text.at == ',');
  }
  while (given->count < defaults->count && defaults->at[given->count])
    add_argument(macros, macro, span_of(""));
  if (given->count != defaults->count)
    source_fail_at(macros->file, macros->at, "`%.*s takes %u arguments, not %u", QUOTED(name),
                   defaults->count, given->count);
}

Span macros_substitute(Macros *macros, Span name, Span *text) {
  const Macro *macro = macros_find(macros, name);
  if (macro->has_arguments)
    take_arguments(macros, macro, name, text);
  sink_clear(macros->text);
  for (Span body = span_of(macros->texts.bytes + macro->body); body.size;) {
    Span part = fragment_take(&body).text;
    uint32_t argument = names_find(&macro->parameters, part);
    macros_spend(macros, part.size);
    if (argument != NOT_FOUND) {
      part = span_of(macros->arguments.bytes + macros->argument_offsets.at[argument]);
      macros_spend(macros, part.size);
    } else if (span_equals(part, "``") || span_equals(part, "`\"")) {
      part = span_of(part.at[1] == '"' ? "\"" : "");
    }
    sink_write(macros->text, part.at, part.size);
  }
  return sink_content(macros->text);
}
