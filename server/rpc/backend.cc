#include "server/rpc/backend.h"

#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/wire/wire.h"
#include "server/serving/priority.h"

namespace ringsynth {
namespace {

constexpr size_t kDigestDigits = 16;

// A prefix is not enough: another problem's key may go on with "-tower-free".
bool CanBeAsyncId(const Problem& problem, absl::string_view id) {
  return absl::ConsumePrefix(&id, problem.Key() + "-t") &&
         id.size() == kDigestDigits &&
         id.find_first_not_of("0123456789abcdef") == absl::string_view::npos;
}

}  // namespace

Backend::Backend(SolutionCache& cache, const Limits& limits)
    : cache_(cache),
      limits_(limits),
      jobs_("jobs", "--max-jobs", limits.max_jobs, limits.max_queued),
      searches_("local searches", "--max-searches", limits.max_searches,
                limits.max_queued),
      move_streams_("move streams", "--max-streams", limits.max_streams),
      move_waiters_("queries that wait for a solve", "--max-waiters",
                    limits.max_waiters),
      long_calls_("long calls", "--max-waiters", limits.max_waiters),
      sources_{cache, searches_, move_waiters_, limits.search_limit} {}

absl::StatusOr<SolutionPtr> Backend::SolutionFor(
    const Call& call, const Problem& problem,
    const SolutionCache::Report& report) {
  if (call.role >= Role::kSolve) return cache_.Get(problem, call.stop, report);
  if (SolutionPtr arena = cache_.Find(problem)) return arena;
  return Require(call.role, Role::kSolve, "solving " + problem.Key());
}

absl::Status Backend::RunJob(const Call& call,
                             absl::FunctionRef<absl::Status()> work) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, jobs_.Enter(call.stop));
  return RunAtLowPriority(work);
}

int Backend::MostBlockedThreads() const {
  return limits_.max_jobs + limits_.max_searches + 2 * limits_.max_queued +
         limits_.max_streams + 2 * limits_.max_waiters;
}

absl::StatusOr<Problem> ServedProblem(const v1::Problem& problem,
                                      absl::string_view pinned_id) {
  ASSIGN_OR_RETURN(Problem parsed, FromWire(problem));
  if (pinned_id.empty()) return parsed;
  if (parsed.scheduler != Scheduler::kAsync) {
    RETURN_IF_ERROR(Pinned(StrategyId(parsed), pinned_id).status());
  } else if (!CanBeAsyncId(parsed, pinned_id)) {
    return absl::FailedPreconditionError(
        absl::StrCat("strategy_id is pinned to ", Quoted(pinned_id),
                     ", which is no strategy for ", parsed.Key(),
                     "; give the starts that it was made for"));
  }
  return parsed;
}

absl::StatusOr<std::string> Pinned(absl::StatusOr<std::string> id,
                                   absl::string_view pinned_id) {
  if (!id.ok() || pinned_id.empty() || pinned_id == *id) return id;
  return absl::FailedPreconditionError(
      absl::StrCat("strategy_id is pinned to ", Quoted(pinned_id),
                   "; this server has \"", *id, "\""));
}

}  // namespace ringsynth
