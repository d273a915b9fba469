#include "io/aiger/boxes.h"

#include "io/aiger/fail.h"
#include "io/aiger/records.h"
#include "io/aiger/white_boxes.h"
#include "io/nets/scratch.h"
#include "io/nets/times.h"
#include "io/stream/limits.h"
#include "io/stream/sink.h"
#include "netlist/box_order.h"

// The words that follow for each box.
enum { BOX_INPUTS, BOX_OUTPUTS, BOX_ID, BOX_NUMBER, BOX_WORDS };

typedef struct {
  const Source *source;
  Span records, hierarchy;
  const Netlist *netlist;
  PortTiming *timing;
  uint32_t head[HIERARCHY_WORDS];
} Reader;

static const char *box_at(const Reader *reader, uint32_t box) {
  return reader->hierarchy.at + (HIERARCHY_WORDS + (size_t)box * BOX_WORDS) * RECORD_WORD_SIZE;
}

static uint32_t box_word(const Reader *reader, uint32_t box, size_t word) {
  return record_word(box_at(reader, box) + word * RECORD_WORD_SIZE);
}

static bool counts_agree(const Reader *reader) {
  const uint32_t *head = reader->head;
  uint64_t inputs = head[HIERARCHY_INPUTS], outputs = head[HIERARCHY_OUTPUTS];
  for (uint32_t box = 0; box < head[HIERARCHY_BOXES]; box++) {
    inputs += box_word(reader, box, BOX_OUTPUTS);
    outputs += box_word(reader, box, BOX_INPUTS);
  }
  return inputs == head[HIERARCHY_ALL_INPUTS] && inputs == reader->netlist->logic->inputs.count &&
         outputs == head[HIERARCHY_ALL_OUTPUTS] && outputs == xaiger_output_count(reader->netlist);
}

static void check_hierarchy(const Reader *reader) {
  const Netlist *netlist = reader->netlist;
  const char *at = reader->hierarchy.at;
  uint32_t boxes = reader->head[HIERARCHY_BOXES];
  if (reader->head[HIERARCHY_VERSION] != XAIGER_VERSION)
    aiger_fail(reader->source, at, "record 'h' has version %u, and only %d is known",
               reader->head[HIERARCHY_VERSION], XAIGER_VERSION);
  if (reader->hierarchy.size != (HIERARCHY_WORDS + (size_t)boxes * BOX_WORDS) * RECORD_WORD_SIZE)
    aiger_fail(reader->source, at, "record 'h' announces %u boxes, but has %zu bytes", boxes,
               reader->hierarchy.size);
  if (netlist->logic->outputs.count != netlist_count(netlist, PORT_OUTPUT))
    aiger_fail(reader->source, at, "boxes (record 'h') cannot go with latches or properties");
  if (!counts_agree(reader))
    aiger_fail(reader->source, at,
               "the ports and pins of record 'h' do not add up to the header's %u inputs and %u "
               "outputs",
               netlist->logic->inputs.count, netlist->logic->outputs.count);
}

// Returns how many registers the record lists.
static uint32_t count_registers(const Reader *reader, char letter) {
  Span payload = record_find(reader->records, letter);
  if (!payload.at)
    return 0;
  uint32_t count = payload.size < RECORD_WORD_SIZE ? 0 : record_word(payload.at);
  if (payload.size != (1 + (size_t)count) * RECORD_WORD_SIZE)
    aiger_fail(reader->source, payload.at, "record '%c' announces %u registers, but has %zu bytes",
               letter, count, payload.size);
  if (count > min_u32(reader->head[HIERARCHY_INPUTS], reader->head[HIERARCHY_OUTPUTS]))
    aiger_fail(reader->source, payload.at, "record '%c' has %u registers, but fewer ports", letter,
               count);
  return count;
}

// Per input of the logic: whether it is the next state of a register.
static const bool *mark_next_states(const Reader *reader) {
  const Circuit *logic = reader->netlist->logic;
  uint32_t registers = count_registers(reader, 'r'), resets = count_registers(reader, 's');
  if (resets && resets != registers)
    aiger_fail(reader->source, record_find(reader->records, 's').at,
               "record 's' has %u registers, but record 'r' has %u", resets, registers);
  bool *marks = NEW_ZEROED(reader->source->scope, bool, logic->inputs.count);
  for (uint32_t i = logic->outputs.count - registers; i < logic->outputs.count; i++) {
    Node node = lit_node(logic->outputs.at[i]);
    if (node && !circuit_is_gate(logic, node))
      marks[circuit_input_index(logic, node)] = true;
  }
  return marks;
}

// What finding each box's model needs.
typedef struct {
  WhiteBoxes white;
  NameTable keys; // of the models so far
  Sink *key;
  uint64_t size; // of all boxes so far
} Models;

static void add_size(const Reader *reader, Models *models, uint64_t size) {
  if ((models->size += size) > BOX_SIZE_LIMIT)
    aiger_fail(reader->source, box_at(reader, reader->timing->box_count),
               "the boxes have more than %d gates and pairs of pins in all", BOX_SIZE_LIMIT);
}

