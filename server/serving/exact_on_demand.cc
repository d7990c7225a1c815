#include "server/serving/exact_on_demand.h"

#include "server/engines/exact/size.h"
#include "server/engines/exact/tight.h"
#include "server/engines/resolve.h"

namespace ringsynth {
namespace {

// Bounds the work of a call that asks about many classes.
constexpr int kMostSearchesInACall = 8;

// On a crowded ring tall towers split in many ways. That makes the solve long
// and defeats the brief search, yet the robots have few steps to go.
bool IsQuickerToSearch(Ring ring) {
  constexpr int64_t kRobotsInAllClassesOfAQuickSolve = 10'000'000;
  return ring.robots > ring.nodes &&
         CountClasses(ring).value_or(INT64_MAX) >
             kRobotsInAllClassesOfAQuickSolve / ring.robots;
}

// For a class that the exact engine refuses.
Advice WayOut(const Problem& problem, const ConfigClass& of) {
  Advice advice{
      .before = "; the table-free strategy (",
      .options = {"--method", "table-free"},
      .after = ProvedFor({problem.ring, problem.model}, of)
                   ? ") gathers from here, if the whole fleet runs it"
                   : ") refuses no view, but leaves this one undecided"};
  if (problem.objective != Objective::kMoves)
    advice.options.insert(advice.options.end(), {"--objective", "moves"});
  return advice;
}

}  // namespace

absl::StatusOr<Choice> ExactOnDemand::InClass(const ConfigClass& of) const {
  if (solution_) return solution_->classes()->InClass(of);
  if (auto proved = ProvedChoice(problem(), of)) return *std::move(proved);
  if (search_ && !search_->MustSearch(of)) return search_->InClass(of);
  solution_ = sources_.cache.Find(order_.key);
  return solution_ ? solution_->classes()->InClass(of) : WithoutSolution(of);
}

absl::StatusOr<Choice> ExactOnDemand::WithoutSolution(
    const ConfigClass& of) const {
  // Enough to see whether a robot on the axis can simply break the symmetry.
  const int64_t brief_limit = int64_t{8} * of.rep().tower_count();
  absl::StatusOr<Choice> choice =
      LocalSearch(problem(), brief_limit).InClass(of);
  if (choice.ok()) return choice;

  const absl::StatusOr<bool> under_way = StartSolve(sources_, order_, asker_);
  if (under_way.ok() && *under_way && !IsQuickerToSearch(problem().ring))
    return AfterSolve(of);
  // Rather than wait for a long solve, or behind those of other problems.
  choice = AfterSearch(of);
  if (!absl::IsResourceExhausted(choice.status())) return choice;
  if (under_way.ok()) return AfterSolve(of);
  return Advised(absl::Status(under_way.status().code(),
                              absl::StrCat(choice.status().message(), ", and ",
                                           under_way.status().message())),
                 WayOut(problem(), of));
}

absl::StatusOr<Choice> ExactOnDemand::AfterSolve(const ConfigClass& of) const {
  ASSIGN_OR_RETURN(solution_, AwaitSolve(sources_, order_, asker_));
  return solution_->classes()->InClass(of);
}

absl::StatusOr<Choice> ExactOnDemand::AfterSearch(const ConfigClass& of) const {
  if (++searches_made_ > kMostSearchesInACall) {
    return OverLimit("the call needs more than the limit of ",
                     kMostSearchesInACall, " local searches");
  }
  ASSIGN_OR_RETURN(const Gate::Pass pass, sources_.searches.Enter(asker_.stop));
  if (!search_) search_.emplace(problem(), sources_.search_limit, asker_.stop);
  return search_->InClass(of);
}

}  // namespace ringsynth
