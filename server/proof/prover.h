// Does a rule file gather on every ring that it claims?
#pragma once

#include <optional>
#include <vector>

#include "server/check/verifier.h"
#include "server/proof/certificate.h"
#include "server/proof/obligations.h"
#include "server/proof/z3_process.h"

namespace ringsynth::proof {

inline constexpr int kMaxProofRobots = 12;

using Verdict = check::Report::Verdict;

// An obligation, and what Z3 made of it.
struct Attempt {
  enum class Result { kProved, kBroken, kOpen };

  Obligation obligation;
  Result result = Result::kOpen;
  // If broken: a start that breaks it, unless its ring is beyond kMaxNodes.
  std::optional<Configuration> witness;
  // If open: why. If broken: the limit, if any, that cut the search for a run
  // from the witness.
  absl::Status cut_by;
};

struct Proof {
  // The attempt that stands in the way: the first one not proved, `optimal`
  // aside. Null if there is none, or if a certificate gets round it.
  const Attempt* obstacle() const;

  Verdict verdict = Verdict::kUndecided;
  std::vector<Attempt> attempts;
  // Not OK if Z3 left open whether the file claims any start but the gathered
  // one. An empty claim meets every obligation, so then none counts.
  absl::Status some_start;

  // Regions are sought where the attempts above fall short. If they prove the
  // claim, their obligations follow those attempts. If not, this says why.
  std::optional<Certificate> certificate;
  absl::Status regions;

  // If it holds: true if proved, false if `excess` shows it, else empty.
  std::optional<bool> optimal;
  std::optional<check::CostMismatch> excess;

  // If it fails: the finite verifier's run.
  std::optional<Run> counterexample;
};

// An error is bad input, such as a rule that names no direction in a start, or
// a file beyond the limits above. A stop or a failure of Z3 leaves the proof
// undecided.
absl::StatusOr<Proof> Prove(const rules::RuleSet& set, Scheduler scheduler,
                            const Resources& limits = {},
                            Claim claim = Claim::kGathers);

// A start on a small ring that keeps the rules from being proved optimal; none
// if they are proved. Fails if Z3 leaves that open.
absl::StatusOr<std::optional<Configuration>> FindFlaw(const rules::RuleSet& set,
                                                      Scheduler scheduler,
                                                      const Resources& limits);

}  // namespace ringsynth::proof
