#include "io/verilog/preprocessor.h"

#include "io/stream/limits.h"
#include "io/verilog/fragments.h"
#include "io/verilog/includes.h"
#include "io/verilog/lexer.h"

// Starting on a text takes about as long as this many bytes of it.
enum { FRAME_BYTES = 32 };

// A file, or a macro's body, that is being read.
typedef struct {
  Span rest;
  char *body;         // of a macro, which the frame owns; else NULL
  const Source *file; // the innermost
  const char *at;     // the last directive in that file
  // Of a file: a place whose line is known, and the conditionals that were open before the file.
  const char *counted;
  uint32_t line, outer_conditionals;
} Frame;

typedef struct {
  enum { TAKEN, WAITING, PASSED } branch; // PASSED also within a branch that is not taken
  bool has_else;
  const char *at;
} Conditional;

typedef struct {
  Scope *scope;
  Warnings *warnings;
  Macros macros;
  Includes includes;
  Frame *frames;
  Conditional *conditionals;
  uint32_t depth, conditional_count;
  Sink *result;
  SourcePart *parts;
  size_t part_count, part_capacity;
  bool has_warned;
} Preprocessor;

static Frame *top(const Preprocessor *self) {
  return &self->frames[self->depth - 1];
}

static Frame *innermost_file(const Preprocessor *self) {
  Frame *frame = top(self);
  while (frame->body)
    frame--;
  return frame;
}

static bool is_taken(const Preprocessor *self) {
  return !self->conditional_count ||
         self->conditionals[self->conditional_count - 1].branch == TAKEN;
}

// Takes text off the top frame, up to `end`. What is not copied leaves its line ends.
static void pass(Preprocessor *self, const char *end, bool copies) {
  Span *rest = &top(self)->rest, passed = span_between(rest->at, end);
  if (sink_content(self->result).size + passed.size > FILE_SIZE_LIMIT)
    source_fail(self->frames->file, 0, "larger than the limit of %d MiB after preprocessing",
                FILE_SIZE_LIMIT >> 20);
  if (copies)
    sink_write(self->result, passed.at, passed.size);
  for (size_t i = 0; !copies && i < passed.size; i++)
    if (passed.at[i] == '\n')
      sink_char(self->result, '\n');
  *rest = span_between(end, span_end(*rest));
}

// Notes that what follows comes from the innermost file.
static void begin_part(Preprocessor *self) {
  Frame *frame = innermost_file(self);
  for (; frame->counted < frame->rest.at; frame->counted++)
    frame->line += *frame->counted == '\n';
  sink_char(self->result, '\n');
  self->parts = scope_reserve(self->scope, self->parts, &self->part_capacity, self->part_count + 1,
                              sizeof(SourcePart));
  self->parts[self->part_count++] =
      (SourcePart){sink_content(self->result).size, frame->file->name, frame->line};
}

static void push(Preprocessor *self, Frame frame) {
  if (self->depth > NESTING_LIMIT)
    source_fail_at(self->macros.file, self->macros.at,
                   "macros and includes nest deeper than the limit of %d: does one use itself?",
                   NESTING_LIMIT);
  macros_spend(&self->macros, FRAME_BYTES);
  self->frames[self->depth++] = frame;
}

static void push_file(Preprocessor *self, const Source *file) {
  macros_spend(&self->macros, file->content.size);
  push(self, (Frame){file->content, NULL, file, file->content.at, file->content.at, 1,
                     self->conditional_count});
}

static void pop(Preprocessor *self) {
  Frame frame = self->frames[--self->depth];
  scope_free(frame.body);
  if (frame.body)
    return;
  if (self->conditional_count > frame.outer_conditionals)
    source_fail_at(frame.file, self->conditionals[self->conditional_count - 1].at,
                   "this conditional has no `endif");
  if (self->depth)
    begin_part(self);
}

static Span take_name(const Preprocessor *self, Span directive, Span *rest) {
  Span name = fragment_take_word(rest);
  if (!name.size)
    source_fail_at(self->macros.file, self->macros.at, "expected a macro's name after `%.*s",
                   QUOTED(directive));
  return name;
}

// No option defines macros, and a result cannot have both branches, so the user should know.
static bool test(Preprocessor *self, Span directive, Span name) {
  bool is_defined = macros_find(&self->macros, name), negated = span_equals(directive, "ifndef");
  if (!is_defined && !negated && !self->has_warned)
    warnings_add_at(self->warnings, self->macros.file, self->macros.at,
                    "`%.*s is not defined, so what depends on it is left out", QUOTED(name));
  self->has_warned |= !is_defined && !negated;
  return is_defined != negated;
}

static void open_conditional(Preprocessor *self, Span directive, Span *rest) {
  Span name = take_name(self, directive, rest);
  if (self->conditional_count == NESTING_LIMIT)
    source_fail_at(self->macros.file, self->macros.at,
                   "conditionals nest deeper than the limit of %d", NESTING_LIMIT);
  Conditional opened = {PASSED, false, self->macros.at};
  if (is_taken(self))
    opened.branch = test(self, directive, name) ? TAKEN : WAITING;
  self->conditionals[self->conditional_count++] = opened;
}

static void end_branch(Preprocessor *self, Span directive, Span *rest) {
  if (self->conditional_count == innermost_file(self)->outer_conditionals)
    source_fail_at(self->macros.file, self->macros.at, "this `%.*s has no `ifdef or `ifndef",
                   QUOTED(directive));
  Conditional *open = &self->conditionals[self->conditional_count - 1];
  if (span_equals(directive, "endif")) {
    self->conditional_count--;
    return;
  }
  if (open->has_else)
    source_fail_at(self->macros.file, self->macros.at, "this `%.*s comes after the `else",
                   QUOTED(directive));
  open->has_else = span_equals(directive, "else");
  Span name = open->has_else ? directive : take_name(self, directive, rest);
  if (open->branch != WAITING)
    open->branch = PASSED;
  else if (open->has_else || test(self, directive, name))
    open->branch = TAKEN;
}

