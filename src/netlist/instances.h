// Instances of what is not logic: black boxes, flip-flops, and cells that must stay as they are.
// All of them are called boxes. The logic knows them only as ports.
#pragma once

#include "netlist/library.h"
#include "netlist/parameters.h"

// The first three are those of PinDirection.
typedef enum { FLOW_IN, FLOW_OUT, FLOW_BOTH, FLOW_UNKNOWN } Flow;

typedef struct {
  Flow flow;
  Shape shape; // if the file declares the type
  bool is_clock;
  bool is_sampled;    // it reaches no output without a clock edge
  bool is_on_input;   // some instance has it on an input port of the module that holds it
  uint32_t last_user; // for readers: 1 + the last instance that connected it
} PinType;

typedef struct {
  NameTable pin_names; // a connection by position has the name "$1", "$2", ...
  PinType *pins;
  size_t pin_capacity;
  uint32_t known_pins; // the first so many come from a declaration, the rest from instances
  const Cell *cell;    // NULL unless it is in the library
  bool is_declared;    // the file had a model or a module for it
  uint32_t module;     // that module's text in the pool, or 0
  BoxParameters parameters;
} BoxType;

#define NO_INDEX INT32_MIN

// The bits of a bus follow one another, the least significant first.
typedef struct {
  uint32_t name; // in its type's `pin_names`
  int32_t index; // in its bus, or NO_INDEX
  // PORT_TO_BOX if logic drives it. If the box may drive its net, that net: a PORT_FROM_BOX, or the
  // PORT_INPUT of an inout port. Several pins may share such a net.
  Port port;
} Pin;

// A parameter or an attribute. All texts are offsets in the pool.
typedef struct {
  uint32_t name;     // like a pin's, if it is given by position
  uint32_t value;    // as in BLIF; see ValueKind
  uint32_t spelling; // in Verilog; 0 for an attribute without a value
  uint32_t next;     // of the same instance, or NOT_FOUND
  uint8_t kind;      // a ValueKind
  bool is_attribute;
} Setting;

typedef struct {
  uint32_t type;
  uint32_t name; // in the pool, or 0
  uint32_t first_pin, pin_count;
  uint32_t first_setting, last_setting; // or NOT_FOUND
  bool is_gate;                         // BLIF's .gate, not .subckt
  bool is_kept; // the designer or the library wants it to stay, even if it is logic
} Instance;

typedef struct {
  const CellLibrary *library; // where the types' cells are
  NamePool pool;
  NameTable type_names;
  BoxType *types;
  Instance *at;
  Pin *pins;
  Setting *settings;
  uint32_t count, pin_count, setting_count;
  size_t type_capacity, capacity, pin_capacity, setting_capacity;
} Instances;

Instances instances_new(Scope *scope);
Instances instances_copy(Scope *scope, const Instances *instances);

// These two return a number, which is a new one if the name is.
uint32_t instances_type(Instances *instances, Span name);
uint32_t box_type_pin(BoxType *type, Span name);

// `name` may be empty.
Instance *instances_add(Instances *instances, uint32_t type, Span name);
// Adds one with the name, pins and settings of an instance of `from`, which has the same types.
void instances_add_like(Instances *instances, const Instances *from, const Instance *instance);
// Adds an open pin to the last instance.
void instances_add_pin(Instances *instances, uint32_t name, int32_t index);
// An empty `spelling` stands for an attribute without a value. The result is valid until the next
// setting is added.
Setting *instances_add_setting(Instances *instances, uint32_t instance, bool is_attribute,
                               Span name, Span value, Span spelling);
// NULL if the instance has none of that name. Of several, the last counts.
const Setting *instance_setting(const Instances *instances, const Instance *instance,
                                bool is_attribute, const char *name);

// NULL for offset 0.
static inline const char *instances_text(const Instances *instances, uint32_t offset) {
  return offset ? instances->pool.bytes + offset : NULL;
}
static inline const char *instance_type_name(const Instances *instances, const Instance *instance) {
  return names_text(&instances->type_names, instance->type);
}
static inline const BoxType *instance_type(const Instances *instances, const Instance *instance) {
  return &instances->types[instance->type];
}
// Whether it is a buffer that only holds the place of a kept wire, which is its output.
static inline bool instance_is_wire(const Instances *instances, const Instance *instance) {
  return instance->is_kept && instance->first_setting == NOT_FOUND &&
         !instance_type(instances, instance)->cell;
}
static inline const Pin *instance_pins(const Instances *instances, const Instance *instance) {
  return instances->pins + instance->first_pin;
}
static inline const Setting *instances_setting(const Instances *instances, uint32_t number) {
  return number == NOT_FOUND ? NULL : &instances->settings[number];
}
static inline const char *pin_name(const BoxType *type, const Pin *pin) {
  return names_text(&type->pin_names, pin->name);
}

// Whether it is known to be an inout pin or a three-state output.
bool pin_may_float(const Instances *instances, const Instance *instance, const Pin *pin);

enum { POSITION_NAME_SIZE = sizeof "$4294967295" };

// The name of a pin or a parameter that is given by its position, from 1.
Span position_name(char name[POSITION_NAME_SIZE], uint32_t position);
// The position, from 1, that a name such as "$2" stands for, or else 0.
uint32_t position_named(const char *name);
// The declared name for one such as "$2". Any other is returned as it is.
const char *box_parameter_name(const BoxParameters *parameters, const char *name);
// Cuts an ending such as "[3]" off a name, and returns that index or NO_INDEX.
int32_t pin_take_index(Span *name);
