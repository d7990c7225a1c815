// A proof as DIMACS, with the reason for each clause in a comment before it.
// docs/theory/synthesis.md is the specification.
#pragma once

#include <string>

#include "server/engines/general/space.h"
#include "server/search/cdcl/proof.h"

namespace ringsynth::search::general {

// With one refutation, all of its starts are wanted. With more, each is of one
// start, and any of those will do.
absl::StatusOr<std::string> WriteEvidence(const Space& space,
                                          const Proof& proof,
                                          absl::Span<const LemmaId> refutations,
                                          Budget& budget);

}  // namespace ringsynth::search::general
