// The rounds of a certificate, and how each of their parts is opened and closed.
#include "certificate/write/records.h"

#include "netlist/copy.h"

static Lit append_gate(void *circuit, Lit a, Lit b) {
  return circuit_append(circuit, a, b);
}

static Circuit *list_mapping(Scope *scope, const Mapping *mapping, Lit *images) {
  Formulas *formulas = formulas_new(scope);
  Circuit *listing = circuit_new(scope);
  for (Node input = 1; input <= mapping->inputs; input++)
    images[input] = circuit_add_input(listing);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    LocalFunction function = mapping_local_function(mapping, gate);
    for (uint32_t i = 0; i < function.count; i++)
      function.inputs[i] = lit_map(images, function.inputs[i]);
    Formula formula = formula_of(formulas, function.truth);
    images[gate] = formula_build(formula, function.inputs, function.count, append_gate, listing);
    if (!formula.gates || lit_node(images[gate]) + 1 != listing->count)
      images[gate] = circuit_append(listing, images[gate], LIT_TRUE);
  }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    vec_push(&listing->outputs, lit_map(images, mapping->outputs.at[i]));
  return listing;
}

void certificate_begin_round(CertificateWriter *writer, Scope *scope, Network network) {
  if (!writer)
    return;
  Lit *images = network.mapping ? NEW_ZEROED(scope, Lit, network.mapping->count) : NULL;
  const Circuit *listing = images ? list_mapping(scope, network.mapping, images) : network.circuit;
  writer->images = images;
  writer->listed = listing->count;
  write_round(writer, listing, NULL, 0);
}

// The listing's first node for this gate, or for those after the last.
static Node first_node(const Lit *images, Node gate) {
  return images ? lit_node(images[gate - 1]) + 1 : gate;
}

ProofLog *proof_open_region(const CertificateWriter *writer, Scope *scope, Node first, Node end,
                            const uint8_t *shared) {
  if (!writer)
    return NULL;
  ProofLog *log = log_new(scope, writer->listed);
  log->region = (LoggedRegion){first, end, shared, writer->images};
  return log;
}

void certificate_add_region(CertificateWriter *writer, Node first, Node end, const ProofLog *log) {
  if (writer)
    write_part(writer, first_node(writer->images, end) - first_node(writer->images, first), log);
}

// `signals` has one per node of the graph or mapping whose outputs these are.
static void export_outputs(ProofLog *log, const Lit *signals, const Lit *output) {
  LoggedRegion region = log->region;
  for (Node gate = region.first; gate < region.end; gate++)
    if (region.shared[gate])
      log_export(log, region.images ? region.images[gate] : lit_of(gate),
                 lit_map(signals, *output++));
}

void proof_load_gates(ProofLog *log, Aig *aig, const Vec *outside, const Vec *gates) {
  if (!(aig->proof = log))
    return;
  vec_reserve(&log->names, aig->count);
  for (uint32_t i = 0; i < outside->count; i++)
    vec_push(&log->names, lit_of(outside->at[i]));
  for (uint32_t i = 0; i < gates->count; i++) {
    Lit gate = lit_of(log->region.first + i);
    if (lit_node(gates->at[i]) == log->names.count)
      vec_push(&log->names, gate);
    else
      log_claim_twins(log, gate, log_name(log, gates->at[i]));
  }
}

void proof_close_gates(Aig *aig) {
  ProofLog *log = aig->proof;
  if (!log)
    return;
  if (log->end.size) {
    Vec outputs = record_outputs(aig);
    record_copies(log, aig->fanins, aig->first_gate, &outputs);
    export_outputs(log, log->names.at, outputs.at);
  }
  log_close(log);
  aig->proof = NULL;
}

// The term's gates are among the hints already.
static void claim_term(ProofLog *log, Node gate, Lit term) {
  const Lit *images = log->region.images;
  for (Node node = first_node(images, gate); node < first_node(images, gate + 1); node++)
    log_hint(log, lit_of(node));
  log_pair(log, images[gate], term);
  log_claim(log);
}

