// The slots of a covering that are in use, as a mapped network.
#pragma once

#include "map/cover/cover.h"

Mapping *emit_mapping(Scope *parent, const Cover *cover);
