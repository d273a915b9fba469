// Building a netlist in memory, and reading one back.
#include "api/netlist.h"

#include "netlist/copy.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)SIMRESUB_FROM_INSTANCE == PORT_FROM_BOX && (int)SIMRESUB_CLOCK == PORT_CLOCK &&
                   (int)SIMRESUB_OUTPUT == PORT_OUTPUT &&
                   (int)SIMRESUB_RESET_UNKNOWN == RESET_UNKNOWN && SIMRESUB_NO_LITERAL == LIT_NONE,
               "the public constants are the engine's");

static void create(Scope *root, void *handle) {
  ((simresub_netlist *)handle)->images = vec_new(root);
  ((simresub_netlist *)handle)->netlist = netlist_new(root);
}

simresub_netlist *simresub_netlist_new(void) {
  simresub_netlist *handle = calloc(1, sizeof *handle);
  if (!handle)
    return NULL;
  handle->format = FORMAT_AIGER;
  handle->root = scope_new();
  if (handle->root && scope_try(handle->root, create, handle, &handle->spoiled) == STATUS_OK)
    return handle;
  simresub_netlist_free(handle);
  return NULL;
}

void simresub_netlist_free(simresub_netlist *netlist) {
  if (netlist)
    scope_release(netlist->root);
  free(netlist);
}

Netlist *netlist_of(Call *call, const simresub_netlist *handle, const char *name) {
  call_require(call, handle, name);
  if (handle->spoiled.status != STATUS_OK)
    scope_fail(call->scope, handle->spoiled.status, "%s", handle->spoiled.message);
  return handle->netlist;
}

void netlist_drop_mapping(simresub_netlist *handle) {
  if (handle->netlist->mapping)
    mapping_release(handle->netlist->mapping);
  handle->netlist->mapping = NULL;
  vec_clear(&handle->images);
}

Lit netlist_image(const simresub_netlist *handle, Lit signal) {
  if (lit_node(signal) >= handle->images.count)
    scope_fail(handle->root, STATUS_BAD_USAGE, "signal %u is not in the netlist", signal);
  if (lit_node(signal) && lit_negated(signal))
    scope_fail(handle->root, STATUS_BAD_USAGE,
               "signal %u is complemented: a mapped netlist needs a table or a cell for that",
               signal);
  return lit_map(handle->images.at, signal);
}

bool netlist_build(simresub_netlist *handle, void (*body)(Scope *, void *), void *argument) {
  return handle && handle->spoiled.status == STATUS_OK &&
         scope_try(handle->root, body, argument, &handle->spoiled) == STATUS_OK;
}

void netlist_note_library(simresub_netlist *handle, const simresub_library *library) {
  if (!handle->first_library)
    handle->first_library = library;
  if (library)
    handle->library = library;
}

void netlist_use_library(simresub_netlist *handle, const simresub_library *library) {
  if (library != handle->library)
    library_hold(handle->root, library);
  netlist_note_library(handle, library);
}

typedef struct {
  const simresub_netlist *original;
  simresub_netlist *copy, **result;
} Copying;

static void copy_body(Call *call, void *argument) {
  const Copying *copying = argument;
  const simresub_netlist *original = copying->original;
  simresub_netlist *copy = copying->copy;
  const Netlist *netlist = netlist_of(call, original, "netlist");
  call_require(call, copying->result, "copy");
  call_allocated(call, copy);
  netlist_use_library(copy, original->first_library);
  netlist_use_library(copy, original->library);
  netlist_release(copy->netlist);
  copy->netlist = netlist_copy(copy->root, netlist);
  copy->format = original->format;
  for (uint32_t node = 0; node < original->images.count; node++)
    vec_push(&copy->images, original->images.at[node]);
}

simresub_status simresub_netlist_copy(const simresub_netlist *netlist, simresub_netlist **copy,
                                      simresub_messages *messages) {
  simresub_netlist *handle = simresub_netlist_new();
  simresub_status status = call_run(handle ? handle->root : NULL, copy_body,
                                    &(Copying){netlist, handle, copy}, messages);
  if (copy)
    *copy = status == SIMRESUB_OK ? handle : NULL;
  if (!copy || status != SIMRESUB_OK)
    simresub_netlist_free(handle);
  return status;
}

