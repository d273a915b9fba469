// The models or modules of a file, the choice of the one that is the design, and the proof that
// flattening it ends within the limits.
#pragma once

#include "io/nets/options.h"
#include "io/stream/source.h"

// Among the models that no other uses, the design is the one of the highest rank.
typedef enum { RANK_UNLIKELY, RANK_PLAUSIBLE, RANK_MARKED } Rank;

typedef struct {
  Span name; // may be empty
  Span body;
  Span dont_cares;   // BLIF's .exdc, after that word
  bool is_box;       // its instances are not flattened
  bool is_kept;      // it has a mark that keeps its instances
  bool shadows_cell; // it has a body and a cell's name; see cell_models.h
  bool has_parameters;
  bool is_for_simulation; // by its looks, it comes with a library of cells
  Rank rank;
} Model;

typedef struct {
  const Source *source;
  const char *word; // "model" or "module"
  Model *at;
  size_t capacity;
  NameTable names; // numbers them
  Vec calls;       // where each instance names its type: an offset in the source, and a size
  Vec first_calls; // per model, and one more
  uint32_t top;
} Hierarchy;

Hierarchy hierarchy_new(const Source *source, const char *word);
// Valid until the next one is added.
Model *hierarchy_add_model(Hierarchy *hierarchy, Span name, const char *body);
// An instance in the last model.
void hierarchy_add_call(Hierarchy *hierarchy, Span type);
// Chooses the top. Fails if that is in doubt, or if it contains itself or is too large when flat.
void hierarchy_settle(Hierarchy *hierarchy, const ReadOptions *options);

// Those two checks. Returns the size of the flattened text.
uint64_t hierarchy_check_flattening(const Hierarchy *hierarchy);
// The model of which this is an instance, or NOT_FOUND.
uint32_t hierarchy_callee(const Hierarchy *hierarchy, uint32_t call);

// NULL if the file has no such model.
static inline const Model *hierarchy_find(const Hierarchy *hierarchy, Span name) {
  uint32_t number = names_find(&hierarchy->names, name);
  return number == NOT_FOUND ? NULL : &hierarchy->at[number];
}