// Returns false unless the directive is one that has no text to stand for it.
static bool carry_out(Preprocessor *self, Span directive, Span *rest) {
  if (span_equals(directive, "ifdef") || span_equals(directive, "ifndef"))
    open_conditional(self, directive, rest);
  else if (span_equals(directive, "elsif") || span_equals(directive, "else") ||
           span_equals(directive, "endif"))
    end_branch(self, directive, rest);
  else if (span_equals(directive, "define"))
    (is_taken(self) ? macros_define : macros_skip_definition)(&self->macros, rest);
  else if (!is_taken(self))
    return true;
  else if (span_equals(directive, "undef"))
    macros_undefine(&self->macros, take_name(self, directive, rest));
  else if (span_equals(directive, "undefineall"))
    macros_undefine_all(&self->macros);
  else
    return false;
  return true;
}

static void include(Preprocessor *self, Span rest) {
  Span text = rest, *from = &rest;
  if (fragment_accept(&rest, '`')) {
    Span name = fragment_take_word(&rest);
    text = macros_find(&self->macros, name) ? macros_substitute(&self->macros, name, &rest)
                                            : span_of("");
    from = &text;
  }
  const char *close = fragment_accept(from, '"') ? memchr(from->at, '"', from->size) : NULL;
  if (!close || line_end(from->at, close) != close)
    source_fail_at(self->macros.file, self->macros.at,
                   "expected a file's name in quotes after `include");
  const Source *file = includes_open(&self->includes, &self->macros, span_between(from->at, close));
  pass(self, from == &rest ? close + 1 : rest.at, false);
  push_file(self, file);
  begin_part(self);
}

static void expand(Preprocessor *self, Span name, Span rest) {
  // A macro may stand for another's name, whose arguments then follow the first.
  Frame *outer = top(self);
  bool has_arguments = macro_has_arguments(macros_find(&self->macros, name));
  pass(self, rest.at, false);
  while (has_arguments && outer->body && !outer->rest.size)
    outer--;
  rest = outer->rest;
  Span body = macros_substitute(&self->macros, name, &rest);
  while (top(self) != outer)
    pop(self);
  pass(self, rest.at, false);
  char *copy = COPY_ARRAY(self->scope, body.at, body.size);
  push(self, (Frame){{copy, body.size}, copy, outer->file, .at = outer->at});
}

static void read_directive(Preprocessor *self) {
  Frame *frame = top(self);
  Span rest = frame->rest, whole = fragment_take(&rest).text;
  Span name = span_between(whole.at + 1, span_end(whole));
  frame->at = frame->body ? frame->at : whole.at;
  self->macros.file = frame->file;
  self->macros.at = frame->at;
  if (carry_out(self, name, &rest))
    pass(self, rest.at, false);
  else if (span_equals(name, "include"))
    include(self, rest);
  else if (macros_find(&self->macros, name))
    expand(self, name, rest);
  else if (verilog_directive_kind(whole) != DIRECTIVE_OTHER)
    pass(self, rest.at, true);
  else
    source_fail_at(frame->file, frame->at,
                   "'%.*s' is neither a macro that is defined nor a directive that is supported",
                   QUOTED(whole));
}

// The next directive, or the end.
static const char *find_directive(const Source *file, Span text) {
  for (const char *end = span_end(text); text.size && *text.at != '`';) {
    if (*text.at != '/' && *text.at != '"' && *text.at != '\\') {
      text = span_between(text.at + 1, end);
      continue;
    }
    Span passed = fragment_take(&text).text;
    // It would go on in the file that includes this one.
    if (file && span_starts(passed, "/*") && (passed.size < 4 || memcmp(text.at - 2, "*/", 2) != 0))
      source_fail_at(file, passed.at, "this comment is never closed");
  }
  return text.at;
}

// Most netlists have no directives but a `timescale, and are spared the copy.
static bool needs_preprocessing(Span text) {
  const char *end = span_end(text);
  for (const char *at; (at = memchr(text.at, '`', text.size));) {
    text = span_between(at, end);
    if (verilog_directive_kind(fragment_take(&text).text) == DIRECTIVE_OTHER)
      return true;
  }
  return false;
}

Source verilog_preprocess(const Source *source, Warnings *warnings) {
  if (!needs_preprocessing(source->content))
    return *source;
  Scope *scope = source->scope;
  Preprocessor self = {.scope = scope,
                       .warnings = warnings,
                       .macros = macros_new(source),
                       .includes.identities = names_new(scope),
                       .frames = NEW_ARRAY(scope, Frame, NESTING_LIMIT + 1),
                       .conditionals = NEW_ARRAY(scope, Conditional, NESTING_LIMIT),
                       .result = sink_to_memory(scope)};
  self.macros.budget += (int64_t)source->content.size * EXPANSION_PER_BYTE;
  Span predefined = span_of("SYNTHESIS 1");
  macros_define(&self.macros, &predefined);
  for (push_file(&self, source); self.depth;) {
    const Frame *frame = top(&self);
    pass(&self, find_directive(frame->body ? NULL : frame->file, frame->rest), is_taken(&self));
    if (frame->rest.size)
      read_directive(&self);
    else
      pop(&self);
  }
  Source result = *source;
  result.content = sink_content(self.result);
  result.parts = self.parts;
  result.part_count = self.part_count;
  return result;
}
