#include "io/verilog/positions.h"

#include "io/stream/text.h"

// In either style of port list, a port's name is the last one that is in no further brackets.
static void list_ports(VerilogLexer lexer, const Model *module, Vec *names) {
  const char *start = lexer.source->content.at;
  Span name = {start, 0};
  verilog_lexer_move(&lexer, module->body);
  for (int64_t depth = 0; lexer.token.kind != TOKEN_END && !verilog_is(&lexer, ";");
       verilog_take(&lexer)) {
    if (!depth && verilog_is(&lexer, "(")) // Any list before this one held parameters.
      vec_clear(names);
    if (depth == 1 && verilog_at_name(&lexer))
      name = lexer.token.text;
    if (depth == 1 && (verilog_is(&lexer, ",") || verilog_is(&lexer, ")"))) {
      vec_append(names, (uint32_t[]){(uint32_t)(name.at - start), (uint32_t)name.size}, 2);
      name.size = 0;
    }
    if (lexer.token.kind == TOKEN_SYMBOL)
      depth += !!strchr("([{", *lexer.token.text.at) - !!strchr(")]}", *lexer.token.text.at);
  }
}

static Span pin_of_module(Reader *reader, const Model *module, uint32_t position) {
  Scope *scope = reader->source->scope;
  if (!reader->port_orders)
    reader->port_orders = NEW_ZEROED(scope, Vec, names_count(&reader->modules.names));
  Vec *names = &reader->port_orders[module - reader->modules.at];
  if (!names->scope) {
    *names = vec_new(scope);
    list_ports(reader->lexer, module, names);
  }
  if (position - 1 >= names->count / 2 || !names->at)
    return span_of("");
  return (Span){reader->source->content.at + names->at[2 * position - 2],
                names->at[2 * position - 1]};
}

Span verilog_pin_at(Reader *reader, const Model *module, uint32_t position) {
  const Calls *calls = builder_calls(&reader->builder);
  const Instance *instance = &calls->instances->at[calls->instances->count - 1];
  const BoxType *type = instance_type(calls->instances, instance);
  if (type->is_declared)
    return span_of(position <= type->known_pins ? names_text(&type->pin_names, position - 1) : "");
  // A design that is called like one of its cells says nothing of that cell.
  if (module && module != &reader->modules.at[reader->modules.top])
    return pin_of_module(reader, module, position);
  for (uint32_t i = 0; type->cell && i < type->cell->pin_count; i++) {
    if (type->cell->pins[i].position != position - 1)
      continue;
    if (verilog_is_first(reader, NOTICE_POSITIONS))
      warnings_add_at(reader->warnings, reader->source, calls_place(calls, instance),
                      "pins that are connected by position are taken in the library's order, which "
                      "need not be that of the cells' Verilog models: to be sure, include those");
    return span_of(type->cell->pins[i].name);
  }
  return span_of("");
}
