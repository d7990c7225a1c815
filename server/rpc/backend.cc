#include "server/rpc/backend.h"

#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/wire/wire.h"
#include "server/serving/priority.h"
#include "server/solution/engine.h"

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

Backend::Backend(SolutionCache& cache, const Capacity& capacity)
    : cache_(cache),
      capacity_(capacity),
      jobs_("jobs", "--max-jobs", capacity.max_jobs, capacity.max_queued),
      searches_("local searches", "--max-searches", capacity.max_searches,
                capacity.max_queued),
      move_streams_("move streams", "--max-streams", capacity.max_streams),
      move_waiters_("queries that wait for a solve", "--max-waiters",
                    capacity.max_waiters),
      long_calls_("long calls", "--max-waiters", capacity.max_waiters),
      sources_{cache, searches_, move_waiters_, capacity.search_limit} {}

Limits Backend::JobLimits(const Call& call) const {
  return {.memory_bytes = capacity_.job_memory_bytes,
          .threads = cache_.limits().threads,
          .stop = [&call] { return call.stop(); }};
}

Limits Backend::SearchLimits(const Call& call) const {
  return {.work = capacity_.search_limit,
          .stop = [&call] { return call.stop(); }};
}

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
  return capacity_.max_jobs + capacity_.max_searches +
         2 * capacity_.max_queued + capacity_.max_streams +
         2 * capacity_.max_waiters;
}

absl::StatusOr<Problem> ServedProblem(const v1::Problem& problem,
                                      absl::string_view pinned_id) {
  ASSIGN_OR_RETURN(Problem parsed, FromWire(problem));
  ASSIGN_OR_RETURN(const Engine engine, EngineFor(parsed));
  if (pinned_id.empty()) return parsed;
  if (engine == Engine::kGame) {
    RETURN_IF_ERROR(Pinned(StrategyId(parsed), pinned_id).status());
  } else if (!CanBeAsyncId(parsed, pinned_id)) {
    return absl::FailedPreconditionError(
        absl::StrCat("strategy_id is pinned to ", Quoted(pinned_id),
                     ", which is no strategy for ", parsed.Key(),
                     "; give the starts that it was made for"));
  }
  return parsed;
}

}  // namespace ringsynth
