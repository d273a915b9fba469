// Pairing the inputs of a pattern file with those of a netlist.
#include "io/patterns/pattern_file.h"

bool logic_has_input_names(const Netlist *netlist) {
  for (uint32_t input = 0; input < netlist->logic->inputs.count; input++)
    if (*logic_input_name(netlist, input))
      return true;
  return false;
}

// Inputs that share a name pair up in order. So do those without one, if there are equally many.
static void pair_by_name(Scope *scope, const PatternFile *file, const Netlist *netlist,
                         uint32_t *partners) {
  uint32_t inputs = netlist->logic->inputs.count,
           *next = NEW_ARRAY(scope, uint32_t, file->names.count);
  NameTable table = names_new(scope);
  Vec first = vec_new(scope);
  int64_t spare_unnamed = 0;
  for (uint32_t input = file->names.count; input-- > 0;) {
    uint32_t offset = file->names.at[input];
    uint32_t number = names_add(&table, span_of(offset ? file->pool.bytes + offset : ""));
    vec_extend(&first, (size_t)number + 1, NOT_FOUND);
    next[input] = first.at[number];
    first.at[number] = input;
    spare_unnamed += !offset;
  }
  for (uint32_t input = 0; input < inputs; input++)
    spare_unnamed -= !*logic_input_name(netlist, input);
  for (uint32_t input = 0; input < inputs; input++) {
    const char *name = logic_input_name(netlist, input);
    uint32_t number = *name || !spare_unnamed ? names_find(&table, span_of(name)) : NOT_FOUND;
    partners[input] = number == NOT_FOUND ? NOT_FOUND : first.at[number];
    if (partners[input] != NOT_FOUND)
      first.at[number] = next[partners[input]];
  }
}

PatternMatch pattern_file_match(Scope *scope, const PatternFile *file, const Netlist *netlist) {
  uint32_t inputs = netlist->logic->inputs.count;
  PatternMatch match = {.by_name = file->names.count && logic_has_input_names(netlist)};
  if (!match.by_name && file->patterns->inputs != inputs)
    scope_fail(scope, STATUS_BAD_INPUT,
               "%s: the patterns are for %u inputs and latches, but the netlist has %u, and %s has "
               "no names to match them by",
               file->name, file->patterns->inputs, inputs,
               file->names.count ? "the netlist" : "the file");
  Scope *work = scope_child(scope);
  uint32_t *partners = NEW_ARRAY(work, uint32_t, inputs);
  for (uint32_t input = 0; input < inputs; input++)
    partners[input] = input;
  if (match.by_name)
    pair_by_name(work, file, netlist, partners);
  for (uint32_t input = 0; input < inputs; input++)
    match.matched += partners[input] != NOT_FOUND;
  if (inputs && !match.matched)
    scope_fail(scope, STATUS_BAD_INPUT,
               "%s: none of its %u input names is in the netlist; is it for another design?",
               file->name, file->patterns->inputs);
  match.patterns = patterns_rewire(scope, file->patterns, partners, inputs);
  scope_release(work);
  return match;
}
