#pragma once

#include <vector>

#include "common/model/view.h"
#include "server/check/verifier.h"
#include "server/engines/async/synthesis.h"
#include "server/rules/view_table.h"
#include "tests/support/support.h"

namespace ringsynth::search::async {

inline Problem From(const std::vector<Configuration>& starts) {
  return {starts.front().ring(),
          {Scheduler::kAsync},
          Objective::kMoves,
          StartSet(starts)};
}

inline Problem Minimized(Problem problem) {
  problem.minimize = true;
  return problem;
}

inline Limits Within(int64_t Limits::* limit, int64_t most) {
  Limits limits = DefaultLimits();
  limits.*limit = most;
  return limits;
}

inline check::Report VerifyFrom(const Algorithm& algorithm,
                                const std::vector<Configuration>& starts) {
  const auto each = [&](check::StartVisitor visit) -> absl::Status {
    for (const Configuration& start : starts) RETURN_IF_ERROR(visit({start}));
    return absl::OkStatus();
  };
  return check::Verify({starts.front().ring(), Scheduler::kAsync}, algorithm,
                       each)
      .value();
}

inline void SetMoves(const Configuration& rep, const Decision& decision,
                     rules::ViewTable& table) {
  for (int tower = 0; tower < rep.tower_count(); ++tower) {
    table.Set(Observation::OfView(rep.ring(), View::Of(rep, tower).Gaps()),
              {{decision[tower]}});
  }
}

}  // namespace ringsynth::search::async
