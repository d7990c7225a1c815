#pragma once

#include "server/serving/sources.h"

namespace ringsynth {

// The exact strategy, from the quickest source that has the class: a proof, a
// solution, a brief search, a new solve, or a longer search. All give the same
// choice. It keeps what it has found for the next class, so one object serves
// one thread.
class ExactOnDemand final : public ClassTable {
 public:
  // `sources` must outlive this.
  ExactOnDemand(const Sources& sources, Problem problem, Asker asker)
      : sources_(sources),
        order_{{std::move(problem), Engine::kExact}},
        asker_(std::move(asker)) {}

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

 private:
  const Problem& problem() const { return order_.key.problem; }
  absl::StatusOr<Choice> WithoutSolution(const ConfigClass& of) const;
  absl::StatusOr<Choice> AfterSolve(const ConfigClass& of) const;
  absl::StatusOr<Choice> AfterSearch(const ConfigClass& of) const;

  const Sources& sources_;
  const SolutionCache::Order order_;
  const Asker asker_;

  mutable SolutionPtr solution_;
  mutable std::optional<LocalSearch> search_;
  mutable int searches_made_ = 0;
};

}  // namespace ringsynth
