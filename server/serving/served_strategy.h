#pragma once

#include "server/gathering/local_search.h"
#include "server/serving/gate.h"
#include "server/serving/solution_cache.h"
#include "server/solution/rulebook.h"

namespace ringsynth {

// The strategy for one call, from the quickest source that has the
// class: a proof, a solved arena, a brief search, a new solve, or a longer
// search. Outside a game only a solve has it, unless it is table-free. One
// object serves one thread.
class ServedStrategy final : public Strategy {
 public:
  struct Sources {
    SolutionCache& cache;
    Gate& searches;  // For the longer searches.
    Gate& waiters;   // For calls that wait for a solve.
    int64_t search_limit = LocalSearch::kDefaultWorkLimit;
  };

  // A solve that this starts goes on after `stop`. The references must outlive
  // this object.
  ServedStrategy(const Sources& sources, const Problem& asked, bool may_solve,
                 const StopCheck& stop)
      : sources_(sources),
        problem_(Settled(asked)),
        engine_(EngineOf(problem_)),
        may_solve_(may_solve),
        stop_(stop) {}

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  // After a search the id depends on the moves, so this waits for the solve.
  absl::StatusOr<std::string> Id() const;

  // Null unless the problem is by observation, and Id() has answered.
  const Rulebook* rulebook() const {
    return dynamic_cast<const Rulebook*>(solution_.get());
  }

  const Problem& problem() const { return problem_; }  // Settled.

  // What has answered so far; null if nothing took a solve.
  const Solution* solution() const { return solution_.get(); }

 private:
  absl::Status AwaitPlan() const;
  absl::StatusOr<bool> StartSolve() const;
  absl::Status AwaitSolve() const;
  absl::StatusOr<Choice> WithoutSolution(const ConfigClass& of) const;
  absl::StatusOr<Choice> AfterSolve(const ConfigClass& of) const;
  absl::StatusOr<Choice> AfterSearch(const ConfigClass& of) const;

  const Sources& sources_;
  const Problem problem_;
  const Engine engine_;
  const bool may_solve_;
  const StopCheck& stop_;

  mutable SolutionPtr solution_;
  mutable std::optional<LocalSearch> search_;
  mutable int searches_made_ = 0;
};

// The id of the strategy that answers, unless another is pinned.
absl::StatusOr<std::string> Pinned(absl::StatusOr<std::string> id,
                                   absl::string_view pinned_id);

// The problem, still unsettled, with the method that the pin implies if it had
// none. Fails if the problem alone shows that the pin is for another.
absl::StatusOr<Problem> UnderPin(Problem problem, absl::string_view pinned_id);

}  // namespace ringsynth