static void name_inputs(const ProofLog *log, Vec *names, const Vec *keys) {
  vec_fill(names, 1, LIT_FALSE);
  for (uint32_t i = 0; i < keys->count; i++)
    vec_push(names, log->region.images[keys->at[i] + 1]);
}

void proof_load_mapped(ProofLog *log, Formulas *formulas, const Mapping *region, const Vec *keys) {
  if (!log)
    return;
  log->formulas = formulas;
  name_inputs(log, &log->inputs, keys);
  const Lit *terms = mapping_terms(log, region);
  for (Node gate = region->inputs + 1, old = log->region.first; gate < region->count; gate++)
    claim_term(log, old++, gate_term(log, region, gate, terms));
}

void proof_close_mapped(ProofLog *log, const Mapping *mapping) {
  if (!log)
    return;
  export_outputs(log, mapping_terms(log, mapping), mapping->outputs.at);
  log_close(log);
}

void proof_context_inputs(ProofLog *log, const Vec *keys) {
  if (log)
    name_inputs(log, &log->names, keys);
}

void proof_context_gate(ProofLog *log, const Aig *aig, Node gate, const LocalFunction *function) {
  if (!log)
    return;
  record_new_terms(log, aig->fanins, aig->count);
  vec_clear(&log->hints);
  claim_term(log, gate, function_term(log, function, log->names.at));
}

ProofLog *proof_open_sweep(const CertificateWriter *writer, Scope *scope, const Circuit *circuit) {
  return writer ? record_whole(scope, circuit) : NULL;
}

void certificate_add_sweep(CertificateWriter *writer, ProofLog *log, const Circuit *old,
                           const Circuit *swept) {
  if (!writer)
    return;
  record_copies(log, swept->fanins, old->inputs.count + 1, &swept->outputs);
  for (uint32_t i = 0; i < old->outputs.count; i++)
    if (circuit_is_gate(old, lit_node(old->outputs.at[i])))
      log_export(log, old->outputs.at[i], log_name(log, swept->outputs.at[i]));
  write_round(writer, old, NULL, 0);
  write_part(writer, circuit_gate_count(old), log);
}

// Each output gets a gate of its own to be replaced, as the mapping may part those that are one.
ProofLog *proof_open_cover(CertificateWriter *writer, Scope *scope, const Circuit *structures,
                           const Vec *slots) {
  if (!writer)
    return NULL;
  Circuit *listing = circuit_clone(scope, structures);
  uint32_t outputs = structures->outputs.count / slots->count;
  SlotView *views = NEW_ARRAY(listing->scope, SlotView, slots->count);
  for (size_t i = 0; i < slots->count; i++)
    views[i] =
        (SlotView){slots->at[i], outputs ? listing->outputs.at + i * outputs : NULL, outputs};
  for (uint32_t i = 0; i < outputs; i++)
    listing->outputs.at[i] = circuit_append(listing, structures->outputs.at[i], LIT_TRUE);
  write_round(writer, listing, views, slots->count);

  ProofLog *log = record_whole(scope, listing);
  log->region = (LoggedRegion){.first = listing->inputs.count + 1, .end = listing->count};
  log->formulas = formulas_new(log->work);
  vec_append(&log->inputs, log->names.at, log->region.first);
  record_terms(log, listing->fanins, log->region.first, &listing->outputs);
  circuit_release(listing);
  return log;
}

void certificate_add_cover(CertificateWriter *writer, ProofLog *log, const Mapping *mapping) {
  if (!writer)
    return;
  const Lit *terms = mapping ? mapping_terms(log, mapping) : NULL;
  for (uint32_t i = 0; mapping && i < mapping->outputs.count; i++) {
    Lit buffer = lit_of(log->region.end - mapping->outputs.count + i);
    log_claim_twins(log, buffer, lit_map(terms, mapping->outputs.at[i]));
    log_export(log, buffer, lit_map(terms, mapping->outputs.at[i]));
  }
  write_part(writer, log->region.end - log->region.first, mapping ? log : NULL);
}
