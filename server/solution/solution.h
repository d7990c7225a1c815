#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "common/base/status.h"
#include "server/solution/key.h"
#include "server/solution/observation_table.h"
#include "server/solution/solve_options.h"
#include "server/solution/summary.h"

namespace ringsynth {

// What an engine has found for a key. Immutable, so any number of threads may
// ask it.
class Solution {
 public:
  // How far a search came before a limit cut it.
  struct Shortfall {
    std::string limit;  // Empty if none did.
    int64_t undecided = 0;
  };

  virtual ~Solution() = default;

  const SolutionKey& key() const { return key_; }
  const Problem& problem() const { return key_.problem; }

  // Equal ids promise equal moves in every view. Empty without an algorithm.
  const std::string& id() const { return id_; }
  // An error, with the reason, unless there is one.
  virtual absl::Status HasAlgorithm() const { return absl::OkStatus(); }
  // What the robots run. This must outlive it.
  std::unique_ptr<Algorithm> algorithm() const;

  // It has one of these two.
  virtual const ClassTable* classes() const { return nullptr; }
  virtual const ObservationTable* observations() const { return nullptr; }

  const Shortfall& shortfall() const { return shortfall_; }
  // If not, higher limits may do better.
  bool complete() const { return shortfall_.limit.empty(); }

  // `starts` are the question's. A strategy that was made for them knows them.
  virtual absl::StatusOr<Summary> Summarize(
      const StartSet& starts, const SolveOptions& options) const = 0;

  virtual int64_t bytes() const = 0;
  // Its stored file. Only for a complete solution that took a solve.
  virtual std::string Encode() const = 0;

 protected:
  explicit Solution(SolutionKey key) : key_(std::move(key)) {}

  SolutionKey key_;
  std::string id_;
  Shortfall shortfall_;
};

using SolutionPtr = std::shared_ptr<const Solution>;

template <typename Solved>
absl::StatusOr<SolutionPtr> Shared(absl::StatusOr<Solved> solved) {
  RETURN_IF_ERROR(solved.status());
  return std::make_shared<const Solved>(*std::move(solved));
}

inline std::unique_ptr<Algorithm> Solution::algorithm() const {
  if (const ClassTable* table = classes())
    return std::make_unique<ClassTableAlgorithm>(problem().ring, *table);
  return std::make_unique<RuleTable>(problem().model, observations()->rules());
}

}  // namespace ringsynth
