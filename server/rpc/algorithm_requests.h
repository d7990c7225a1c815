// Reads the parts of a request that name an algorithm, its model and its
// starts.
#pragma once

#include <optional>

#include "ringsynth/v1/verify.pb.h"
#include "server/rpc/backend.h"
#include "server/serving/verification.h"

namespace ringsynth {

// What is wrong with the problem whatever a file may state. Quick.
absl::Status CheckBeforeFile(const v1::Problem& problem);

// A user's file, and the problem as the request and the file state it together.
struct FileAndProblem {
  // Takes the content out of `file`.
  static absl::StatusOr<FileAndProblem> Read(v1::AlgorithmFile& file,
                                             const v1::Problem& problem,
                                             const Limits& limits);

  rules::AlgorithmFile file;
  Problem problem;
};

// The server's strategy that a request names, on the ring of `problem`.
absl::StatusOr<Verification::Subject> SynthesizedSubject(
    const v1::Algorithm::Synthesized& synthesized, const Problem& problem);

absl::StatusOr<StartChoice> ReadStartChoice(const Problem& problem,
                                            const v1::StartSet& starts,
                                            bool only_claimed);

}  // namespace ringsynth
