#include "region/checkpoint.h"

#include "record/transcript.h"

void checkpoint_drop(Checkpoint *checkpoint) {
  if (!checkpoint->design.circuit)
    return;
  circuit_release(checkpoint->design.circuit);
  transcript_let_go(checkpoint->transcript, checkpoint->slot);
  checkpoint->design.circuit = NULL;
}

void checkpoint_take(Checkpoint *checkpoint, Rounds *rounds) {
  checkpoint_drop(checkpoint);
  Design copy = design_arrange(rounds->scope, rounds->design.circuit, rounds->design.todo, 0);
  Transcript *transcript = rounds->crew->run->transcript;
  *checkpoint = (Checkpoint){copy, circuit_gate_count(copy.circuit),
                             circuit_depth(rounds->scope, copy.circuit), transcript,
                             transcript_hold(transcript)};
}

void checkpoint_return(Checkpoint *checkpoint, Rounds *rounds, Phase phase) {
  rounds->crew->run->stats.phases[phase].removed +=
      (int64_t)circuit_gate_count(rounds->design.circuit) - checkpoint->gates;
  circuit_release(rounds->design.circuit);
  rounds->design = checkpoint->design;
  transcript_return(checkpoint->transcript, checkpoint->slot);
  transcript_let_go(checkpoint->transcript, checkpoint->slot);
  checkpoint->design.circuit = NULL;
}