static void check_status(Call *call, void *handle) {
  netlist_of(call, *(const simresub_netlist **)handle, "netlist");
}

simresub_status simresub_netlist_status(const simresub_netlist *netlist,
                                        simresub_messages *messages) {
  return call_run(NULL, check_status, &netlist, messages);
}

typedef enum { ADD_INPUT, ADD_LATCH, SET_NEXT, ADD_OUTPUT, ADD_AND, ADD_XOR, ADD_MUX } Action;
enum { MOST_OPERANDS = 3 };

typedef struct {
  Action action;
  Lit operands[MOST_OPERANDS]; // false where unused
  const char *name;
  simresub_reset reset;
  simresub_netlist *handle;
  Lit result;
} Step;

static void name_last(Netlist *netlist, PortKind kind, const char *name) {
  if (!name)
    return;
  if (strpbrk(name, "\r\n"))
    scope_fail(netlist->scope, STATUS_BAD_USAGE, "a port's name holds a line break");
  // The name may be another port's, which setting a name can move.
  size_t size = strlen(name);
  char *copy = memcpy(NEW_ARRAY(netlist->scope, char, size + 1), name, size + 1);
  netlist_set_name(netlist, (Port){kind, netlist_count(netlist, kind) - 1}, span_of(copy));
  scope_free(copy);
}

static uint32_t latch_of(const Netlist *netlist, Lit state) {
  Node node = lit_node(state);
  if (node && node < netlist->logic->count && !lit_negated(state) &&
      !circuit_is_gate(netlist->logic, node)) {
    Port port = netlist_input_port(netlist, circuit_input_index(netlist->logic, node));
    if (port.kind == PORT_LATCH)
      return port.index;
  }
  scope_fail(netlist->scope, STATUS_BAD_USAGE, "literal %u is not the state of a latch", state);
}

// Connects a signal in the mapping, and leaves its literal for the same among the AND gates.
static void take_mapped_step(Step *step) {
  const Netlist *netlist = step->handle->netlist;
  if (step->action != SET_NEXT && step->action != ADD_OUTPUT)
    scope_fail(netlist->scope, STATUS_BAD_USAGE,
               "after a table or a cell, no input, latch or AND gate can be added");
  Lit *operand = &step->operands[step->action == SET_NEXT], signal = *operand;
  *operand = netlist_image(step->handle, signal);
  if (step->action == ADD_OUTPUT)
    vec_push(&netlist->mapping->outputs, signal);
  else
    netlist->mapping->outputs.at[netlist->latches[latch_of(netlist, step->operands[0])].next] =
        signal;
}

static void take_step(Scope *root, void *argument) {
  Step *step = argument;
  Netlist *netlist = step->handle->netlist;
  const Lit *operands = step->operands;
  if (step->handle->images.count)
    take_mapped_step(step);
  else
    netlist_drop_mapping(step->handle);
  for (int i = 0; i < MOST_OPERANDS; i++)
    if (lit_node(operands[i]) >= netlist->logic->count)
      scope_fail(root, STATUS_BAD_USAGE, "literal %u is not in the netlist", operands[i]);
  switch (step->action) {
  case ADD_INPUT:
    step->result = netlist_add_input(netlist);
    name_last(netlist, PORT_INPUT, step->name);
    break;
  case ADD_LATCH:
    if ((unsigned)step->reset > RESET_UNKNOWN)
      scope_fail(root, STATUS_BAD_USAGE, "%u is not a latch's reset", (unsigned)step->reset);
    step->result = netlist_add_latch(netlist, (LatchReset)step->reset);
    name_last(netlist, PORT_LATCH, step->name);
    break;
  case SET_NEXT:
    netlist_set_next(netlist, latch_of(netlist, operands[0]), operands[1]);
    break;
  case ADD_OUTPUT:
    netlist_add_sink(netlist, PORT_OUTPUT, operands[0]);
    name_last(netlist, PORT_OUTPUT, step->name);
    break;
  case ADD_AND:
    step->result = circuit_and(netlist->logic, operands[0], operands[1]);
    break;
  case ADD_XOR:
    step->result = circuit_xor(netlist->logic, operands[0], operands[1]);
    break;
  case ADD_MUX:
    step->result = circuit_mux(netlist->logic, operands[0], operands[1], operands[2]);
    break;
  }
}

