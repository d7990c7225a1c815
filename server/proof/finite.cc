#include "server/proof/finite.h"

#include "common/model/classes.h"
#include "server/engines/exact/local_search.h"
#include "server/engines/exact/weber.h"
#include "server/proof/collision.h"
#include "server/rules/claim.h"
#include "server/rules/rule_algorithm.h"

namespace ringsynth::proof {
namespace {

// A few seconds. A start on a huge ring may reach far more than that.
constexpr int64_t kMostStatesFromAStart = 1'000'000;

}  // namespace

absl::StatusOr<check::Report> VerifyStart(const rules::RuleSet& set,
                                          Scheduler scheduler,
                                          const Configuration& start,
                                          const Limits& limits) {
  const Ring ring = start.ring();
  // Every SSYNC run is an ASYNC run, so SSYNC sets the mark for both.
  const absl::StatusOr<Choice> best =
      LocalSearch(Problem{ring, {scheduler}}.Synchronous(),
                  LocalSearch::kDefaultWorkLimit, limits.stop)
          .In(start);
  return check::Verify(
      {ring, {scheduler}}, rules::RuleAlgorithm(set, ring),
      [&](check::StartVisitor visit) {
        return visit({start, best.ok() ? best->cost : std::nullopt});
      },
      {.memory_bytes = limits.memory_bytes,
       .states = kMostStatesFromAStart,
       .stop = limits.stop});
}

absl::StatusOr<check::Report> VerifyRing(const rules::RuleSet& set,
                                         Scheduler scheduler, int nodes,
                                         int64_t max_states,
                                         const Limits& limits) {
  const Ring ring{set.header.robots, nodes};
  const Limits bounds{.memory_bytes = limits.memory_bytes,
                      .states = max_states,
                      .stop = limits.stop};
  const Model model = ModelOptions{scheduler}.Over(set.header.model);
  const auto starts = [&](check::StartVisitor visit) {
    return ListClasses(ring, {}, bounds, [&](const Configuration& start) {
      const bool claimed = model.in_paper()
                               ? rules::ClaimsStart(set, ConfigClass::Of(start))
                               : rules::ClaimsStart(set, ring, {start.Gaps()});
      return claimed ? visit({start, Weber::Of(start).bound})
                     : absl::OkStatus();
    });
  };
  return check::Verify({ring, model}, rules::RuleAlgorithm(set, ring), starts,
                       bounds);
}

absl::StatusOr<std::optional<Run>> FindRun(const rules::RuleSet& set,
                                           Scheduler scheduler, Claim claim,
                                           const Configuration& start,
                                           const Limits& limits) {
  const Limits bounds{.memory_bytes = limits.memory_bytes,
                      .states = kMostStatesFromAStart,
                      .stop = limits.stop};
  const Model model = ModelOptions{scheduler}.Over(set.header.model);
  const rules::RuleAlgorithm algorithm(set, start.ring());
  if (claim == Claim::kCollisionFree) {
    auto run = FindCollision(algorithm, model, start, bounds);
    if (IsUndecided(run.status())) return std::nullopt;
    return run;
  }
  ASSIGN_OR_RETURN(
      check::Report report,
      check::Verify(
          {start.ring(), model}, algorithm,
          [&](check::StartVisitor visit) { return visit({start}); }, bounds));
  return std::move(report.counterexample);
}

}  // namespace ringsynth::proof