// Boxes that are alike in all that the file says of them share a model.
static uint32_t find_model(const Reader *reader, Models *models, BoxModel box, uint32_t first_pin) {
  PortTiming *timing = reader->timing;
  const Lit *outputs =
      models->white.all && box.outputs ? models->white.all->outputs.at + first_pin : NULL;
  add_size(reader, models, (uint64_t)box.inputs * box.outputs);
  sink_clear(models->key);
  sink_printf(models->key, "%u %u %u %d", box.id, box.inputs, box.outputs, box.is_register);
  for (uint32_t pin = 0; outputs && pin < box.outputs; pin++)
    sink_printf(models->key, " %u", outputs[pin]);
  uint32_t index = names_add(&models->keys, sink_content(models->key));
  if (index == timing->model_count) {
    port_timing_add_model(timing, box.id, box.inputs, box.outputs);
    BoxModel *model = &timing->models[index];
    model->is_register = box.is_register;
    model->content =
        outputs ? white_box_cut_out(timing->scope, &models->white, outputs, model) : NULL;
    model->logic = box_is_white(model) ? model->content : NULL;
  }
  if (timing->models[index].content)
    add_size(reader, models, timing->models[index].content->count);
  return index;
}

static void read_boxes(const Reader *reader, Warnings *warnings) {
  const Source *source = reader->source;
  PortTiming *timing = reader->timing;
  uint32_t ports = reader->head[HIERARCHY_INPUTS], widest = 0;
  for (uint32_t box = 0; box < reader->head[HIERARCHY_BOXES]; box++)
    widest = max_u32(widest, box_word(reader, box, BOX_INPUTS));
  Models models = {white_boxes_read(source, record_find(reader->records, 'a'), widest,
                                    timing->inputs - ports, warnings),
                   names_new(source->scope), .key = sink_to_memory(source->scope)};
  const bool *next_states = mark_next_states(reader);
  TimedBox place = {.first_source = ports};
  for (uint32_t box = 0; box < reader->head[HIERARCHY_BOXES]; box++) {
    BoxModel model = {box_word(reader, box, BOX_ID), box_word(reader, box, BOX_INPUTS),
                      .outputs = box_word(reader, box, BOX_OUTPUTS)};
    model.is_register = model.outputs == 1 && next_states[place.first_source];
    place.model = find_model(reader, &models, model, place.first_source - ports);
    port_timing_add_box(timing, place);
    place.first_sink += model.inputs;
    place.first_source += model.outputs;
  }
  Network network = {reader->netlist->logic, NULL};
  uint32_t late = first_box_out_of_order(source->scope, network, timing);
  if (late != NOT_FOUND)
    aiger_fail(source, box_at(reader, late),
               "an input of box %u depends on that box or on a later one", late);
}

// The payload of a record with a time for each of `count` ports, which is empty if there is none.
static Span find_times(const Reader *reader, char letter, uint32_t count) {
  Span times = record_find(reader->records, letter);
  if (!times.at || times.size == (size_t)count * RECORD_WORD_SIZE)
    return times;
  if (reader->head[HIERARCHY_BOXES])
    aiger_fail(reader->source, times.at, "record '%c' has %zu bytes for the times of %u ports",
               letter, times.size, count);
  return (Span){0};
}

static Time time_at(const Reader *reader, const char *at) {
  float units = record_float(at);
  if (!(fabsf(units) <= MOST_UNITS))
    aiger_fail(reader->source, at, "a time is no number, or beyond the limit of %d", MOST_UNITS);
  return millionths_of(units);
}

// Returns whether any differs from the default.
static bool read_times(const Reader *reader) {
  PortTiming *timing = reader->timing;
  Span arrivals = find_times(reader, 'i', reader->head[HIERARCHY_INPUTS]);
  Span required = find_times(reader, 'o', reader->head[HIERARCHY_OUTPUTS]);
  uint32_t pins = reader->head[HIERARCHY_ALL_OUTPUTS] - reader->head[HIERARCHY_OUTPUTS];
  bool any = false;
  for (size_t i = 0; i < arrivals.size / RECORD_WORD_SIZE; i++) {
    timing->arrivals[i] = time_at(reader, arrivals.at + i * RECORD_WORD_SIZE);
    any |= timing->arrivals[i] != 0;
  }
  for (uint32_t i = 0; i < required.size / RECORD_WORD_SIZE; i++) {
    const char *at = required.at + (size_t)i * RECORD_WORD_SIZE;
    if (record_float(at) > MOST_UNITS)
      continue;
    timing->required[xaiger_output_position(reader->netlist, pins + i)] = time_at(reader, at);
    any = true;
  }
  return any;
}

void xaiger_read_timing(const Source *source, Span records, Netlist *netlist, Warnings *warnings) {
  Reader reader = {source, records, record_find(records, 'h'), .netlist = netlist};
  if (!reader.hierarchy.at)
    return;
  if (reader.hierarchy.size < sizeof reader.head)
    aiger_fail(source, reader.hierarchy.at, "the hierarchy record 'h' is too short");
  for (size_t i = 0; i < HIERARCHY_WORDS; i++)
    reader.head[i] = record_word(reader.hierarchy.at + i * RECORD_WORD_SIZE);
  bool has_boxes = reader.head[HIERARCHY_BOXES];
  // Without boxes the logic means the same whatever the record says.
  if (has_boxes)
    check_hierarchy(&reader);
  else if (!counts_agree(&reader))
    return;
  reader.timing =
      port_timing_new(netlist->scope, netlist->logic->inputs.count, netlist->logic->outputs.count);
  if (has_boxes)
    read_boxes(&reader, warnings);
  if (read_times(&reader) || has_boxes)
    netlist->timing = reader.timing;
  else
    scope_release(reader.timing->scope);
}