static Lit build(simresub_netlist *handle, Step step) {
  step.handle = handle;
  return netlist_build(handle, take_step, &step) ? step.result : LIT_NONE;
}

simresub_literal simresub_add_input(simresub_netlist *netlist, const char *name) {
  return build(netlist, (Step){ADD_INPUT, .name = name});
}

simresub_literal simresub_add_latch(simresub_netlist *netlist, const char *name,
                                    simresub_reset reset) {
  return build(netlist, (Step){ADD_LATCH, .name = name, .reset = reset});
}

void simresub_set_next(simresub_netlist *netlist, simresub_literal state, simresub_literal next) {
  build(netlist, (Step){SET_NEXT, .operands = {state, next}});
}

void simresub_add_output(simresub_netlist *netlist, const char *name, simresub_literal value) {
  build(netlist, (Step){ADD_OUTPUT, .operands = {value}, .name = name});
}

simresub_literal simresub_not(simresub_literal a) {
  return a == LIT_NONE ? LIT_NONE : lit_not(a);
}

simresub_literal simresub_and(simresub_netlist *netlist, simresub_literal a, simresub_literal b) {
  return build(netlist, (Step){ADD_AND, .operands = {a, b}});
}

simresub_literal simresub_or(simresub_netlist *netlist, simresub_literal a, simresub_literal b) {
  return simresub_not(simresub_and(netlist, simresub_not(a), simresub_not(b)));
}

simresub_literal simresub_xor(simresub_netlist *netlist, simresub_literal a, simresub_literal b) {
  return build(netlist, (Step){ADD_XOR, .operands = {a, b}});
}

simresub_literal simresub_mux(simresub_netlist *netlist, simresub_literal select,
                              simresub_literal then, simresub_literal otherwise) {
  return build(netlist, (Step){ADD_MUX, .operands = {select, then, otherwise}});
}

uint32_t simresub_node_count(const simresub_netlist *netlist) {
  return netlist ? netlist->netlist->logic->count : 0;
}

uint32_t simresub_and_count(const simresub_netlist *netlist) {
  return netlist ? circuit_gate_count(netlist->netlist->logic) : 0;
}

bool simresub_fanins(const simresub_netlist *netlist, uint32_t node, simresub_literal fanins[2]) {
  if (node >= simresub_node_count(netlist) || !circuit_is_gate(netlist->netlist->logic, node))
    return false;
  for (int side = 0; fanins && side < 2; side++)
    fanins[side] = circuit_fanin(netlist->netlist->logic, node, side);
  return true;
}

uint32_t simresub_port_count(const simresub_netlist *netlist, simresub_port_kind kind) {
  return netlist && (unsigned)kind < ALL_PORT_KINDS
             ? netlist_count(netlist->netlist, (PortKind)kind)
             : 0;
}

const char *simresub_port_name(const simresub_netlist *netlist, simresub_port_kind kind,
                               uint32_t index) {
  if (index >= simresub_port_count(netlist, kind))
    return NULL;
  return netlist_name(netlist->netlist, (Port){(PortKind)kind, index});
}

simresub_literal simresub_port_literal(const simresub_netlist *netlist, simresub_port_kind kind,
                                       uint32_t index) {
  if (index >= simresub_port_count(netlist, kind) || kind == SIMRESUB_JUSTICE)
    return LIT_NONE;
  return netlist_lit(netlist->netlist, (Port){(PortKind)kind, index});
}

simresub_literal simresub_latch_next(const simresub_netlist *netlist, uint32_t index) {
  if (index >= simresub_port_count(netlist, SIMRESUB_LATCH))
    return LIT_NONE;
  return netlist_next(netlist->netlist, index);
}

simresub_reset simresub_latch_reset(const simresub_netlist *netlist, uint32_t index) {
  if (index >= simresub_port_count(netlist, SIMRESUB_LATCH))
    return SIMRESUB_RESET_UNKNOWN;
  return (simresub_reset)netlist->netlist->latches[index].reset;
}
