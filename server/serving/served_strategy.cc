#include "server/serving/served_strategy.h"

#include "server/engines/table_free/table_free.h"
#include "server/serving/exact_on_demand.h"

namespace ringsynth {

const SolutionKey& ServedStrategy::KeyFor(const Sources& sources,
                                          const Resolution& resolution) {
  return resolution.fallback && sources.cache.WasCut(resolution.key)
             ? *resolution.fallback
             : resolution.key;
}

absl::StatusOr<ServedStrategy> ServedStrategy::Open(
    const Sources& sources, const Question& question,
    const Resolution& resolution, Solver solve) {
  ServedStrategy served;
  if (question.file) {
    served.key_ = resolution.key;
    served.id_ = question.pin;
    served.file_ = question.file;
    return served;
  }
  absl::StatusOr<SolutionPtr> solution = nullptr;
  if (resolution.key.solved()) solution = sources.cache.Find(resolution.key);
  served.key_ = KeyFor(sources, resolution);
  if (served.key_.solved() && !*solution) {
    solution = solve({resolution.key, resolution.fallback.has_value()});
    served.key_ = KeyFor(sources, resolution);  // It may just have been cut.
  }
  if (served.key_.engine == Engine::kTableFree)
    solution = std::make_shared<const TableFree>(served.key_.problem);
  ASSIGN_OR_RETURN(served.solution_, std::move(solution));
  served.id_ = served.solution_->id();
  return served;
}

absl::StatusOr<ServedStrategy> ServedStrategy::ForQueries(
    const Sources& sources, const Question& question,
    const Resolution& resolution, const Asker& asker) {
  const SolutionKey& key = resolution.key;
  if (key.engine == Engine::kExact) {
    ServedStrategy served;
    served.key_ = key;
    served.id_ = IdWithoutSolve(key).value();
    served.on_demand_ =
        std::make_unique<ExactOnDemand>(sources, key.problem, asker);
    return served;
  }
  const auto solve =
      [&](const SolutionCache::Order& order) -> absl::StatusOr<SolutionPtr> {
    RETURN_IF_ERROR(StartSolve(sources, order, asker).status());
    return AwaitSolve(sources, order, asker);
  };
  ASSIGN_OR_RETURN(ServedStrategy served,
                   Open(sources, question, resolution, solve));
  RETURN_IF_ERROR(served.HasAlgorithm());
  RETURN_IF_ERROR(CheckPin(question.pin, served.id()));
  return served;
}

absl::StatusOr<ServedStrategy> ServedStrategy::Solved(
    const Sources& sources, const Question& question,
    const Resolution& resolution, const Asker& asker,
    const SolutionCache::Report& report) {
  const auto solve =
      [&](const SolutionCache::Order& order) -> absl::StatusOr<SolutionPtr> {
    if (asker.may_solve) return sources.cache.Get(order, asker.stop, report);
    return Advised(absl::PermissionDeniedError(absl::StrCat(
                       "solving ", order.key.Text(),
                       " needs the role solve; this token has query")),
                   order.key.searched() ? WithoutSolve(order.key) : Advice());
  };
  ASSIGN_OR_RETURN(ServedStrategy served,
                   Open(sources, question, resolution, solve));
  sources.cache.MarkUsed(served.key());
  if (!question.pin.empty()) RETURN_IF_ERROR(served.HasAlgorithm());
  RETURN_IF_ERROR(CheckPin(question.pin, served.id()));
  return served;
}

absl::Status ServedStrategy::HasAlgorithm() const {
  return solution_ ? solution_->HasAlgorithm() : absl::OkStatus();
}

Solution::Shortfall ServedStrategy::shortfall() const {
  return solution_ ? solution_->shortfall() : Solution::Shortfall();
}

std::shared_ptr<const Algorithm> ServedStrategy::On(Ring ring) const {
  if (file_) return file_->On(ring);
  if (solution_) return solution_->algorithm();
  return std::make_shared<ClassTableAlgorithm>(ring, *on_demand_);
}

const ClassTable* ServedStrategy::classes() const {
  return solution_ ? solution_->classes() : on_demand_.get();
}

const ObservationTable* ServedStrategy::observations() const {
  return solution_ ? solution_->observations() : nullptr;
}

}  // namespace ringsynth
