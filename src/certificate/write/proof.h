// The writing of certificates; see docs/certificates.md. Nothing outside this folder includes any
// other of its headers.
//
// A CertificateWriter follows one circuit, the current one, through the rounds, and can hold on to
// earlier ones in slots. A ProofLog collects the steps of one part of a round, on one thread.
// Both are NULL in a run without a certificate, and every function then does nothing.
#pragma once

#include "aig/aig.h"
#include "netlist/formula.h"
#include "netlist/network.h"
#include "prove/table.h"
#include "run/run.h"
#include "sim/fanout_cone.h"

typedef struct CertificateWriter CertificateWriter;
typedef struct ProofLog ProofLog;
struct Shadow;

// Proves a miter's pairs, given the `known` ones, and logs that. Returns false if it was stopped.
typedef bool MiterProver(Scope *scope, const Settings *settings, Control *control,
                         const Circuit *miter, const Vec *known, ProofLog *log);

// `start` becomes the current circuit.
CertificateWriter *certificate_writer_new(Scope *scope, void (*write)(void *, const void *, size_t),
                                          void *target, MiterProver *prover,
                                          const Settings *settings, const Circuit *start);
// Keeps the current circuit in its slot, which it returns, until as many calls have released it.
uint32_t certificate_hold(CertificateWriter *writer);
void certificate_release(CertificateWriter *writer, uint32_t slot);
// Makes a circuit that is held the current one again.
void certificate_return(CertificateWriter *writer, uint32_t slot);
// Carries the certificate from the current circuit, `from`, over a change whose steps were not
// logged. That is quick where the two differ only locally, or have few inputs. The run's limits do
// not end it, since a certificate must be whole.
void certificate_bridge(CertificateWriter *writer, Network from, Network to);
// The same without a search. `images` has, per node of `from`, an equal literal of `to` or
// LIT_NONE. The inputs and outputs have one, and each follows from a tree over the nearest ones
// below it.
void certificate_bridge_trees(CertificateWriter *writer, const Circuit *from, const Circuit *to,
                              const Lit *images);
// Says that the current circuit equals the start.
void certificate_finish(CertificateWriter *writer);
// Ends a certificate that has led from `start` to `reached` by proving the pairs of a miter over
// the same inputs. That may take a long search. Returns false, with no end written, if it is
// stopped.
bool certificate_finish_miter(CertificateWriter *writer, Control *control, const Circuit *start,
                              Network reached, const Circuit *miter);

// A round by regions, on the current circuit. What the writer needs for it lies in `scope`.
void certificate_begin_round(CertificateWriter *writer, Scope *scope, Network network);
// The region has the gates from `first` up to `end`, and `shared` has a flag per node.
ProofLog *proof_open_region(const CertificateWriter *writer, Scope *scope, Node first, Node end,
                            const uint8_t *shared);
// In order, once its log is closed. Without a log, the region stays as it is.
void certificate_add_region(CertificateWriter *writer, Node first, Node end, const ProofLog *log);

// A round of one part, whose graph has the nodes of the circuit, which is the current one.
ProofLog *proof_open_sweep(const CertificateWriter *writer, Scope *scope, const Circuit *circuit);
// `swept` has the nodes of `old`, each over fanins equal to its own.
void certificate_add_sweep(CertificateWriter *writer, ProofLog *log, const Circuit *old,
                           const Circuit *swept);
// A round of one part that covers several structures, one after the other and each held in a slot.
ProofLog *proof_open_cover(CertificateWriter *writer, Scope *scope, const Circuit *structures,
                           const Vec *slots);
// The mapping, which covers the structures or is one of them, becomes the current circuit.
// Without one, the first structure does.
void certificate_add_cover(CertificateWriter *writer, ProofLog *log, const Mapping *mapping);

// Edits of AND gates, which go to the graph's log.

// Why two literals are equal: the gates above a cut, or those that a proof has used. With neither,
// the checker has to look for them.
typedef struct {
  const Node *leaves, *core;
  uint32_t leaf_count, core_count;
  Cut window;            // in place of `leaves`, if it has nodes
  const FanoutCone *tfo; // if only its exits keep their functions
} ProofHints;

static inline ProofHints hints_of_core(const Vec *core) {
  return (ProofHints){.core = core->at, .core_count = core->count};
}

typedef struct {
  size_t size;
  Lit previous;
  Node signals;
} ProofPosition;

// Gives a region's log to the graph that it was loaded into. `outside` has the netlist's node per
// input and context gate of the graph, and `gates` the graph's literal per gate of the region.
void proof_load_gates(ProofLog *log, Aig *aig, const Vec *outside, const Vec *gates);
// Closes that log. The graph's outputs take the places of the region's shared gates.
void proof_close_gates(Aig *aig);
// Follows the adding of gates.
void proof_new_gates(const Aig *aig);
// Calls aig_replace, with or without a log.
void proof_replace(Aig *aig, Node root, Lit lit, const ProofHints *hints);
// The graph needs no more than fanins and counts. Without hints, the fanins are known to be equal.
void proof_equality(const Aig *aig, Lit a, Lit b, const ProofHints *hints);
// For snapshots, whose gates are those of `order`. Going back forgets the steps since.
void proof_save(const Aig *aig, const Vec *order, Vec *names, ProofPosition *position);
void proof_restore(const Aig *aig, const Vec *names, ProofPosition position);

// Edits of a mapped region. Each claims that the new network's outputs equal the old one's.

// `keys` has, per input of the region, its node in the netlist less 1.
void proof_load_mapped(ProofLog *log, Formulas *formulas, const Mapping *region, const Vec *keys);
// Closes the log. The mapping's outputs take the places of the region's shared gates.
void proof_close_mapped(ProofLog *log, const Mapping *mapping);
// The same keys for the inputs of a graph, which then gets gates of the netlist as context. Each is
// a function of the graph's literals.
void proof_context_inputs(ProofLog *log, const Vec *keys);
void proof_context_gate(ProofLog *log, const Aig *aig, Node gate, const LocalFunction *function);
// Logs the edits of a graph over the network's inputs, from straight after aig_load.
void proof_enter_graph(ProofLog *log, Aig *aig);
void proof_leave_graph(Aig *aig);
// Precedes the sweep of structures over the network's inputs, and follows it. `images` has a
// literal of the `count` choices, or LIT_NONE, per node.
void proof_structures(ProofLog *log, const Circuit *structures);
void proof_choices(ProofLog *log, const Circuit *structures, const Lit *images, Node count);
// A covering of those: each literal in use, in order, with its signal in the mapping and its cut.
// An inverter has no `leaves`. Then each output, with the signal that its node has had before.
void proof_begin_cover(ProofLog *log, const Mapping *mapping);
void proof_covered(ProofLog *log, Lit lit, Lit signal, const Node *leaves, uint32_t size);
void proof_covered_output(ProofLog *log, Lit lit, Lit signal, Lit earlier);
// A pass of resubstitution, from straight after shadow_load. Each change follows shadow_follow.
// `core` is what proved a move, which may have relied on the last cone's don't-cares.
void proof_begin_pass(ProofLog *log, struct Shadow *shadow);
void proof_move(ProofLog *log, Node root, bool used_cone, const Vec *core);
void proof_repacking(ProofLog *log, Node root);
void proof_end_pass(ProofLog *log);
