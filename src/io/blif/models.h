// The models of a BLIF file, and the proof that flattening them ends within the limits.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"

typedef struct {
  Span name; // empty if the file starts without ".model"
  Span body; // up to ".end", ".exdc" or the next model
} BlifModel;

typedef struct {
  BlifModel *at;
  NameTable names; // numbers them
  uint32_t top;    // the first that no model uses
} BlifModels;

// Fails if a ".subckt" that the top model reaches names no model, or makes a model contain itself.
BlifModels blif_find_models(const Source *source, Warnings *warnings);
