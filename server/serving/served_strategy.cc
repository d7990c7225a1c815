#include "server/serving/served_strategy.h"

#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "server/gathering/size.h"
#include "server/gathering/tight.h"
#include "server/table_free/table_free.h"

namespace ringsynth {
namespace {

// Bounds the work of a call that asks about many classes.
constexpr int kMostSearchesInACall = 8;

constexpr size_t kDigestDigits = 16;

// On a crowded ring tall towers split in many ways. That makes the solve long
// and defeats the brief search, yet the robots have few steps to go.
bool IsQuickerToSearch(Ring ring) {
  constexpr int64_t kRobotsInAllClassesOfAQuickSolve = 10'000'000;
  return ring.robots > ring.nodes &&
         CountClasses(ring).value_or(INT64_MAX) >
             kRobotsInAllClassesOfAQuickSolve / ring.robots;
}

// A prefix is not enough: another problem's key may go on with "-tower-free".
bool CanBeSearchedId(const Problem& problem, absl::string_view id) {
  return absl::ConsumePrefix(&id, problem.Key() + "-t") &&
         id.size() == kDigestDigits &&
         id.find_first_not_of("0123456789abcdef") == absl::string_view::npos;
}

// For a class that the exact engine refuses.
std::string WayOut(const Problem& problem, const ConfigClass& of) {
  return absl::StrCat(
      "; the table-free strategy (--method table-free",
      problem.objective == Objective::kMoves ? ") " : " --objective moves) ",
      TableFree(problem).InClass(of)->gathers()
          ? "gathers from here, if the whole fleet runs it"
          : "refuses no view, but leaves this one undecided");
}

}  // namespace

absl::StatusOr<Choice> ServedStrategy::InClass(const ConfigClass& of) const {
  if (solution_) return solution_->InClass(of);
  if (engine_ != Engine::kGame) {
    RETURN_IF_ERROR(AwaitPlan());
    return solution_->InClass(of);
  }
  if (auto proved = ProvedChoice(problem_, of)) return *std::move(proved);
  if (search_ && !search_->MustSearch(of)) return search_->InClass(of);
  solution_ = sources_.cache.Find(problem_);
  return solution_ ? solution_->InClass(of) : WithoutSolution(of);
}

absl::StatusOr<std::string> ServedStrategy::Id() const {
  if (engine_ == Engine::kGame) return StrategyId(problem_);
  if (!solution_) RETURN_IF_ERROR(AwaitPlan());
  return solution_->id();
}

absl::Status ServedStrategy::AwaitPlan() const {
  solution_ = sources_.cache.Find(problem_);
  if (!solution_) {
    RETURN_IF_ERROR(StartSolve().status());
    RETURN_IF_ERROR(AwaitSolve());
  }
  absl::Status status = solution_->HasAlgorithm();
  if (!status.ok()) solution_ = nullptr;
  return status;
}

absl::StatusOr<bool> ServedStrategy::StartSolve() const {
  if (may_solve_) return sources_.cache.Start(problem_);
  return absl::PermissionDeniedError("a solve needs the role solve");
}

absl::Status ServedStrategy::AwaitSolve() const {
  ASSIGN_OR_RETURN(const Gate::Pass pass, sources_.waiters.Enter());
  ASSIGN_OR_RETURN(solution_, sources_.cache.Get(problem_, stop_));
  return absl::OkStatus();
}

absl::StatusOr<Choice> ServedStrategy::WithoutSolution(
    const ConfigClass& of) const {
  // Enough to see whether a robot on the axis can simply break the symmetry.
  const int64_t brief_limit = int64_t{8} * of.rep().tower_count();
  absl::StatusOr<Choice> choice =
      LocalSearch(problem_, brief_limit).InClass(of);
  if (choice.ok()) return choice;

  const absl::StatusOr<bool> under_way = StartSolve();
  if (under_way.ok() && *under_way && !IsQuickerToSearch(problem_.ring))
    return AfterSolve(of);
  // Rather than wait for a long solve, or behind those of other problems.
  choice = AfterSearch(of);
  if (!absl::IsResourceExhausted(choice.status())) return choice;
  if (under_way.ok()) return AfterSolve(of);
  return absl::Status(
      under_way.status().code(),
      absl::StrCat(choice.status().message(), ", and ",
                   under_way.status().message(), WayOut(problem_, of)));
}

absl::StatusOr<Choice> ServedStrategy::AfterSolve(const ConfigClass& of) const {
  RETURN_IF_ERROR(AwaitSolve());
  return solution_->InClass(of);
}

absl::StatusOr<Choice> ServedStrategy::AfterSearch(
    const ConfigClass& of) const {
  if (++searches_made_ > kMostSearchesInACall) {
    return OverLimit("the call needs more than the limit of ",
                     kMostSearchesInACall, " local searches");
  }
  ASSIGN_OR_RETURN(const Gate::Pass pass, sources_.searches.Enter(stop_));
  if (!search_) search_.emplace(problem_, sources_.search_limit, stop_);
  return search_->InClass(of);
}

absl::StatusOr<std::string> Pinned(absl::StatusOr<std::string> id,
                                   absl::string_view pinned_id) {
  if (!id.ok() || pinned_id.empty() || pinned_id == *id) return id;
  return absl::FailedPreconditionError(
      absl::StrCat("strategy_id is pinned to ", Quoted(pinned_id),
                   "; this server has \"", *id, "\""));
}

absl::StatusOr<Problem> UnderPin(Problem problem, absl::string_view pinned_id) {
  if (pinned_id.empty()) return problem;
  if (problem.method == Method::kDefault && !problem.by_observation()) {
    const absl::StatusOr<Problem> free =
        Problem::Of(problem.ring, problem.model, problem.objective,
                    problem.starts, Method::kTableFree);
    if (free.ok() && TableFree(*free).id() == pinned_id) return free;
    if (CanBeSearchedId(problem, pinned_id)) problem = AsAsked(problem);
  }
  const Problem settled = Settled(problem);
  const Engine engine = EngineOf(settled);
  if (engine == Engine::kGame) {
    RETURN_IF_ERROR(Pinned(StrategyId(settled), pinned_id).status());
  } else if (engine == Engine::kTableFree) {
    RETURN_IF_ERROR(Pinned(TableFree(settled).id(), pinned_id).status());
  } else if (!CanBeSearchedId(settled, pinned_id)) {
    return absl::FailedPreconditionError(
        absl::StrCat("strategy_id is pinned to ", Quoted(pinned_id),
                     ", which is no strategy for ", settled.Key(),
                     "; give the starts that it was made for"));
  }
  return problem;
}

}  // namespace ringsynth
