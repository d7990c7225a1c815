// The one place that chooses an engine. docs/concepts/engines.md gives its
// rules.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/advice.h"
#include "common/model/config_class.h"
#include "server/solution/solution.h"

namespace ringsynth {

struct Resolution {
  SolutionKey key;
  // What answers in its place if the default limits cut the search for `key`.
  std::optional<SolutionKey> fallback;
  // What is plain without a solve: there is no such start, or no algorithm.
  absl::Status obstacle;
};

// It depends on the question alone, and is quick. Fails if no engine takes the
// question, or if no strategy for it can have the pinned id.
absl::StatusOr<Resolution> Resolve(const Question& question);

// For what is about a solve, not about an answer: preloading and evicting.
absl::StatusOr<SolutionKey> ResolveSolve(const Question& question);
// For evidence, which only a search has.
absl::StatusOr<SolutionKey> ResolveSearch(const Question& question);
// For the unsolved game, which has no starts.
absl::StatusOr<SolutionKey> ResolveGame(const Question& question);

// The method to ask by, to get this key. `cut` says that the default limits
// have cut its search.
Method MethodFor(const SolutionKey& key, bool cut = false);

// The id of the key's strategy, if that needs no search to know.
std::optional<std::string> IdWithoutSolve(const SolutionKey& key);
// Fails with Reason::kPinned unless the pin is empty or that id.
absl::Status CheckPin(absl::string_view pin, absl::string_view id);

// A strategy that needs no solve and is proved to gather from this class, in
// the model of `problem`.
std::optional<SolutionKey> ProvedFor(const Problem& problem,
                                     const ConfigClass& start);
// What would answer with no solve, to end a message with. It may be empty.
Advice WithoutSolve(const SolutionKey& key);

}  // namespace ringsynth
