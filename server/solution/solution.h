#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "common/base/status.h"
#include "server/solution/engine.h"
#include "server/solution/strategy.h"

namespace ringsynth {

// A solved problem, as the cache holds it. Immutable, so any number of threads
// may ask it.
class Solution : public Strategy {
 public:
  virtual const Problem& problem() const = 0;

  // FAILED_PRECONDITION, with the reason, if the answer is that no algorithm
  // serves the problem's starts.
  virtual absl::Status HasAlgorithm() const { return absl::OkStatus(); }

  // Equal ids promise equal moves in every view. Empty without an algorithm.
  virtual std::string id() const = 0;

  // False if a limit cut the solve short, so that higher limits may do better.
  virtual bool complete() const = 0;

  virtual int64_t bytes() const = 0;
};

using SolutionPtr = std::shared_ptr<const Solution>;

template <typename Solved>
absl::StatusOr<SolutionPtr> Shared(absl::StatusOr<Solved> solved) {
  RETURN_IF_ERROR(solved.status());
  return std::make_shared<const Solved>(*std::move(solved));
}

}  // namespace ringsynth
