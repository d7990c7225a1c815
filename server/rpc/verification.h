// Turns the algorithm and the starts of a request into what the verifier takes.
// The solver's knowledge enters here, as plain data.
#pragma once

#include <optional>
#include <vector>

#include "ringsynth/v1/verify.pb.h"
#include "server/check/verifier.h"
#include "server/rpc/backend.h"
#include "server/rules/algorithm_file.h"

namespace ringsynth {

class Verification {
 public:
  // The references must outlive this.
  Verification(Backend& backend, const Call& call, v1::Algorithm& algorithm,
               const v1::StartSet& starts, const v1::Problem& problem)
      : backend_(backend),
        call_(call),
        algorithm_(algorithm),
        starts_(starts.ByteSizeLong() > 0 ? starts : problem.starts()) {}

  // Finds what is wrong with the request, apart from its file's content.
  absl::Status Check(const Problem& problem) const;

  // Takes the file's content out of the request. Call it before the rest.
  absl::Status ReadFile(Ring ring);

  // Null unless the file is of that kind.
  const rules::RuleSet* rule_set() const;
  const rules::Table* table() const;

  // A rule file's `nodes` and `start` lines apply unless the request names
  // starts of its own.
  bool Skips(Ring ring) const;
  bool StartsFromFile() const;
  static absl::Status NoRings();

  // Of the last ring. Empty for a file, or if a limit left no strategy.
  const std::string& strategy_id() const { return strategy_id_; }

  // `max_states` is 0 for no limit but memory.
  absl::StatusOr<check::Report> Verify(const Problem& problem,
                                       int64_t max_states);
  absl::StatusOr<std::string> ToPromela(const Problem& problem);

 private:
  bool FileChooses() const;
  absl::StatusOr<Problem> SynthesizedProblem(const Problem& problem) const;
  absl::Status TakeStrategy(const Problem& problem);
  std::unique_ptr<const Algorithm> MakeAlgorithm(Ring ring) const;
  absl::Status ForEachStart(const Problem& problem, const Limits& limits,
                            bool wants_costs, check::StartVisitor visit) const;

  Backend& backend_;
  const Call& call_;
  v1::Algorithm& algorithm_;
  const v1::StartSet& starts_;
  std::optional<rules::AlgorithmFile> file_;
  std::optional<ServedStrategy> strategy_;
  std::string strategy_id_;
  bool made_for_async_ = false;
};

}  // namespace ringsynth
