// The lemmas as DIMACS, with the reason for each clause in a comment before it.
// docs/synthesis.md is the specification.
#pragma once

#include <string>

#include "server/synth/general/lemmas.h"

namespace ringsynth::synth::general {

// The algorithm has to serve some start of each list in `wanted`.
absl::StatusOr<std::string> WriteEvidence(
    const Space& space, const Lemmas& lemmas,
    absl::Span<const std::vector<Atom>> wanted, Budget& budget);

}  // namespace ringsynth::synth::general
