// Writes a netlist's instances as BLIF, and the models that declare their types.
#pragma once

#include "io/nets/labels.h"

void blif_write_boxes(Sink *sink, const Labels *labels, Warnings *warnings);
void blif_write_box_models(Sink *sink, const Instances *instances);
