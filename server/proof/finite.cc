#include "server/proof/finite.h"

#include "server/check/starts.h"
#include "server/gathering/local_search.h"
#include "server/gathering/weber.h"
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
      {ring, scheduler}, rules::RuleAlgorithm(set, ring),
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
  const auto starts = [&](check::StartVisitor visit) {
    return check::ForEachClass(
        ring, {}, bounds, [&](const Configuration& start) {
          if (!rules::ClaimsStart(set, ConfigClass::Of(start))) {
            return absl::OkStatus();
          }
          return visit({start, Weber::Of(start).bound});
        });
  };
  return check::Verify({ring, scheduler}, rules::RuleAlgorithm(set, ring),
                       starts, bounds);
}

}  // namespace ringsynth::proof
