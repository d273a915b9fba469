#include "io/verilog/survey.h"

#include "io/stream/text.h"
#include "io/verilog/fragments.h"
#include "io/verilog/marks.h"

void verilog_skip_past(VerilogLexer *lexer, const char *keyword) {
  while (lexer->token.kind != TOKEN_END && !verilog_is(lexer, keyword))
    verilog_take(lexer);
  verilog_expect(lexer, keyword);
}

static bool is_zero(Span number) {
  return number.size && span_end(number)[-1] == '0' &&
         (number.size == 1 || is_letter(span_end(number)[-2]));
}

static void read_marks(const VerilogLexer *at_module, Model *model) {
  if (!at_module->token.attributes)
    return;
  model->is_kept = verilog_has_keep_attribute(at_module, at_module->token);
  VerilogLexer lexer = verilog_attribute_lexer(at_module, at_module->token);
  while (lexer.token.kind != TOKEN_END) {
    Span name = verilog_take(&lexer).text;
    if (verilog_accept(&lexer, "=") && is_zero(verilog_take(&lexer).text))
      continue;
    model->is_box |= span_equals(name, "blackbox") || span_equals(name, "black_box") ||
                     span_equals(name, "syn_black_box");
    if (span_equals(name, "top"))
      model->rank = RANK_MARKED;
  }
}

static bool at_any(const VerilogLexer *lexer, const char *const *words) {
  while (*words && !verilog_is(lexer, *words))
    words++;
  return *words;
}

// Goes to the next semicolon or the end of a block, and returns whether logic lay in between.
static bool survey_statement(Hierarchy *modules, VerilogLexer *lexer) {
  static const char *const constants[] = {"parameter", "localparam", NULL};
  static const char *const declarations[] = {"input", "output", "inout", "wire", "reg", ";", NULL};
  Model *model = &modules->at[names_count(&modules->names) - 1];
  model->has_parameters |= verilog_is(lexer, "parameter");
  if (verilog_accept(lexer, "specify")) {
    model->is_for_simulation = true;
    verilog_skip_past(lexer, "endspecify");
    return false;
  }
  bool is_constant = at_any(lexer, constants);
  bool has_logic = !is_constant && !at_any(lexer, declarations);
  Span type = lexer->token.text;
  bool is_call = lexer->token.kind == TOKEN_ESCAPED ||
                 (lexer->token.kind == TOKEN_WORD && !verilog_is_keyword(type));
  if (is_call) {
    verilog_take(lexer);
    is_call = verilog_at_name(lexer) || verilog_is(lexer, "#") || verilog_is(lexer, "(");
  }
  if (is_call)
    hierarchy_add_call(modules, type);
  for (int64_t depth = 0; lexer->token.kind != TOKEN_END && !verilog_is(lexer, "endmodule");) {
    if (verilog_accept(lexer, ";") || verilog_accept(lexer, "end"))
      break;
    depth += verilog_is(lexer, "(") - verilog_is(lexer, ")");
    has_logic |= !is_constant && verilog_is(lexer, "=");
    if (is_call && !depth && verilog_is(lexer, ","))
      hierarchy_add_call(modules, type);
    verilog_take(lexer);
  }
  return has_logic;
}

static Model *begin_module(Hierarchy *modules, VerilogLexer *lexer) {
  VerilogLexer first = *lexer;
  if (!verilog_accept(lexer, "primitive") && !verilog_accept(lexer, "macromodule"))
    verilog_expect(lexer, "module");
  Model *model =
      hierarchy_add_model(modules, verilog_take_name(lexer),
                          first.token.attributes ? first.token.attributes : first.token.text.at);
  read_marks(&first, model);
  return model;
}

static const Model *survey_module(Hierarchy *modules, VerilogLexer *lexer, bool is_among_cells) {
  bool is_primitive = verilog_is(lexer, "primitive"), has_logic = false;
  const char *closer = is_primitive ? "endprimitive" : "endmodule";
  Model *model = begin_module(modules, lexer);
  model->is_for_simulation = is_among_cells;
  model->has_parameters = verilog_is(lexer, "#");
  verilog_skip_past(lexer, ";");
  while (lexer->token.kind != TOKEN_END && !verilog_is(lexer, closer)) {
    if (is_primitive)
      verilog_take(lexer);
    else
      has_logic |= survey_statement(modules, lexer);
  }
  model->body = span_between(model->body.at, span_end(lexer->token.text));
  verilog_expect(lexer, closer);
  model->is_box |= !has_logic && !is_primitive;
  model->rank = is_primitive ? RANK_UNLIKELY : model->rank;
  return model;
}

// Whether `celldefine holds after this text, which lies between modules.
static bool defines_cells(Span gap, bool before) {
  while (gap.size) {
    Span part = fragment_take(&gap).text;
    before = span_is(part, "`celldefine") || (before && !span_is(part, "`endcelldefine"));
  }
  return before;
}

// The models of cells are built on primitives, whether or not they are marked.
static void survey_modules(Hierarchy *modules, VerilogLexer *lexer) {
  bool is_among_cells = false, has_primitives = false;
  for (const char *done = lexer->source->content.at; lexer->token.kind != TOKEN_END;) {
    if (verilog_accept(lexer, ";"))
      continue;
    has_primitives |= verilog_is(lexer, "primitive");
    is_among_cells = defines_cells(span_between(done, lexer->token.text.at), is_among_cells);
    done = span_end(survey_module(modules, lexer, is_among_cells)->body);
  }
  for (uint32_t i = 0; has_primitives && i < names_count(&modules->names); i++)
    modules->at[i].is_for_simulation = true;
}

// Saves going through most large files twice.
static bool has_one_module(const VerilogLexer *lexer) {
  if (lexer->any_case)
    return false;
  const char *closer =
      memmem(lexer->at, (size_t)(lexer->end - lexer->at), "endmodule", strlen("endmodule"));
  if (!closer)
    return true;
  for (closer += strlen("endmodule"); closer < lexer->end && is_space(*closer);)
    closer++;
  return closer == lexer->end && verilog_is(lexer, "module");
}

Hierarchy verilog_find_modules(VerilogLexer lexer, const ReadOptions *options) {
  Hierarchy modules = hierarchy_new(lexer.source, "module");
  if (has_one_module(&lexer)) {
    Model *model = begin_module(&modules, &lexer);
    model->body = span_between(model->body.at, lexer.end);
  } else {
    survey_modules(&modules, &lexer);
  }
  hierarchy_settle(&modules, options);
  return modules;
}
