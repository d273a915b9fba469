#include "io/blif/models.h"

#include "io/blif/lexer.h"
#include "io/stream/text.h"

bool blif_is_annotation(Span word) {
  static const char *const starts[] = {
      ".and_gate_delay", ".area",   ".attr", ".clock_event", ".cname", ".cycle", ".default_",
      ".delay",          ".input_", ".max_", ".output_",     ".param", ".wire"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (span_starts(word, starts[i]))
      return true;
  return false;
}

static void note_directive(Hierarchy *models, Model *open, BlifLexer *lexer, Span word) {
  if (span_is(word, ".subckt") || span_is(word, ".gate"))
    hierarchy_add_call(models, blif_word(lexer));
  open->is_box |= span_is(word, ".blackbox");
}

Hierarchy blif_find_models(const Source *source, const ReadOptions *options, Warnings *warnings) {
  Hierarchy models = hierarchy_new(source, "model");
  BlifLexer lexer = {source->content.at, span_end(source->content)};
  Model *open = NULL;
  bool in_exdc = false, warned = false;
  for (Span word; (word = blif_first_word(&lexer)).size;) {
    if (span_is(word, ".model")) {
      Span name = blif_word(&lexer);
      blif_skip_line(&lexer);
      open = hierarchy_add_model(&models, name, lexer.at);
      in_exdc = false;
      continue;
    }
    bool is_stray = !open && blif_is_annotation(word);
    if (!models.at && !is_stray)
      open = hierarchy_add_model(&models, (Span){word.at, 0}, word.at);
    if (span_is(word, ".end") || span_is(word, ".exdc")) {
      in_exdc = span_is(word, ".exdc");
      if (in_exdc && open)
        open->dont_cares.at = lexer.at;
      open = NULL;
    } else if (!open && !in_exdc && !is_stray) {
      source_fail_at(source, word.at, "'%.*s' comes after .end", QUOTED(word));
    } else if (open && *word.at == '.') {
      note_directive(&models, open, &lexer, word);
    }
    if (in_exdc && !warned && !options->dont_cares)
      warnings_add(warnings, "%s:%zu: the don't-care network (.exdc) is left out", source->name,
                   source_line_at(source, word.at));
    warned |= in_exdc;
    blif_skip_line(&lexer);
    if (open)
      open->body = span_between(open->body.at, lexer.at);
    Span *free = in_exdc ? &models.at[names_count(&models.names) - 1].dont_cares : NULL;
    if (free && free->at)
      *free = span_between(free->at, lexer.at);
  }
  hierarchy_settle(&models, options);
  return models;
}
