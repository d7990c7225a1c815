#include "server/rpc/verify_reports.h"

#include <limits>

#include "absl/container/flat_hash_set.h"
#include "common/wire/wire.h"

namespace ringsynth {
namespace {

using Mismatch = v1::VerifyReport::CostMismatch;

constexpr int64_t kUnbounded = std::numeric_limits<int64_t>::max();

int64_t WorstCost(const v1::VerifyReport& report) {
  if (!report.has_worst_moves()) return kUnbounded;
  return report.problem().objective() == v1::OBJECTIVE_ROUNDS
             ? report.worst_rounds()
             : report.worst_moves();
}

int64_t Excess(const v1::VerifyReport& report) {
  if (!report.has_largest_excess()) return 0;
  const Mismatch& excess = report.largest_excess();
  return excess.has_cost() ? excess.cost() - excess.expected_cost()
                           : kUnbounded;
}

// Both hold.
void AddCosts(const v1::VerifyReport& ring, v1::VerifyReport& summary) {
  if (WorstCost(ring) > WorstCost(summary)) {
    *summary.mutable_worst_start() = ring.worst_start();
  }
  if (!ring.has_worst_moves()) {
    summary.clear_worst_moves();
  } else if (summary.has_worst_moves()) {
    summary.set_worst_moves(
        std::max(summary.worst_moves(), ring.worst_moves()));
  }
  if (ring.worst_rounds() > summary.worst_rounds()) {
    summary.set_worst_rounds(ring.worst_rounds());
  }
  if (Excess(ring) > Excess(summary)) {
    *summary.mutable_largest_excess() = ring.largest_excess();
    summary.set_optimal(false);
  }
  if (!ring.has_optimal() && summary.optimal()) summary.clear_optimal();
}

void ClearCosts(v1::VerifyReport& summary) {
  summary.clear_worst_moves();
  summary.clear_worst_rounds();
  summary.clear_worst_start();
  summary.clear_optimal();
  summary.clear_largest_excess();
}

void KeepUnfiredInBoth(const v1::VerifyReport& ring,
                       v1::VerifyReport& summary) {
  absl::flat_hash_set<int> lines;
  for (const auto& rule : ring.unfired_rules()) lines.insert(rule.line());
  auto& rules = *summary.mutable_unfired_rules();
  rules.erase(std::remove_if(rules.begin(), rules.end(),
                             [&](const v1::RuleLocation& rule) {
                               return !lines.contains(rule.line());
                             }),
              rules.end());
}

}  // namespace

v1::Verdict ToWire(check::Report::Verdict verdict) {
  using enum check::Report::Verdict;
  if (verdict == kUndecided) return v1::VERDICT_UNDECIDED;
  return verdict == kHolds ? v1::VERDICT_HOLDS : v1::VERDICT_FAILS;
}

Mismatch ToWire(const check::CostMismatch& mismatch) {
  Mismatch message;
  message.mutable_start()->Assign(mismatch.start.begin(), mismatch.start.end());
  if (mismatch.cost) message.set_cost(*mismatch.cost);
  message.set_expected_cost(mismatch.expected);
  return message;
}

v1::VerifyReport ToWire(const Problem& problem, const check::Report& report,
                        const rules::RuleSet* set) {
  v1::VerifyReport message;
  *message.mutable_problem() = ToWire(problem);
  message.set_last_nodes(problem.ring.nodes);
  message.set_verdict(ToWire(report.verdict));
  message.set_starts(report.starts);
  message.set_states(report.states);
  if (report.worst) {
    message.set_worst_moves(report.worst->moves);
    if (problem.model.scheduler == Scheduler::kFsync) {
      message.set_worst_rounds(report.worst->rounds);
    }
  }
  for (const int gap : report.worst_start) message.add_worst_start(gap);
  if (report.optimal) message.set_optimal(*report.optimal);
  if (report.largest_excess) {
    *message.mutable_largest_excess() = ToWire(*report.largest_excess);
  }
  if (report.first_misstated) {
    *message.mutable_first_misstated() = ToWire(*report.first_misstated);
  }
  message.set_failing_starts(report.failing_starts);
  if (report.counterexample) {
    *message.mutable_counterexample() = ToWire(*report.counterexample);
  }
  // A caller that has cancelled reads no report.
  message.set_undecided_reason(absl::IsCancelled(report.cut_by)
                                   ? "the deadline came first"
                                   : std::string(report.cut_by.message()));
  for (const int rule : report.unfired_rules) {
    v1::RuleLocation& location = *message.add_unfired_rules();
    location.set_line(set->rules[rule].line);
    location.set_label(set->rules[rule].label);
  }
  return message;
}

void AddRing(const v1::VerifyReport& ring, v1::VerifyReport& summary) {
  if (!summary.has_problem()) {
    summary = ring;
    return;
  }
  summary.set_last_nodes(ring.last_nodes());
  summary.clear_strategy_id();
  summary.set_starts(summary.starts() + ring.starts());
  summary.set_states(summary.states() + ring.states());
  summary.set_failing_starts(summary.failing_starts() + ring.failing_starts());
  summary.set_undecided_reason(ring.undecided_reason());
  KeepUnfiredInBoth(ring, summary);
  if (summary.verdict() != v1::VERDICT_HOLDS) return;
  if (ring.verdict() == v1::VERDICT_HOLDS) return AddCosts(ring, summary);
  ClearCosts(summary);
  summary.set_verdict(ring.verdict());
  if (ring.has_counterexample()) {
    *summary.mutable_counterexample() = ring.counterexample();
  }
}

}  // namespace ringsynth
