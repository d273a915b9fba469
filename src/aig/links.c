#include "aig/links.h"

void aig_grow(Aig *aig, size_t nodes) {
  if (nodes <= aig->capacity)
    return;
  if (nodes > NODE_LIMIT)
    scope_fail(aig->scope, STATUS_NO_MEMORY, "out of memory: more than %d nodes", NODE_LIMIT);
  size_t capacity = min_u32(max_u32((Node)nodes, aig->capacity + aig->capacity / 2), NODE_LIMIT);
  RESIZE(aig->scope, aig->fanins, 2 * capacity);
  RESIZE(aig->scope, aig->next_out, 2 * capacity);
  RESIZE(aig->scope, aig->previous_out, 2 * capacity);
  RESIZE(aig->scope, aig->first_out, capacity);
  RESIZE(aig->scope, aig->level, capacity);
  RESIZE(aig->scope, aig->required, capacity);
  RESIZE(aig->scope, aig->refs, capacity);
  RESIZE(aig->scope, aig->flags, capacity);
  RESIZE(aig->scope, aig->todo, capacity);
  RESIZE(aig->scope, aig->forward, capacity);
  RESIZE(aig->scope, aig->partners, capacity);
  RESIZE(aig->scope, aig->chain, capacity);
  aig->capacity = (Node)capacity;
}
