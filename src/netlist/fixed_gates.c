#include "netlist/fixed_gates.h"

#include <string.h>

enum { DEEPEST_FORMULA = 8 };

// A formula is in postfix notation. '?' takes the values for 0 and for 1, and then the selector.
static const FixedGate GATES[] = {{BUFFER_TYPE, "A", "Y", "A", "buf"},
                                  {"$_NOT_", "A", "Y", "A~", "not"},
                                  {"$_AND_", "AB", "Y", "AB&", "and"},
                                  {"$_NAND_", "AB", "Y", "AB&~", "nand"},
                                  {"$_OR_", "AB", "Y", "AB|", "or"},
                                  {"$_NOR_", "AB", "Y", "AB|~", "nor"},
                                  {"$_XOR_", "AB", "Y", "AB^", "xor"},
                                  {"$_XNOR_", "AB", "Y", "AB^~", "xnor"},
                                  {"$_ANDNOT_", "AB", "Y", "AB~&", NULL},
                                  {"$_ORNOT_", "AB", "Y", "AB~|", NULL},
                                  {"$_MUX_", "ABS", "Y", "ABS?", NULL},
                                  {"$_NMUX_", "ABS", "Y", "ABS?~", NULL},
                                  {"$_AOI3_", "ABC", "Y", "AB&C|~", NULL},
                                  {"$_OAI3_", "ABC", "Y", "AB|C&~", NULL},
                                  {"$_AOI4_", "ABCD", "Y", "AB&CD&|~", NULL},
                                  {"$_OAI4_", "ABCD", "Y", "AB|CD|&~", NULL},
                                  {"$_MUX4_", "ABCDST", "Y", "ABS?CDS?T?", NULL},
                                  {"$_MUX8_", "ABCDEFGHSTU", "Y", "ABS?CDS?T?EFS?GHS?T?U?", NULL},
                                  {"$_MUX16_", "ABCDEFGHIJKLMNOPSTUV", "Y",
                                   "ABS?CDS?T?EFS?GHS?T?U?IJS?KLS?T?MNS?OPS?T?U?V?", NULL},
                                  {"$lut", "A", "Y", NULL, NULL},
                                  {"$sop", "A", "Y", NULL, NULL},
                                  {"_const0_", "", "z", "0", NULL},
                                  {"_const1_", "", "z", "0~", NULL}};

const FixedGate *fixed_gate_find(Span name) {
  for (size_t i = 0; i < sizeof GATES / sizeof *GATES; i++)
    if (name.size == strlen(GATES[i].name) && memcmp(name.at, GATES[i].name, name.size) == 0)
      return &GATES[i];
  return NULL;
}

const FixedGate *fixed_gate_of_primitive(const char *name) {
  const FixedGate *gate = GATES;
  while (gate->primitive && strcmp(gate->primitive, name) != 0)
    gate++;
  return gate->primitive ? gate : NULL;
}

static Lit add_or(AddGate *add, void *graph, Lit a, Lit b) {
  return lit_not(add(graph, lit_not(a), lit_not(b)));
}

static Lit add_mux(AddGate *add, void *graph, Lit select, Lit then, Lit otherwise) {
  if (then == otherwise)
    return then;
  Lit chosen = add(graph, select, then);
  return add_or(add, graph, chosen, add(graph, lit_not(select), otherwise));
}

Lit fixed_gate_copy(const FixedGate *gate, const Lit *inputs, AddGate *add, void *graph) {
  Lit stack[DEEPEST_FORMULA] = {0}, *top = stack;
  for (const char *c = gate->formula; *c; c++) {
    if (*c == '~') {
      *top = lit_not(*top);
    } else if (*c == '?') {
      top -= 2;
      *top = add_mux(add, graph, top[2], top[1], top[0]);
    } else if (strchr("&|^", *c)) {
      top--;
      *top = *c == '&'   ? add(graph, top[0], top[1])
             : *c == '|' ? add_or(add, graph, top[0], top[1])
                         : add_mux(add, graph, top[0], lit_not(top[1]), top[1]);
    } else {
      *++top = *c == '0' ? LIT_FALSE : inputs[strchr(gate->inputs, *c) - gate->inputs];
    }
  }
  return *top;
}
