#include "server/serving/verified_rings.h"

#include <algorithm>

namespace ringsynth {
namespace {

using Verdict = check::Report::Verdict;

int64_t Excess(const check::Costs& costs) {
  if (!costs.largest_excess) return 0;
  const check::CostMismatch& excess = *costs.largest_excess;
  return excess.cost ? *excess.cost - excess.expected : kUnlimited;
}

void AddCosts(const check::Costs& ring, Objective objective,
              check::Costs& all) {
  if (ring.worst.In(objective).value_or(kUnlimited) >
      all.worst.In(objective).value_or(kUnlimited)) {
    all.worst_start = ring.worst_start;
  }
  all.worst = Max(all.worst, ring.worst);
  if (Excess(ring) > Excess(all)) {
    all.largest_excess = ring.largest_excess;
    all.optimal = false;
  }
  if (!ring.optimal && all.optimal == true) all.optimal.reset();
}

void AddReport(const check::Report& ring, Objective objective,
               check::Report& all) {
  all.starts += ring.starts;
  all.states += ring.states;
  all.failing_starts += ring.failing_starts;
  all.failing_unclaimed += ring.failing_unclaimed;
  all.cut_by = ring.cut_by;
  std::erase_if(all.unfired_rules, [&](int rule) {
    return !std::ranges::binary_search(ring.unfired_rules, rule);
  });
  if (all.verdict != Verdict::kHolds) return;
  if (ring.verdict != Verdict::kHolds) {
    all.verdict = ring.verdict;
    all.counterexample = ring.counterexample;
    all.costs.reset();
  } else if (all.costs) {
    AddCosts(*ring.costs, objective, *all.costs);
  }
}

}  // namespace

std::string VerifiedRings::UndecidedReason() const {
  // A caller that has cancelled reads no report.
  return absl::IsCancelled(report.cut_by)
             ? "the deadline came first"
             : std::string(report.cut_by.message());
}

void VerifiedRings::Add(const VerifiedRings& ring) {
  last_nodes = ring.last_nodes;
  graphs.insert(graphs.end(), ring.graphs.begin(), ring.graphs.end());
  if (strategy_id != ring.strategy_id) strategy_id.clear();
  if (engine != ring.engine) engine.reset();
  if (shortfall.limit.empty()) shortfall = ring.shortfall;
  only_gathered &= ring.only_gathered;
  outside_nodes_line |= ring.outside_nodes_line;
  AddReport(ring.report, problem.objective, report);
  for (const auto& [reason, classes] : ring.coverage.left_out) {
    std::optional<int64_t>& sum =
        coverage.left_out.try_emplace(reason, 0).first->second;
    if (!sum || !classes || __builtin_add_overflow(*sum, *classes, &*sum))
      sum.reset();
  }
  if (!report.cut_by.ok()) coverage.left_out.clear();
}

}  // namespace ringsynth
